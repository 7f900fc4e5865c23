/** Reads the app's HTTP requests, and writes its responses. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { MudError } from '../../merge-engine/basics.ts';
import { asMudError } from '../folder/file-errors.ts';
import { CONTENT_SECURITY_POLICY, HTTP_STATUS } from '../protocol/http.ts';

/** The limit on a request's body, which is the same as the server's. */
const MAX_BODY_SIZE = 4 * 1024 * 1024;

const HEADERS = {
  'content-security-policy': Object.entries(CONTENT_SECURITY_POLICY)
    .map(([directive, sources]) => [directive, ...sources].join(' '))
    .join(';'),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** Sends the result or the error of `work` as JSON. A result of undefined means that `work` has responded itself. */
export async function respond(response: ServerResponse, work: () => Promise<unknown>): Promise<void> {
  const send = (status: number, value: unknown) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
  for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
  try {
    const value = await work();
    if (value !== undefined) send(200, value);
  } catch (error) {
    if (process.env.MUD_DEBUG) console.error(error);
    const failure = asMudError(error);
    send(HTTP_STATUS[failure.kind], { error: failure });
  }
  // The page may have been closed meanwhile.
  await finished(response).catch(() => {});
}

export async function readBody(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_SIZE) chunks.push(chunk);
  }
  if (size <= MAX_BODY_SIZE) return Buffer.concat(chunks).toString();
  throw new MudError('input/too-large', 'The request is too large.', 'Do it in smaller steps.');
}

export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  const body = await readBody(request);
  try {
    return JSON.parse(body);
  } catch {
    throw new MudError('input/unreadable-request', 'The body of the request is not JSON.', 'Reload the page.');
  }
}
