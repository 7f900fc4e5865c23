import { setTimeout } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Jobs } from '../jobs/jobs.ts';
import type { SharedDirectory } from '../storage/directory.ts';
import { complaintFrom } from '../storage/git/copy.ts';
import { GitStore } from '../storage/git/store.ts';
import { historyDamageIn } from '../storage/git-history.ts';
import { indexFileIn } from '../storage/index/index-file.ts';
import type { Masters } from '../storage/masters.ts';

/** What anyone may be told, without signing in. The names are in the log. */
interface HealthReport {
  status: string;
  /** Damage in what is not served. */
  warning?: string | undefined;
}

/** A check holds for so many times as long as it took, and so costs a hundredth of one core at most. */
const VALID_FOR = 100;
const LONGEST_VALIDITY = 6 * 3600_000;
/** How long a question waits for a check, before it gets the result of the last one. */
const LONGEST_WAIT = 3000;

/** Checks the files that a backup reads, when someone asks and the last check is old. */
export class Health {
  readonly #directory: SharedDirectory;
  readonly #masters: Masters;
  readonly #jobs: Jobs;
  readonly #log: Logger;
  readonly #stopping = new AbortController();
  #last = { report: { status: 'ok' } as HealthReport, of: '', until: 0 };
  #checking: Promise<void> | undefined;

  constructor(directory: SharedDirectory, masters: Masters, jobs: Jobs, log: Logger) {
    this.#directory = directory;
    this.#masters = masters;
    this.#jobs = jobs;
    this.#log = log;
  }

  async report(): Promise<HealthReport> {
    if (this.#masters.isHeldUp) return { status: 'the disk is full' };
    if (!this.#masters.isHealthy) return { status: 'a master cannot be opened' };
    if (performance.now() > this.#last.until || this.#last.of !== this.#names) {
      this.#checking ??= this.#check().finally(() => {
        this.#checking = undefined;
      });
      await Promise.race([this.#checking, setTimeout(LONGEST_WAIT, undefined, { ref: false })]);
    }
    return this.#last.report;
  }

  /** Has the next question start a check, since a request has met damage. */
  expire(): void {
    this.#last.until = 0;
  }

  async close(): Promise<void> {
    this.#stopping.abort();
    await this.#checking;
  }

  /** The masters that a check is of. It is void once one is added, removed or restored. */
  get #names(): string {
    return String([this.#masters.served.map(({ name }) => name), this.#masters.removed.map(({ id }) => id)]);
  }

  async #check(): Promise<void> {
    const [of, started] = [this.#names, performance.now()];
    const report = await this.#findDamage().catch((err: unknown) => {
      this.#log.error({ err }, 'the shared directory could not be checked');
      return { status: 'the files cannot be checked' };
    });
    const until = performance.now() + Math.min((performance.now() - started) * VALID_FOR, LONGEST_VALIDITY);
    if (of === this.#names) this.#last = { report, of, until };
  }

  async #findDamage(): Promise<HealthReport> {
    const { signal } = this.#stopping;
    const isDamaged = async (paths: string[], check: (path: string) => Promise<string | undefined>) => {
      for (const path of paths) {
        const cause = signal.aborted ? undefined : await check(path);
        if (cause === undefined || signal.aborted) continue;
        this.#log.error({ path, cause }, 'a file is damaged: run `mud-server verify`');
        return true;
      }
      return false;
    };
    const inSqlite = (path: string) => this.#jobs.run('damageIn', path, { isHeavy: true });
    const inGit = async (folder: string) =>
      (await complaintFrom(new GitStore(folder).check(signal))) ?? historyDamageIn(folder);
    const served = this.#masters.served.map(({ versions }) => versions.git.folder);
    const removed = this.#masters.removed.map(({ id }) => this.#directory.repositoryOf(id));
    if (await isDamaged([this.#directory.stateFile], inSqlite)) return { status: 'the database is damaged' };
    if (await isDamaged(this.#masters.missing, async () => 'its repository is missing'))
      return { status: 'a master is missing' };
    if (await isDamaged(served, inGit)) return { status: 'a master is damaged' };
    if (await isDamaged(served.map(indexFileIn), inSqlite)) return { status: 'an index is damaged' };
    return { status: 'ok', warning: (await isDamaged(removed, inGit)) ? 'a removed master is damaged' : undefined };
  }
}
