import { type IncomingMessage, type RequestListener, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { RequestHandler } from 'express';
import { type WebSocket, WebSocketServer } from 'ws';
import { ACCESS_CHANGED, MAIN, PING, PONG } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Services } from '../workflow/context.ts';
import { type Authenticator, credentialOf } from './auth.ts';

const PING_EVERY = 30_000;
/** The most unsent bytes that a socket may have before it is dropped. Its client reconnects, and asks again. */
const MOST_UNREAD = 1024 * 1024;

interface Listener {
  secret: string;
  allBranches: boolean;
  wantsAccess: boolean;
  hasAnswered: boolean;
}

/** The WebSockets for live events. Clients only listen, and a socket lasts no longer than the token that opened it. */
export class EventSockets {
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: 1024, clientTracking: false });
  readonly #listeners = new Map<WebSocket, Listener>();
  readonly #upgrades = new WeakMap<IncomingMessage, Buffer>();
  readonly #services: Services;
  readonly #timer: NodeJS.Timeout;

  constructor(services: Services) {
    this.#services = services;
    this.#timer = setInterval(() => this.#ping(), PING_EVERY).unref();
    services.events.on('access', () => this.#broadcast(ACCESS_CHANGED, ({ wantsAccess }) => wantsAccess));
    services.events.on('event', (event) => {
      const isOfMain = event.type !== 'names' && event.type !== 'proposal' && event.branch === MAIN;
      if (this.#listeners.size > 0) this.#broadcast(JSON.stringify(event), (each) => each.allBranches || isOfMain);
    });
  }

  get count(): number {
    return this.#listeners.size;
  }

  /** Sends an upgrade through the same routes as any request, so that it is authenticated in the same way. */
  upgradeThrough(app: RequestListener) {
    return (request: IncomingMessage, socket: Socket, head: Buffer) => {
      const response = new ServerResponse(request);
      socket.on('error', () => socket.destroy());
      response.assignSocket(socket);
      response.on('finish', () => socket.destroySoon());
      this.#upgrades.set(request, head);
      app(request, response);
    };
  }

  route(auth: Authenticator): RequestHandler {
    return async (request, response) => {
      response.locals.operation = 'events';
      await auth.authorize(request, response, 'viewer');
      const head = this.#upgrades.get(request);
      if (!head) throw new MudError('input/not-a-websocket', 'This path is a WebSocket.', 'Open it as one.');
      response.detachSocket(request.socket);
      this.#server.handleUpgrade(request, request.socket, head, (socket) => {
        const listener = {
          secret: credentialOf(request)?.secret ?? '',
          allBranches: request.query.branches === 'all',
          wantsAccess: request.query.access === '1',
          hasAnswered: true,
        };
        this.#listeners.set(socket, listener);
        socket.on('error', () => socket.terminate()).on('close', () => this.#listeners.delete(socket));
        socket.on('message', (data) => String(data) === PING && this.#send(socket, PONG));
        socket.on('pong', () => {
          listener.hasAnswered = true;
        });
      });
    };
  }

  close(): void {
    clearInterval(this.#timer);
    this.#server.close();
    for (const socket of this.#listeners.keys()) socket.terminate();
    this.#listeners.clear();
  }

  #broadcast(text: string, wants: (listener: Listener) => boolean): void {
    this.#dropUnauthenticated();
    for (const [socket, listener] of this.#listeners) if (wants(listener)) this.#send(socket, text);
  }

  #send(socket: WebSocket, text: string): void {
    socket.bufferedAmount > MOST_UNREAD ? socket.terminate() : socket.send(text);
  }

  #ping(): void {
    this.#dropUnauthenticated();
    for (const [socket, listener] of this.#listeners) {
      listener.hasAnswered ? socket.ping() : socket.terminate();
      listener.hasAnswered = false;
    }
  }

  #dropUnauthenticated(): void {
    for (const [socket, { secret }] of this.#listeners) {
      if (this.#services.state.tokens.identify(secret)) continue;
      this.#listeners.delete(socket);
      socket.terminate();
    }
  }
}
