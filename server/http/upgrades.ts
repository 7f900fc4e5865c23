import { IncomingMessage } from 'node:http';
import { EVENTS_PATH } from '../../client-sdk/index.ts';

const EVENTS_URL = new RegExp(`^[^?]*${EVENTS_PATH}/?(\\?|$)`, 'i');

export function opensEventSocket({ method, url = '', headers }: IncomingMessage): boolean {
  const { upgrade = '', connection = '' } = headers;
  return method === 'GET' && /^websocket$/i.test(upgrade) && /\bupgrade\b/i.test(connection) && EVENTS_URL.test(url);
}

/**
 * Node gives every request that offers an upgrade to the `upgrade` listener, without its body. Java and curl offer
 * HTTP/2 on any request, and that of a dry run would lose its `dryRun`. Node decides by this property, so all but the
 * one socket stay plain requests. `shouldUpgradeCallback` does the same, but Node 20 lacks it.
 */
export class UpgradeFilteringRequest extends IncomingMessage {
  get upgrade(): boolean {
    return this.method === 'CONNECT' || opensEventSocket(this);
  }

  set upgrade(_: boolean) {}
}
