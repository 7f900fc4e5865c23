/**
 * Keeps two commands from rewriting one checkout at once. The file `busy` names the process at work, and is what every
 * release heeds. Whether a process of this machine still runs can be asked. One of another machine, on a network
 * share, shows it by keeping the folder `busy.lock` fresh.
 */
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import { hasCode, readIfPresent, remove } from '../folder/disk.ts';

/** Long, since the machines' clocks may differ, and nothing is renewed while files are being replaced. */
const STALE_MINUTES = 5;
const STALE = STALE_MINUTES * 60_000;
const RENEW_EVERY = 10_000;

export function markBusy(folder: string) {
  const mark = join(folder, '.mud', 'busy');
  const name = `${process.pid} ${hostname()}`;
  claim(mark, name);
  const isOurs = () => readIfPresent(mark)?.toString() === name;
  const renewing = setInterval(() => {
    try {
      if (isOurs()) renew(`${mark}.lock`);
    } catch {
      // The share may be back for the next time.
    }
  }, RENEW_EVERY).unref();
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
      clearInterval(renewing);
      if (!isOurs()) return;
      remove(`${mark}.lock`);
      remove(mark);
    },
  };
}

function claim(mark: string, name: string): void {
  for (let attempt = 0; ; attempt++) {
    try {
      writeFileSync(mark, name, { flag: 'wx' });
      return;
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
    }
    const [id, host = hostname()] = (readIfPresent(mark)?.toString() ?? '').split(' ');
    const since = lstatSync(mark, { throwIfNoEntry: false })?.mtime;
    if (!since) continue;
    const isHere = host === hostname();
    if (attempt > 0 || (isHere ? runsHere(Number(id), since) : runsElsewhere(mark, since)))
      throw new MudError(
        'busy/checkout-busy',
        `Another mud command (process ${id} on ${host}) has been working in this checkout since ${since.toISOString()}.`,
        isHere
          ? `Wait for it. If there is none, delete ${mark}.`
          : `Wait for it. If it has died, the checkout is free again within ${STALE_MINUTES} minutes.`,
        { process: Number(id), host, since: since.toISOString() },
      );
    remove(mark);
  }
}

/** A new entry changes a folder's time, also on a share that does not let times be set. */
function renew(lock: string): void {
  mkdirSync(join(lock, 'alive'), { recursive: true });
  remove(join(lock, 'alive'));
}

function runsHere(id: number, since: Date): boolean {
  // After a restart, the id is some other program's.
  if (Date.now() - since.getTime() > uptime() * 1000 + STALE) return false;
  try {
    return id > 0 && process.kill(id, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** The lock comes only once a command has taken a while, so a young mark counts too. */
function runsElsewhere(mark: string, since: Date): boolean {
  const renewed = lstatSync(`${mark}.lock`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - Math.max(since.getTime(), renewed) < STALE;
}
