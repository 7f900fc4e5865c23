import { availableParallelism } from 'node:os';
import type { Logger } from 'pino';
import { MudError } from '../../merge-engine/basics.ts';
import type { GitStore } from '../storage/git/store.ts';
import type { GuardSettings } from '../storage/settings.ts';
import type { JobInput, JobName, JobOutput } from './messages.ts';
import { ThreadPool } from './thread-pool.ts';

export interface JobOptions {
  /** The repository of the master that the job reads. */
  git?: GitStore;
  isHeavy?: boolean;
  /** The queue that the job waits in. By default, each kind of job has its own. */
  queue?: string;
}

/** Runs the engine in worker threads. Heavy jobs have threads of their own, so that daily work never waits for one. */
export class Jobs {
  readonly light: ThreadPool;
  readonly heavy: ThreadPool;
  /** How many heavy jobs are worth running side by side. This thread and git need a core too. */
  readonly parallelism: number;
  readonly #settings: GuardSettings;
  readonly #log: Logger;

  constructor(settings: GuardSettings, log: Logger) {
    const most = settings.maxHeavyJobs || Number.POSITIVE_INFINITY;
    this.light = new ThreadPool({ most: 2, kept: 1, idleTime: 60_000, spillOverAfter: 200 });
    this.heavy = new ThreadPool({ most, kept: 0, idleTime: 500 });
    this.parallelism = Math.min(most, Math.max(1, availableParallelism() - 1));
    this.#settings = settings;
    this.#log = log;
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>, options: JobOptions = {}): Promise<JobOutput<Name>> {
    const { jobTimeoutSeconds: seconds, mode, diagnostics } = this.#settings;
    return (options.isHeavy ? this.heavy : this.light).use(options.queue ?? name, async (thread) => {
      const started = performance.now();
      const overrun = () => {
        this.#log.warn({ job: name, limit: 'jobTimeoutSeconds', mode }, 'the memory guard objects');
        if (mode === 'enforce') void thread.stop(timedOut(seconds));
      };
      const timer = seconds > 0 ? setTimeout(overrun, seconds * 1000) : undefined;
      try {
        return (await thread.run(
          { name, input, folder: options.git?.folder, storeId: options.git?.storeId },
          options.git?.reader,
        )) as JobOutput<Name>;
      } finally {
        clearTimeout(timer);
        const milliseconds = Math.round(performance.now() - started);
        if (diagnostics) this.#log.info({ job: name, milliseconds, memory: process.memoryUsage.rss() }, 'job');
      }
    });
  }

  async stopIdle(): Promise<void> {
    await Promise.all([this.light.stopIdle(), this.heavy.stopIdle()]);
  }

  async close(): Promise<void> {
    await Promise.all([this.light.close(), this.heavy.close()]);
  }
}

function timedOut(seconds: number): MudError {
  return new MudError(
    'failed/job-timed-out',
    `This took longer than the server allows: jobTimeoutSeconds is ${seconds}. Nothing was changed.`,
    'Do it in smaller steps, or ask an administrator to raise the limit.',
    { seconds },
  );
}
