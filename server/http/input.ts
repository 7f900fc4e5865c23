import type { Request } from 'express';
import type { z } from 'zod';
import { type Admit, BUNDLE_TYPE, decodeBundle, hasBody, type Route } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Context } from '../workflow/context.ts';

const SEE = 'Check the value. A program can find the shape of each request in docs/api.md.';

/** An operation's input is one object, made of the fields of the path and those of the query or the body. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  request: Request,
  route: Route,
  body: unknown,
): z.output<Schema> {
  const given = hasBody(route) ? (body ?? {}) : request.query;
  const isObject = typeof given === 'object' && !Array.isArray(given);
  const result = schema.safeParse(isObject ? { ...given, ...request.params } : given);
  if (result.success) return result.data;
  const causes = result.error.issues
    .slice(0, 3)
    .map(
      ({ path, message }) => `${path.join('.') || 'The request'}${message.startsWith('must') ? '' : ':'} ${message}`,
    );
  throw new MudError('input', `${causes.join('; ').replace(/^[a-z]/, 'The $&')}.`, SEE);
}

export function bundleIn(request: Request, admit: Admit): Promise<{ message: unknown; files: Context['files'] }> {
  const damaged = () => new MudError('input', 'The files of the request are cut off or damaged.', 'Send them again.');
  if (request.is(BUNDLE_TYPE)) return decodeBundle(request, damaged, admit);
  throw new MudError('input', `The body of this request must be of the type ${BUNDLE_TYPE}.`, 'See docs/api.md.');
}
