import { setTimeout } from 'node:timers/promises';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Logger } from 'pino';
import type { FrameGuard } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Jobs } from '../jobs/jobs.ts';
import { type GuardSettings, sizeText } from '../storage/settings.ts';

/** The limit on a total size. A request is held in memory; an import or an export streams, and so may be larger. */
type SizeLimit = 'maxRequestSize' | 'maxTransferSize';

const POLL_INTERVAL = 250;
const RAISE = "An administrator can raise it in the server's settings.json.";

/** Refuses work that would run the server out of memory. In test mode it only logs what it would refuse. */
export class MemoryGuard {
  readonly #settings: GuardSettings;
  readonly #jobs: Jobs;
  readonly #log: Logger;
  #collectedAt = Number.NEGATIVE_INFINITY;

  constructor(settings: GuardSettings, jobs: Jobs, log: Logger) {
    this.#settings = settings;
    this.#jobs = jobs;
    this.#log = log;
  }

  isLarge(bytes: number): boolean {
    return bytes > this.#settings.largeRequestSize;
  }

  /** Checks something whose size is known beforehand. `what` names it at the start of a sentence. */
  async admit(limit: SizeLimit, what: string, bytes: number): Promise<void> {
    this.#check(limit, what, bytes);
    if (this.isLarge(bytes)) await this.#awaitMemory();
  }

  /** Returns the guard for a stream, which is told each part's decompressed size before the part is read. */
  meter(limit: SizeLimit, what: string): FrameGuard {
    const logged = new Set<string>();
    let [total, files] = [0, 0];
    return async (size, path) => {
      const wasLarge = this.isLarge(total);
      total += size + (path?.length ?? 0);
      files += Number(path !== undefined);
      this.#check('maxFileSize', path ?? what, size, logged);
      this.#check(limit, what, total, logged);
      this.#check('maxFiles', what, files, logged);
      if (!wasLarge && this.isLarge(total)) await this.#awaitMemory();
    };
  }

  /** Refuses an amount that exceeds a limit. In test mode, `logged` keeps a stream from logging one limit twice. */
  #check(limit: SizeLimit | 'maxFileSize' | 'maxFiles', what: string, amount: number, logged?: Set<string>): void {
    const most = this.#settings[limit];
    if (most === 0 || amount <= most || logged?.has(limit)) return;
    const cause =
      limit === 'maxFiles'
        ? `${what} has more files than maxFiles, which is ${most}.`
        : `${what} is larger than ${limit}, which is ${sizeText(most)}.`;
    this.#refuse(limit, new MudError('input/too-large', cause, RAISE, { limit, most }));
    logged?.add(limit);
  }

  async #awaitMemory(): Promise<void> {
    const { freeMemoryThreshold: threshold, waitForMemorySeconds, mode } = this.#settings;
    const deadline = performance.now() + (mode === 'test' ? 0 : waitForMemorySeconds * 1000);
    while (freeMemory() < threshold) {
      if (mode === 'enforce' && (await this.#collect())) continue;
      if (performance.now() < deadline) {
        await setTimeout(POLL_INTERVAL);
        continue;
      }
      const cause = `The server is short of memory: ${sizeText(freeMemory())} is free, and freeMemoryThreshold is ${sizeText(threshold)}.`;
      this.#refuse(
        'freeMemoryThreshold',
        new MudError('busy/short-of-memory', cause, 'Try again later. Your work is safe.'),
      );
      return;
    }
  }

  /** Ends the idle threads, which frees their heaps, and collects garbage. Returns false if it is too soon to do so. */
  async #collect(): Promise<boolean> {
    const pause = Math.max(this.#settings.secondsBetweenCollections * 1000, POLL_INTERVAL);
    if (performance.now() - this.#collectedAt < pause) return false;
    await this.#jobs.stopIdle();
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    this.#collectedAt = performance.now();
    this.#log.info({ free: freeMemory() }, 'collected garbage');
    return true;
  }

  #refuse(limit: string, refusal: MudError): void {
    const { mode } = this.#settings;
    this.#log.warn({ limit, mode, cause: refusal.message }, 'the memory guard objects');
    if (mode === 'enforce') throw refusal;
  }
}

/** The free memory of the machine or the container, or what is left of the heap if that is less. */
function freeMemory(): number {
  return Math.min(process.availableMemory(), getHeapStatistics().total_available_size);
}
