import type { ErrorRequestHandler } from 'express';
import { errorReply, HTTP_STATUS, hasCode } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { storageFailureOf } from '../storage/failures.ts';
import type { Services } from '../workflow/context.ts';

/** The error as the client is told it. The details of an unexpected failure go only to the log. */
function toClientError(error: unknown): MudError {
  if (error instanceof MudError) return error;
  const { status = 500, type, message } = Object(error);
  if (status < 500) {
    // The parser's own words would quote the body, which may hold a token.
    const cause = type === 'entity.parse.failed' ? 'its body is not JSON' : message;
    return new MudError('input/unreadable-request', `The request cannot be read: ${cause}.`, 'See docs/api.md.');
  }
  return new MudError(
    'failed/server-failed',
    'The server failed.',
    "An administrator can find the cause in the server's log. Your work is safe.",
  );
}

export function errorHandler({ log, health }: Services): ErrorRequestHandler {
  return (error, request, response, _) => {
    const failure = toClientError(storageFailureOf(error));
    // A closed socket proves nothing, since a failure in the middle of a reply closes it too.
    const isGone = error?.name === 'AbortError' || hasCode(error, 'ERR_STREAM_PREMATURE_CLOSE', 'ECONNRESET', 'EPIPE');
    if (failure.kind === 'failed' && !isGone) log.error({ err: error, operation: response.locals.operation }, 'failed');
    if (hasCode(failure, 'damaged-file', 'git-failed')) health.expire();
    if (response.headersSent || request.socket.destroyed) {
      response.destroy();
      return;
    }
    // A client that is still sending hears the refusal only if its bytes are taken, and the socket stays open for them.
    if (!request.complete) response.set('connection', 'keep-alive');
    request.unpipe().resume();
    response.status(HTTP_STATUS[failure.kind]).json({ error: errorReply(failure) });
  };
}
