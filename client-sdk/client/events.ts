import { MudError } from '../../merge-engine/basics.ts';
import { EVENTS_PATH } from '../protocol/routes.ts';
import type { ServerEvent } from '../protocol/schemas/resources.ts';
import type { Api } from './api.ts';

export interface Listeners {
  /** Whether to receive the lock, version and checkout events of all branches, and not only of `main`. */
  allBranches?: boolean | undefined;
  onEvent(event: ServerEvent): void;
  /** Called when the socket opens or closes. Missed events are not resent, so fetch the state again after `true`. */
  onConnection?(isConnected: boolean): void;
  /** Called when the server no longer accepts the token. No further calls follow. */
  onRefusal?(error: MudError): void;
}

/** What `ws` and a browser's WebSocket have in common. */
export interface EventSocket {
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  close(): void;
}

const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 10_000;

export function eventsPathFor({ allBranches }: Listeners): string {
  return allBranches ? `${EVENTS_PATH}?branches=all` : EVENTS_PATH;
}

/** Keeps a socket open until the returned function is called. */
export function listen(api: Api, connect: () => Promise<EventSocket>, listeners: Listeners): () => void {
  let socket: EventSocket | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStopped = false;
  let isConnected: boolean | undefined;
  let delay = FIRST_RETRY_MS;

  const setConnected = (now: boolean) => {
    if (now !== isConnected && !isStopped) listeners.onConnection?.(now);
    isConnected = now;
  };
  const reconnect = async () => {
    setConnected(false);
    // A socket cannot tell a refused token from a server that is down. A plain request can.
    const failure = isStopped ? undefined : await api.call('whoAmI', {}).catch((error: unknown) => error);
    if (isStopped) return;
    if (failure instanceof MudError && failure.kind === 'unauthenticated') {
      listeners.onRefusal?.(failure);
      return;
    }
    timer = setTimeout(open, delay);
    delay = Math.min(delay * 2, MAX_RETRY_MS);
  };
  const open = async () => {
    socket = await connect();
    // Every error is followed by a close.
    socket.addEventListener('error', () => {});
    socket.addEventListener('close', reconnect);
    socket.addEventListener('message', ({ data }) => listeners.onEvent(JSON.parse(String(data))));
    socket.addEventListener('open', () => {
      delay = FIRST_RETRY_MS;
      setConnected(true);
    });
    if (isStopped) socket.close();
  };

  void open();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    socket?.close();
  };
}
