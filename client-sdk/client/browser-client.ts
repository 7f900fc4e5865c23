import type { Input, Output } from '../protocol/contract.ts';
import { EVENTS_PATH, type PlainRouteName, requestFor } from '../protocol/routes.ts';
import { type Api, readReply, unreachable } from './api.ts';
import { type EventSocket, type Listeners, listen } from './events.ts';

/** The client for a page that the server itself serves. Its session cookie signs it in. */
export class BrowserClient implements Api {
  readonly url: string;

  constructor(url: string) {
    this.url = url;
  }

  async call<Name extends PlainRouteName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const { method, path, body } = requestFor(name, input);
    const options = {
      method,
      headers: body && { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    };
    const reply = await fetch(this.url + path, options).catch((cause) => Promise.reject(unreachable(this.url, cause)));
    return readReply(this.url, reply.status, await reply.text());
  }

  /** Calls the listeners until the returned function is called. It reconnects by itself. */
  subscribe(listeners: Listeners): () => void {
    const { WebSocket } = globalThis as unknown as { WebSocket: new (url: string) => EventSocket };
    return listen(this, async () => new WebSocket(this.url.replace(/^http/, 'ws') + EVENTS_PATH), listeners);
  }
}
