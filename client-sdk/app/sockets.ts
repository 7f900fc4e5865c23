import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { asMudError } from '../folder/file-errors.ts';
import { HTTP_STATUS } from '../protocol/http.ts';
import { LOCAL_EVENTS_PATH, type LocalEvent } from '../protocol/local.ts';
import { ACCESS_CHANGED, PONG } from '../protocol/routes.ts';
import type { AppAuth } from './auth.ts';
import type { ServerConnection } from './server-connection.ts';

/** The page's two WebSockets: one for the app's own events, and one that relays the server's. */
export class Sockets {
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  readonly #local = new Set<WebSocket>();
  readonly #connections = new Set<Duplex>();
  readonly #upstream: ServerConnection;

  constructor(upstream: ServerConnection) {
    this.#upstream = upstream;
  }

  upgrade(auth: AppAuth, request: IncomingMessage, connection: Duplex, head: Buffer): void {
    this.#connections.add(connection);
    connection.on('error', () => connection.destroy()).on('close', () => this.#connections.delete(connection));
    const accept = (use: (socket: WebSocket) => void) =>
      this.#server.handleUpgrade(request, connection, head, (socket) =>
        use(socket.on('error', () => socket.terminate())),
      );
    try {
      const path = auth.pathOf(request);
      auth.requireSession(request);
      if (path === LOCAL_EVENTS_PATH)
        accept((socket) => this.#local.add(socket.on('close', () => this.#local.delete(socket))));
      else relayServerEvents(this.#upstream, connection, accept);
    } catch (error) {
      const status = HTTP_STATUS[asMudError(error).kind];
      connection.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\n\r\n`);
    }
  }

  broadcast(event: LocalEvent): void {
    for (const socket of this.#local) socket.send(JSON.stringify(event));
  }

  close(): void {
    for (const connection of this.#connections) connection.destroy();
  }
}

/** Relays the server's events. The page's socket is open only while the server's is, so the page sees outages. */
function relayServerEvents(
  upstream: ServerConnection,
  connection: Duplex,
  accept: (use: (socket: WebSocket) => void) => void,
): void {
  let page: WebSocket | undefined;
  const stop = upstream.subscriber().subscribe({
    allBranches: true,
    onEvent: (event) => page?.send(JSON.stringify(event)),
    onAccessChange: () => page?.send(ACCESS_CHANGED),
    onConnection(isConnected) {
      if (!isConnected) return void connection.destroy();
      upstream.forgetSilence();
      accept((socket) => {
        page = socket.on('message', () => socket.send(PONG));
      });
    },
  });
  // An upgraded connection stays half open when a page gives up waiting.
  connection.on('close', stop).on('end', () => connection.destroy());
}
