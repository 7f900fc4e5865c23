import pLimit from 'p-limit';
import { MudError } from '../../merge-engine/basics.ts';
import { type BlobPart, BUNDLE_TYPE, bundleAsBlob } from '../protocol/bundles/frames.ts';
import { LOCAL_PREFIX } from '../protocol/local.ts';
import type { LocalInput, LocalName, LocalOutput } from '../protocol/operations/local.ts';
import type { Input, JsonOperationName, Output } from '../protocol/operations/table.ts';
import { requestFor } from '../protocol/requests.ts';
import { PING } from '../protocol/routes.ts';
import { type Api, readReply, silenceError, unreachableError } from './api.ts';
import { type Connect, type EventSocket, eventsPathFor, type Listeners, listen } from './events.ts';
import { isSignOfLife, SILENCE_SECONDS, watchForSilence } from './silence.ts';

/** The most requests that `mud app` relays at once. Of a browser's six connections, the rest stay free for its own. */
const MOST_RELAYED = 4;

type BrowserSocket = EventSocket & { send(text: string): void; close(): void };

/** The client for a page that the server or `mud app` serves. It authenticates with the session cookie. */
export class BrowserClient implements Api {
  readonly url: string;
  readonly #relay: ReturnType<typeof pLimit> | undefined;
  #signsOfLife = 0;

  /** `isRelayed` says that `url` is that of `mud app`, which watches the server itself. */
  constructor(url: string, { isRelayed }: { isRelayed: boolean }) {
    this.url = url;
    this.#relay = isRelayed ? pLimit(MOST_RELAYED) : undefined;
  }

  call<Name extends JsonOperationName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const { method, path, body } = requestFor(name, input);
    return this.#sendToServer(path, {
      method,
      headers: body && { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
  }

  /** Calls an operation of `mud app` itself. */
  callLocal<Name extends LocalName>(name: Name, input: LocalInput<Name>): Promise<LocalOutput<Name>> {
    return this.#send(`${LOCAL_PREFIX}/${name}`, { method: 'POST', body: JSON.stringify(input) });
  }

  /** Calls an operation that takes the files of a chosen folder. */
  async upload<Name extends 'addMaster' | 'addCopy'>(
    name: Name,
    input: Input<Name>,
    files: BlobPart[],
  ): Promise<Output<Name>> {
    const { method, path, body } = requestFor(name, input);
    const bundle = await bundleAsBlob(body, files).catch(() => {
      throw new MudError(
        'input/chosen-file-changed',
        'A file has changed since it was chosen, or cannot be read.',
        'Choose the folder again.',
      );
    });
    return this.#sendToServer(path, { method, headers: { 'content-type': BUNDLE_TYPE }, body: bundle });
  }

  /** Subscribes to live events, and reconnects when needed. Returns a function that unsubscribes. */
  subscribe(listeners: Listeners): () => void {
    const { WebSocket } = globalThis as unknown as { WebSocket: new (url: string) => BrowserSocket };
    const connect: Connect = async () => {
      const socket = new WebSocket(this.url.replace(/^http/, 'ws') + eventsPathFor(listeners));
      socket.addEventListener('message', () => this.#signsOfLife++);
      return { socket, ping: () => socket.send(PING), close: () => socket.close() };
    };
    return listen(this, connect, listeners, { seconds: SILENCE_SECONDS });
  }

  #sendToServer<T>(path: string, options: RequestInit): Promise<T> {
    if (this.#relay) return this.#relay(() => this.#send<T>(path, options));
    const waiting = new AbortController();
    const stop = watchForSilence({
      seconds: SILENCE_SECONDS,
      signsOfLife: () => this.#signsOfLife,
      probe: (signal) => void this.#send(requestFor('whoAmI', {}).path, { signal }).catch(() => {}),
      onSilence: () => waiting.abort(silenceError(this.url, SILENCE_SECONDS, options.method)),
    });
    return this.#send<T>(path, { ...options, signal: waiting.signal }).finally(stop);
  }

  async #send<T>(path: string, options: RequestInit): Promise<T> {
    const fail = (cause: unknown) => Promise.reject(unreachableError(this.url, options.signal?.reason ?? cause));
    const reply = await fetch(this.url + path, options).catch(fail);
    if (isSignOfLife(reply.status)) this.#signsOfLife++;
    return readReply(this.url, reply.status, await reply.text().catch(fail));
  }
}
