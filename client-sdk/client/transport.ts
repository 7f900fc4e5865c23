import { type ClientRequest, request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { WebSocket } from 'ws';
import { MudError } from '../../merge-engine/basics.ts';
import { TOKEN_HEADER } from '../protocol/routes.ts';
import { notMudServerError, readReply, unreachableError } from './api.ts';
import { proxyFor, proxyOptions } from './proxy.ts';
import { checkedUrl, proxyLoginIn, type ServerAddress } from './urls.ts';

const CONNECT_TIMEOUT_MS = 15_000;

interface HttpRequest {
  method: string;
  path: string;
  type?: string | undefined;
  body?: Readable | Buffer | string | undefined;
}

/** Sends requests to a server, through any proxies. It uses `node:http`, which loads much faster than `fetch`. */
export class Transport {
  readonly url: string;
  /** The server's name in error messages. */
  readonly label: string;
  readonly #proxy: URL | undefined;
  readonly #headers: OutgoingHttpHeaders;

  constructor({ url, proxyLogin, isDirect }: ServerAddress, token?: string) {
    this.url = checkedUrl(url);
    this.#proxy = isDirect ? undefined : proxyFor(this.url);
    this.label = this.#proxy ? `${this.url}, through the proxy ${this.#proxy.origin},` : this.url;
    const login = proxyLogin ?? proxyLoginIn(url);
    this.#headers = login
      ? { authorization: `Basic ${Buffer.from(login).toString('base64')}`, ...(token && { [TOKEN_HEADER]: token }) }
      : { ...(token && { authorization: `Bearer ${token}` }) };
  }

  async send({ method, path, type, body }: HttpRequest): Promise<IncomingMessage> {
    const isSecure = this.url.startsWith('https:');
    const request = isSecure ? (await import('node:https')).request : httpRequest;
    const connecting = new AbortController();
    const options = {
      method,
      path: new URL(this.url).pathname.replace(/\/$/, '') + path,
      headers: { ...this.#headers, ...(type && { 'content-type': type }) },
      agent: false,
      ...(await proxyOptions(this.url, this.#proxy, isSecure ? 'tunnel' : 'relay', connecting.signal)),
    };
    return this.#awaitReply(request(this.url, options), body, connecting);
  }

  async readJson<T>(reply: IncomingMessage): Promise<T> {
    const chunks: Buffer[] = await reply
      .toArray()
      .catch((cause) => Promise.reject(unreachableError(this.label, cause)));
    const { statusCode = 0, headers } = reply;
    if (statusCode >= 300 && statusCode < 400 && headers.location) throw this.#redirectError(headers.location);
    return readReply(this.label, statusCode, Buffer.concat(chunks).toString());
  }

  async openSocket(path: string): Promise<WebSocket> {
    const { WebSocket } = await import('ws');
    const connecting = new AbortController();
    const socket = new WebSocket(this.url.replace(/^http/, 'ws') + path, {
      headers: this.#headers,
      handshakeTimeout: CONNECT_TIMEOUT_MS,
      perMessageDeflate: false,
      ...(await proxyOptions(this.url, this.#proxy, 'tunnel', connecting.signal)),
    });
    // A proxy that has not answered would keep the process alive.
    const giveUp = () => connecting.abort();
    return socket.once('close', giveUp).once('open', () => socket.off('close', giveUp));
  }

  /** Returns the error for a redirect. Redirects are never followed, since the token would be sent along. */
  #redirectError(location: string): MudError {
    const target = URL.canParse(location, this.url) ? new URL(location, this.url) : undefined;
    return new MudError(
      'unreachable/redirected',
      `${this.label} redirects to ${target ? target.origin + target.pathname : 'another address'}.`,
      "If that is the server, ask for an invitation to that address. If it is a sign-on page, ask an administrator to let the server's /api past it.",
    );
  }

  #awaitReply(
    request: ClientRequest,
    body: HttpRequest['body'],
    connecting: AbortController,
  ): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const timeout = setTimeout(() => {
        reject(unreachableError(this.label, new Error('no answer')));
        request.destroy();
        connecting.abort();
      }, CONNECT_TIMEOUT_MS);
      request.on('socket', (socket) => {
        // A publish may wait long for the lock, so only keep-alive probes can detect that the server has gone.
        socket.setKeepAlive(true, 30_000).setNoDelay();
        if (socket.connecting) socket.once('connect', () => clearTimeout(timeout));
        else clearTimeout(timeout);
      });
      request.on('close', () => clearTimeout(timeout));
      request.on('error', (cause) => reject(unreachableError(this.label, cause)));
      request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) reject(notMudServerError(this.label, statusCode));
      });
      request.on('response', (reply) => {
        // The server may refuse a request while its files are still being sent.
        if (body instanceof Readable) reply.on('close', () => [body, request].map((stream) => stream.destroy()));
        resolve(reply);
      });
      if (!(body instanceof Readable)) {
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
}
