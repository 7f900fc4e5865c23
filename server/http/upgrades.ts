import { IncomingMessage } from 'node:http';
import { EVENTS_PATH } from '../../client-sdk/index.ts';

const EVENTS_URL = new RegExp(`^[^?]*${EVENTS_PATH}/?(\\?|$)`, 'i');

export function opensEventSocket({ method, url = '', headers }: IncomingMessage): boolean {
  const { upgrade = '', connection = '' } = headers;
  return method === 'GET' && /^websocket$/i.test(upgrade) && /\bupgrade\b/i.test(connection) && EVENTS_URL.test(url);
}

/**
 * A request that counts as an upgrade only if it opens the event socket. Node gives any request whose `upgrade` is true
 * to the `upgrade` listener, without its body. Java and curl offer HTTP/2 on any request, so a dry run would lose its
 * `dryRun`. `shouldUpgradeCallback` does the same, but Node 20 lacks it.
 */
export class UpgradeFilteringRequest extends IncomingMessage {
  get upgrade(): boolean {
    return this.method === 'CONNECT' || opensEventSocket(this);
  }

  set upgrade(_: boolean) {}
}
