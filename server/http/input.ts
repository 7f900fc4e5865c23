import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { json, type Request, type Response } from 'express';
import type { z } from 'zod';
import { BUNDLE_TYPE, decodeBundle, type FrameGuard, hasBody, type Operation } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Context, Services } from '../workflow/context.ts';
import { complaintsAbout } from './complaints.ts';

const HINT = 'Correct it, and try again.';

/** Validates an operation's input: one object, made of the fields of the path and those of the query or the body. */
export function validateInput<Schema extends z.ZodObject>(
  operation: Operation & { input: Schema },
  request: Request,
  body: unknown,
): z.output<Schema> {
  const schema: Schema = operation.input;
  const misplaced =
    hasBody(operation) && Object.keys(request.query).find((field) => Object.hasOwn(schema.shape, field));
  if (misplaced)
    throw new MudError('input/invalid-request', `The ${misplaced} must be in the body, not in the query.`, HINT, {
      field: misplaced,
    });
  const given = hasBody(operation) ? (body ?? {}) : request.query;
  const isObject = typeof given === 'object' && !Array.isArray(given);
  const input = isObject ? { ...given, ...request.params } : given;
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new MudError('input/invalid-request', complaintsAbout(schema, input, result.error), HINT, {
    field: result.error.issues[0]?.path.join('.'),
  });
}

const readJson = promisify(
  json({
    // Anything larger travels as a bundle, which the memory guard measures.
    limit: '4mb',
    // `curl -d` labels its body as a form. If that were left unread, a dry run would lose its `dryRun`.
    type: () => true,
    verify(_, __, bytes, encoding) {
      // The parser would put a replacement character for each accent.
      if (encoding === 'utf-8' && !isUtf8(bytes)) throw new Error('its body is not in UTF-8');
    },
  }),
);

/** Reads a request's body: a bundle, which the memory guard measures, if the operation takes files, or else JSON. */
export async function readBody(operation: Operation, request: Request, response: Response, { guard }: Services) {
  if (operation.files === 'in') return readBundle(request, guard.meter('maxTransferSize', 'This repository'));
  if (operation.files === 'both') return readBundle(request, guard.meter('maxRequestSize', 'This change'));
  await readJson(request, response);
  return { message: request.body as unknown, files: [] };
}

function readBundle(request: Request, admit: FrameGuard): Promise<{ message: unknown; files: Context['files'] }> {
  const damaged = () =>
    new MudError('input/damaged-bundle', 'The files of the request are cut off or damaged.', 'Send them again.');
  if (request.is(BUNDLE_TYPE)) return decodeBundle(request, damaged, admit);
  throw new MudError(
    'input/invalid-request',
    `The body of this request must be of the type ${BUNDLE_TYPE}.`,
    'See docs/api.md.',
  );
}
