import { type ClientRequest, request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import type { WebSocket } from 'ws';
import { MudError } from '../../merge-engine/basics.ts';
import { requestFor } from '../protocol/requests.ts';
import { TOKEN_HEADER } from '../protocol/routes.ts';
import { notMudServerError, readReply, silenceError, type TransportOptions, unreachableError } from './api.ts';
import { fullTrust, isCertificateRefusal, type Trust, trustSoFar } from './authorities.ts';
import { proxyFor, proxyOptions } from './proxy.ts';
import { isSignOfLife, SILENCE_SECONDS, watchForSilence } from './silence.ts';
import { checkedUrl, proxyLoginIn, type ServerAddress } from './urls.ts';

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
  readonly silenceSeconds = silenceSecondsIn(process.env.MUD_TIMEOUT);
  readonly #options: TransportOptions;
  readonly #proxy: URL | undefined;
  readonly #headers: OutgoingHttpHeaders;

  constructor({ url, proxyLogin, isDirect }: ServerAddress, token?: string, options: TransportOptions = {}) {
    this.#options = options;
    this.url = checkedUrl(url);
    this.#proxy = isDirect ? undefined : proxyFor(this.url);
    this.label = this.#proxy ? `${this.url}, through the proxy ${this.#proxy.origin},` : this.url;
    const login = proxyLogin ?? proxyLoginIn(url);
    this.#headers = login
      ? { authorization: `Basic ${Buffer.from(login).toString('base64')}`, ...(token && { [TOKEN_HEADER]: token }) }
      : { ...(token && { authorization: `Bearer ${token}` }) };
  }

  async send(message: HttpRequest): Promise<IncomingMessage> {
    const trust = await trustSoFar();
    try {
      return await this.#sendTrusting(trust, message);
    } catch (error) {
      const full = error instanceof MudError && isCertificateRefusal(error.data.reason) ? await fullTrust() : trust;
      if (full.secureContext === trust.secureContext) throw error;
      return this.#sendTrusting(full, message);
    }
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
    // A socket stays open for long, and a refused first try would be reported as an outage.
    const isSecure = this.url.startsWith('https:') || this.#proxy?.protocol === 'https:';
    const trust = isSecure ? await fullTrust() : {};
    const connecting = new AbortController();
    const socket = new WebSocket(this.url.replace(/^http/, 'ws') + path, {
      headers: this.#headers,
      perMessageDeflate: false,
      ...trust,
      ...(await proxyOptions(this.url, this.#proxy, 'tunnel', connecting.signal, trust)),
    });
    // A proxy that has not answered would keep the process alive.
    const giveUp = () => connecting.abort();
    return socket.once('close', giveUp).once('open', () => socket.off('close', giveUp));
  }

  /** Reports that the server hangs, and returns the error for a request that it has left unanswered. */
  reportSilence(method?: string): MudError {
    this.#options.onSilence?.(silenceError(this.label, this.silenceSeconds));
    return silenceError(this.label, this.silenceSeconds, method);
  }

  async #sendTrusting(trust: Trust, message: HttpRequest): Promise<IncomingMessage> {
    const connecting = new AbortController();
    const request = await this.#open(message, trust, this.#options.signal, connecting.signal);
    request.once('error', () => connecting.abort());
    return new Promise((resolve, reject) => {
      this.#failOnSilence(request, (error) => {
        reject(error);
        connecting.abort();
      });
      this.#awaitReply(request, message.body).then(resolve, reject);
    });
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

  /** Starts a request. `connecting` ends an unanswered connection to a proxy, which destroying the request does not. */
  async #open(
    { method, path, type }: Omit<HttpRequest, 'body'>,
    trust: Trust,
    signal: AbortSignal | undefined,
    connecting: AbortSignal,
  ) {
    const isSecure = this.url.startsWith('https:');
    const request = isSecure ? (await import('node:https')).request : httpRequest;
    return request(this.url, {
      method,
      path: new URL(this.url).pathname.replace(/\/$/, '') + path,
      headers: { ...this.#headers, ...(type && { 'content-type': type }) },
      agent: false,
      signal,
      ...trust,
      ...(await proxyOptions(this.url, this.#proxy, isSecure ? 'tunnel' : 'relay', connecting, trust)),
    });
  }

  /** Ends a request, or its reply, once no byte moves and the server does not answer on another connection either. */
  #failOnSilence(request: ClientRequest, onFailure: (error: MudError) => void): void {
    let reply: IncomingMessage | undefined;
    let answeredProbes = 0;
    const probe = async (signal: AbortSignal) => {
      const probing = await this.#open(requestFor('whoAmI', {}), await trustSoFar(), signal, signal);
      const { statusCode = 0 } = (await this.#awaitReply(probing, undefined)).resume();
      if (isSignOfLife(statusCode)) answeredProbes++;
    };
    const stop = watchForSilence({
      seconds: this.silenceSeconds,
      signsOfLife: () => answeredProbes + (request.socket?.bytesRead ?? 0) + (request.socket?.bytesWritten ?? 0),
      probe: (signal) => void probe(signal).catch(() => {}),
      onSilence: () => {
        if (reply?.complete) return;
        const error = this.reportSilence(request.method);
        onFailure(error);
        (reply ?? request).destroy(error);
      },
    });
    request.once('close', stop).once('error', stop);
    request.once('response', (received) => {
      reply = received;
    });
  }

  #awaitReply(request: ClientRequest, body: HttpRequest['body']): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      // Keep-alive probes find a connection that was dropped on its way to a server that still answers others.
      request.on('socket', (socket) => socket.setKeepAlive(true, 30_000).setNoDelay());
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
      // A stream can be read only once, so it waits until no certificate can be refused any more.
      request.once('socket', (socket) => {
        if ((socket as TLSSocket).encrypted) socket.once('secureConnect', () => body.pipe(request));
        else body.pipe(request);
      });
      body.on('error', (cause) => {
        reject(cause);
        request.destroy();
      });
    });
  }
}

function silenceSecondsIn(setting: string | undefined): number {
  const seconds = setting?.trim() ? Number(setting) : SILENCE_SECONDS;
  if (seconds >= 1 && seconds <= 3600) return seconds;
  throw new MudError(
    'input/bad-timeout',
    `MUD_TIMEOUT is "${setting}", which is no number of seconds from 1 to 3600.`,
    'Correct it, or unset it.',
  );
}
