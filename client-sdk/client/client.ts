import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { MudError } from '../../merge-engine/basics.ts';
import { BUNDLE_TYPE, type BundledFile, decodeBundle, encodeBundle, type Files } from '../protocol/bundle.ts';
import type { Input, Output } from '../protocol/contract.ts';
import {
  EVENTS_PATH,
  type PlainRouteName,
  ROUTES,
  type Route,
  type RouteName,
  requestFor,
} from '../protocol/routes.ts';
import { type Api, readReply, unreachable } from './api.ts';
import { type Listeners, listen } from './events.ts';

const CONNECT_TIMEOUT = 15_000;
/** The server pings every 30 seconds. */
const SILENT_SOCKET = 75_000;

export interface Connection {
  url: string;
  token: string;
}

/** A connection to a server. It uses `node:http`, which starts several times sooner than `fetch`. */
export class MudClient implements Api {
  readonly url: string;
  readonly #authorization: string;

  constructor({ url, token }: Connection) {
    this.url = checkedUrl(url);
    if (!/^[!-~]+$/.test(token.trim()))
      throw new MudError(
        'unauthenticated',
        'That is not a token.',
        'Ask an administrator for one, and sign in with `mud login URL`.',
      );
    this.#authorization = `Bearer ${token.trim()}`;
  }

  async call<Name extends PlainRouteName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    return this.#json(await this.#send(name, input, []));
  }

  /** An operation that sends or receives files. The caller must read the returned files to their end. */
  async exchange<Name extends Exclude<RouteName, PlainRouteName>>(
    name: Name,
    input: Input<Name>,
    files: Files = [],
  ): Promise<{ message: Output<Name>; files: AsyncIterable<BundledFile> | BundledFile[] }> {
    const reply = await this.#send(name, input, files);
    if (reply.headers['content-type'] !== BUNDLE_TYPE) return { message: await this.#json(reply), files: [] };
    const bundle = await decodeBundle(reply, () => unreachable(this.url, new Error('its answer broke off')));
    return { message: bundle.message as Output<Name>, files: bundle.files };
  }

  /** Calls the listeners until the returned function is called. It reconnects by itself. */
  subscribe(listeners: Listeners): () => void {
    const connect = async () => {
      const { WebSocket } = await import('ws');
      const options = { headers: { authorization: this.#authorization }, handshakeTimeout: CONNECT_TIMEOUT };
      const socket = new WebSocket(this.url.replace(/^http/, 'ws') + EVENTS_PATH, options);
      const silence = setTimeout(() => socket.terminate(), SILENT_SOCKET);
      return socket.on('ping', () => silence.refresh()).on('close', () => clearTimeout(silence));
    };
    return listen(this, connect, listeners);
  }

  async #send(name: RouteName, input: object, files: Files): Promise<IncomingMessage> {
    const { method, path, body } = requestFor(name, input);
    const { files: direction }: Route = ROUTES[name];
    const bundle = direction === 'in' || direction === 'both' ? encodeBundle(body, files) : undefined;
    const headers = {
      authorization: this.#authorization,
      ...(body && { 'content-type': bundle ? BUNDLE_TYPE : 'application/json' }),
    };
    const { request } = await (this.url.startsWith('https:') ? import('node:https') : import('node:http'));
    const { pathname } = new URL(this.url);
    return this.#reply(
      request(this.url, { method, path: pathname.replace(/\/$/, '') + path, headers, agent: false }),
      bundle ?? (body && JSON.stringify(body)),
    );
  }

  #reply(request: ClientRequest, body: Readable | string | undefined): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const slow = setTimeout(() => request.destroy(new Error('no answer')), CONNECT_TIMEOUT);
      // A publish may wait long for the lock, so only probes can tell that the server has gone.
      request.on('socket', (socket) =>
        socket
          .setKeepAlive(true, 30_000)
          .setNoDelay()
          .once('connect', () => clearTimeout(slow)),
      );
      request.on('close', () => clearTimeout(slow));
      request.on('error', (cause) => reject(unreachable(this.url, cause)));
      request.on('response', (reply) => {
        // A refusal can come while files are still going out.
        if (typeof body === 'object') reply.on('close', () => [body, request].map((stream) => stream.destroy()));
        resolve(reply);
      });
      if (typeof body !== 'object') {
        request.end(body);
        return;
      }
      body.pipe(request);
      body.on('error', (cause) => {
        reject(cause);
        request.destroy();
      });
    });
  }

  async #json<T>(reply: IncomingMessage): Promise<T> {
    const chunks: Buffer[] = await reply.toArray().catch((cause) => Promise.reject(unreachable(this.url, cause)));
    return readReply(this.url, reply.statusCode ?? 0, Buffer.concat(chunks).toString());
  }
}

export function checkedUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol !== 'http:' && parsed?.protocol !== 'https:') {
    throw new MudError(
      'input',
      `"${url}" is not a server's URL.`,
      'Give one such as https://mud.example.com or http://127.0.0.1:7878.',
    );
  }
  return parsed.origin + parsed.pathname.replace(/\/+$/, '');
}

/** Whether a token sent to this URL would cross a network unencrypted. */
export function isInTheClear(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}
