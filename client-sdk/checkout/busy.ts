import { rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import { hasCode, readIfPresent } from '../folder/disk.ts';

/**
 * Keeps two commands from rewriting one checkout at once, until the returned function is called.
 * The mark names a process, so that a killed command does not keep the next one waiting. On a network share that can
 * be another machine's, which is taken to be running.
 */
export function markBusy(folder: string): () => void {
  const mark = join(folder, '.mud', 'busy');
  for (let attempt = 0; ; attempt++) {
    try {
      writeFileSync(mark, `${process.pid} ${hostname()}`, { flag: 'wx' });
      return () => rmSync(mark, { force: true });
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
    }
    const [id, host = hostname()] = (readIfPresent(mark)?.toString() ?? '').split(' ');
    if (attempt > 0 || host !== hostname() || isRunning(Number(id))) {
      const since = statSync(mark, { throwIfNoEntry: false })?.mtime.toISOString();
      throw new MudError(
        'busy',
        `Another mud command (process ${id} on ${host}) has been working in this checkout since ${since}.`,
        `Wait for it. If there is none, delete ${mark}.`,
      );
    }
    rmSync(mark, { force: true });
  }
}

function isRunning(id: number): boolean {
  try {
    return id > 0 && process.kill(id, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}
