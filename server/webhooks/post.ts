import { createHmac } from 'node:crypto';
import { request as httpRequest, type IncomingHttpHeaders } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { proxyFor, proxyOptions, RELEASE } from '../../client-sdk/index.ts';
import type { PendingDelivery } from '../storage/state/webhooks.ts';

const TIMEOUT = 10_000;

/** A delivery's headers, signed by the Standard Webhooks specification, so that a receiver can use its libraries. */
function headersFor({ id, body, secret }: PendingDelivery) {
  const time = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
  return {
    'content-type': 'application/json',
    'user-agent': `mud/${RELEASE}`,
    'webhook-id': id,
    'webhook-timestamp': time,
    'webhook-signature': `v1,${createHmac('sha256', key).update(`${id}.${time}.${body}`).digest('base64')}`,
  };
}

interface Outcome {
  /** The HTTP status, or why there was none. */
  answer: number | string;
  /** How many milliseconds the receiver asks to be left alone. */
  retryAfter?: number | undefined;
}

/** Reads `Retry-After`, which is seconds or a date. A date counts from the receiver's own clock, if it gives that. */
function retryAfterIn({ 'retry-after': given = '', date = '' }: IncomingHttpHeaders): number | undefined {
  const wait = /^\d+$/.test(given) ? Number(given) * 1000 : Date.parse(given) - (Date.parse(date) || Date.now());
  return wait > 0 ? wait : undefined;
}

/** Posts a delivery. It follows no redirect, and reads no body. */
export async function post(delivery: PendingDelivery, stopping: AbortSignal): Promise<Outcome> {
  const { url, body } = delivery;
  const isSecure = new URL(url).protocol === 'https:';
  const ending = new AbortController();
  const end = () => ending.abort();
  const timer = setTimeout(end, TIMEOUT);
  stopping.addEventListener('abort', end);
  try {
    const { signal } = ending;
    const proxied = await proxyOptions(url, proxyFor(url), isSecure ? 'tunnel' : 'relay', signal);
    const options = { method: 'POST', headers: headersFor(delivery), agent: false, signal, ...proxied };
    return await new Promise<Outcome>((resolve, reject) =>
      (isSecure ? httpsRequest : httpRequest)(url, options, (reply) =>
        resolve({ answer: reply.on('error', () => {}).statusCode ?? 0, retryAfter: retryAfterIn(reply.headers) }),
      )
        .on('error', reject)
        .end(body),
    );
  } catch (error) {
    // Only the code is kept, since the message may quote the URL.
    return { answer: ending.signal.aborted ? 'no answer' : ((error as NodeJS.ErrnoException).code ?? 'not sent') };
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', end);
    end();
  }
}
