import { MudError } from '../../merge-engine/basics.ts';
import { ACCESS_CHANGED, EVENTS_PATH, PONG } from '../protocol/routes.ts';
import type { ServerEvent } from '../protocol/schemas/resources.ts';
import type { Api } from './api.ts';
import { watchForSilence } from './silence.ts';

export interface Listeners {
  /** Whether to receive the lock, version and checkout events of all branches, and not only of `main`. */
  allBranches?: boolean | undefined;
  onEvent(event: ServerEvent): void;
  /** Called when users, grants, tokens or masters have changed, and with them what someone may do. */
  onAccessChange?(): void;
  /** Called when the socket opens or closes. Missed events are not resent, so fetch the state again after `true`. */
  onConnection?(isConnected: boolean): void;
  /** Called when the server no longer accepts the token. No further calls follow. */
  onRefusal?(error: MudError): void;
}

/** What `ws` and a browser's WebSocket have in common. */
export interface EventSocket {
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
}

/** Opens a socket. `onPong` is to be called for each answer to a ping that does not come as a message. */
export type Connect = (onPong: () => void) => Promise<{ socket: EventSocket; ping(): void; close(): void }>;

const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 10_000;

export function eventsPathFor({ allBranches, onAccessChange }: Listeners): string {
  const query = [allBranches && 'branches=all', onAccessChange && 'access=1'].filter(Boolean).join('&');
  return query ? `${EVENTS_PATH}?${query}` : EVENTS_PATH;
}

/** Keeps a socket open until the returned function is called. `silence.report` is told of an open one that hangs. */
export function listen(
  api: Api,
  connect: Connect,
  listeners: Listeners,
  silence: { seconds: number; report?(): void },
): () => void {
  let closeSocket: (() => void) | undefined;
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
    let [signsOfLife, isOpen, isClosed] = [0, false, false];
    const { socket, ping, close } = await connect(() => signsOfLife++);
    // A browser reports the close of a socket that hangs only much later, so this does not wait for that.
    const end = () => {
      if (isClosed) return;
      isClosed = true;
      stopWatching();
      close();
      void reconnect();
    };
    const stopWatching = watchForSilence({
      seconds: silence.seconds,
      signsOfLife: () => signsOfLife,
      probe: () => isOpen && ping(),
      onSilence() {
        if (isOpen) silence.report?.();
        end();
      },
    });
    closeSocket = end;
    // Every error is followed by a close.
    socket.addEventListener('error', () => {});
    socket.addEventListener('close', end);
    socket.addEventListener('message', ({ data }) => {
      signsOfLife++;
      if (data === ACCESS_CHANGED) listeners.onAccessChange?.();
      else if (data !== PONG) listeners.onEvent(JSON.parse(String(data)));
    });
    socket.addEventListener('open', () => {
      [isOpen, delay] = [true, FIRST_RETRY_MS];
      signsOfLife++;
      setConnected(true);
    });
    if (isStopped) end();
  };

  void open();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    closeSocket?.();
  };
}
