/**
 * The lock that keeps two commands from rewriting one checkout at once. The file `.mud/busy` names the process that
 * holds it, and every release respects that file. A local process is checked by its id. One on another machine, using a
 * network share, shows that it is alive by touching the folder `busy.lock`.
 */
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import { hasCode, readIfPresent, remove } from '../folder/disk.ts';

/** When another machine's lock expires. It is long, since clocks differ and replacing files blocks the renewal. */
const STALE_MINUTES = 5;
const STALE_MS = STALE_MINUTES * 60_000;
const RENEW_INTERVAL_MS = 10_000;

/** Locks a checkout for this process, or throws if another command holds it. */
export function markBusy(folder: string) {
  const busyFile = join(folder, '.mud', 'busy');
  const owner = `${process.pid} ${hostname()}`;
  createBusyFile(busyFile, owner);
  const isOurs = () => readIfPresent(busyFile)?.toString() === owner;
  const timer = setInterval(() => {
    try {
      if (isOurs()) touchFolder(`${busyFile}.lock`);
    } catch {
      // The network share may be back for the next renewal.
    }
  }, RENEW_INTERVAL_MS).unref();
  return {
    /** Throws if another command has taken the checkout over, as it may while this machine sleeps. */
    confirm() {
      if (isOurs()) return;
      throw new MudError(
        'busy/checkout-taken-over',
        'Another mud command has taken this checkout over.',
        'Try again. Your work is safe.',
      );
    },
    release() {
      clearInterval(timer);
      if (!isOurs()) return;
      remove(`${busyFile}.lock`);
      remove(busyFile);
    },
  };
}

function createBusyFile(busyFile: string, owner: string): void {
  for (let attempt = 0; ; attempt++) {
    try {
      writeFileSync(busyFile, owner, { flag: 'wx' });
      return;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
    }
    const [id, host = hostname()] = (readIfPresent(busyFile)?.toString() ?? '').split(' ');
    const since = lstatSync(busyFile, { throwIfNoEntry: false })?.mtime;
    if (!since) continue;
    const isHere = host === hostname();
    if (attempt > 0 || (isHere ? isRunningHere(Number(id), since) : isRunningElsewhere(busyFile, since)))
      throw new MudError(
        'busy/checkout-busy',
        `Another mud command (process ${id} on ${host}) has been working in this checkout since ${since.toISOString()}.`,
        isHere
          ? `Wait for it. If there is none, delete ${busyFile}.`
          : `Wait for it. If it has died, the checkout is free again within ${STALE_MINUTES} minutes.`,
        { process: Number(id), host, since: since.toISOString() },
      );
    remove(busyFile);
  }
}

/** Updates a folder's modification time by adding an entry, which also works on shares that refuse `utimes`. */
function touchFolder(lock: string): void {
  mkdirSync(join(lock, 'alive'), { recursive: true });
  remove(join(lock, 'alive'));
}

function isRunningHere(id: number, since: Date): boolean {
  // If the machine has restarted since, the id belongs to another program.
  if (Date.now() - since.getTime() > uptime() * 1000 + STALE_MS) return false;
  try {
    return id > 0 && process.kill(id, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** Whether another machine's process is alive. `busy.lock` appears only after a while, so a recent `busy` counts. */
function isRunningElsewhere(busyFile: string, since: Date): boolean {
  const renewed = lstatSync(`${busyFile}.lock`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - Math.max(since.getTime(), renewed) < STALE_MS;
}
