/** Makes a route of each operation, which authorizes the user, validates the input, runs the handler and replies. */
import { pipeline } from 'node:stream/promises';
import { type Request, type Response, Router } from 'express';
import { BUNDLE_TYPE, encodeBundle, OPERATIONS, type Operation, type OutgoingFiles } from '../../client-sdk/index.ts';
import { withoutPersonalItems } from '../workflow/catalog/personal-items.ts';
import type { Context, Services } from '../workflow/context.ts';
import { HANDLERS, type HandledName } from '../workflow/operations.ts';
import { maskAnswer } from '../workflow/passwords.ts';
import type { Authenticator } from './auth.ts';
import { readBody, validateInput } from './input.ts';

/** The routes of the API. `track` is given each request's work, which may outlast its connection. */
export function apiRoutes(
  services: Services,
  auth: Authenticator,
  track: (work: Promise<void>) => Promise<void>,
): Router {
  const perform = async (name: HandledName, request: Request, response: Response) => {
    const operation: Operation = OPERATIONS[name];
    const clientGone = new AbortController();
    response.on('close', () => clientGone.abort());
    response.locals.operation = name;
    const identity = await auth.authorize(request, response, OPERATIONS[name].role);
    const { user } = identity;
    const { message, files } = await readBody(operation, request, response, services);
    const input = validateInput(operation, request, message);
    const audit = (action: string, detail: string) => auth.audit(request, user.name, action, detail);
    if (services.masters.isHeldUp) await services.masters.catchUp();
    const handler = HANDLERS[name] as (input: unknown, context: Context) => unknown;
    const reply = await handler(input, { ...services, user, identity, files, signal: clientGone.signal, audit });
    if (operation.files === 'out' || operation.files === 'both') {
      const bundle = reply as { message: unknown; files: OutgoingFiles };
      await maskAnswer(services, input, bundle.message);
      const body = await encodeBundle(withoutPersonalItems(bundle.message, user), bundle.files);
      response.setHeader('content-type', BUNDLE_TYPE);
      if (Buffer.isBuffer(body)) response.setHeader('content-length', body.length);
      // On shutdown, Node counts an ended reply as done even while most of it is unsent, so it is piped and awaited.
      await pipeline(Buffer.isBuffer(body) ? [body] : body, response);
    } else {
      await maskAnswer(services, input, reply);
      response.json(withoutPersonalItems(reply, user));
    }
  };
  const router = Router();
  for (const name of Object.keys(HANDLERS) as HandledName[]) {
    const { method, path } = OPERATIONS[name];
    const verb = method.toLowerCase() as Lowercase<typeof method>;
    router[verb](path, (request, response) => track(perform(name, request, response)));
  }
  return router;
}
