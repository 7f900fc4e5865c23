import { createHmac } from 'node:crypto';
import { request as httpRequest } from 'node:http';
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

/** Posts a delivery, and returns the HTTP status or why there was none. It follows no redirect, and reads no body. */
export async function post(delivery: PendingDelivery, stopping: AbortSignal): Promise<number | string> {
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
    return await new Promise<number>((resolve, reject) =>
      (isSecure ? httpsRequest : httpRequest)(url, options, (reply) =>
        resolve(reply.on('error', () => {}).statusCode ?? 0),
      )
        .on('error', reject)
        .end(body),
    );
  } catch (error) {
    // Only the code is kept, since the message may quote the URL.
    return ending.signal.aborted ? 'no answer' : ((error as NodeJS.ErrnoException).code ?? 'not sent');
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', end);
    end();
  }
}
