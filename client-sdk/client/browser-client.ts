import { MudError } from '../../merge-engine/basics.ts';
import { type BlobFile, BUNDLE_TYPE, bundleAsBlob } from '../protocol/bundles/frames.ts';
import { LOCAL_PREFIX } from '../protocol/local.ts';
import type { LocalInput, LocalName, LocalOutput } from '../protocol/operations/local.ts';
import type { Input, JsonOperationName, Output } from '../protocol/operations/table.ts';
import { requestFor } from '../protocol/requests.ts';
import { type Api, readReply, unreachableError } from './api.ts';
import { type EventSocket, eventsPathFor, type Listeners, listen } from './events.ts';

/** The client for a page that the server or `mud app` serves. It authenticates with the session cookie. */
export class BrowserClient implements Api {
  readonly url: string;

  constructor(url: string) {
    this.url = url;
  }

  call<Name extends JsonOperationName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const { method, path, body } = requestFor(name, input);
    return this.#send(path, {
      method,
      headers: body && { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
  }

  /** Calls an operation of `mud app` itself. */
  callLocal<Name extends LocalName>(name: Name, input: LocalInput<Name>): Promise<LocalOutput<Name>> {
    return this.#send(`${LOCAL_PREFIX}/${name}`, { method: 'POST', body: JSON.stringify(input) });
  }

  /** Imports files as version 1 of a new master. */
  async addMaster(name: string, files: BlobFile[]): Promise<Output<'addMaster'>> {
    const { method, path, body } = requestFor('addMaster', { name });
    const bundle = await bundleAsBlob(body, files).catch(() => {
      throw new MudError(
        'input/chosen-file-changed',
        'A file has changed since it was chosen, or cannot be read.',
        'Choose the folder again.',
      );
    });
    return this.#send(path, { method, headers: { 'content-type': BUNDLE_TYPE }, body: bundle });
  }

  /** Subscribes to live events, and reconnects when needed. Returns a function that unsubscribes. */
  subscribe(listeners: Listeners): () => void {
    const { WebSocket } = globalThis as unknown as { WebSocket: new (url: string) => EventSocket };
    return listen(
      this,
      async () => new WebSocket(this.url.replace(/^http/, 'ws') + eventsPathFor(listeners)),
      listeners,
    );
  }

  async #send<T>(path: string, options: RequestInit): Promise<T> {
    const reply = await fetch(this.url + path, options).catch((cause) =>
      Promise.reject(unreachableError(this.url, cause)),
    );
    return readReply(this.url, reply.status, await reply.text());
  }
}
