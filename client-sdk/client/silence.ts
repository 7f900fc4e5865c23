/** Tells a server that hangs from one that is busy. A publish may queue for an hour, so no request has a time limit. */

/** How many seconds a server may answer nothing, not even a probe, before it counts as unreachable. */
export const SILENCE_SECONDS = 15;

const TICKS = 6;
const TICKS_PER_PROBE = 2;

interface SilenceOptions {
  seconds: number;
  /** A count that changes with every sign of life, such as the bytes received, or an answer to a probe. */
  signsOfLife(): number;
  /** Asks the server for a sign of life. `signal` is aborted when the watch ends. */
  probe(signal: AbortSignal): void;
  onSilence(): void;
}

/**
 * Watches a connection until the returned function is called. It counts ticks and not the time, so that a client which
 * was itself busy or asleep does not blame the server.
 */
export function watchForSilence({ seconds, signsOfLife, probe, onSilence }: SilenceOptions): () => void {
  const watching = new AbortController();
  let [lastCount, silentTicks] = [signsOfLife(), 0];
  const tick = () => {
    const count = signsOfLife();
    [lastCount, silentTicks] = [count, count === lastCount ? silentTicks + 1 : 0];
    if (silentTicks === TICKS) {
      stop();
      onSilence();
    } else if (silentTicks > 0 && silentTicks % TICKS_PER_PROBE === 0) probe(watching.signal);
  };
  const timer = setInterval(tick, (seconds * 1000) / TICKS);
  const stop = () => {
    clearInterval(timer);
    watching.abort();
  };
  return stop;
}

/** Whether a probe's status came from the server. A proxy in between answers 502 to 504 for one that does not. */
export function isSignOfLife(status: number): boolean {
  return status < 502;
}
