import { EventEmitter } from 'node:events';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { parseInBatches } from '../jobs/indexer.ts';
import { Jobs } from '../jobs/jobs.ts';
import { KeyedQueue } from '../keyed-queue.ts';
import { Copies } from '../storage/copies.ts';
import type { SharedDirectory } from '../storage/directory.ts';
import { requireGit } from '../storage/git/commands.ts';
import { Masters } from '../storage/masters.ts';
import type { Settings } from '../storage/settings.ts';
import { openMigrated } from '../storage/state/migrate.ts';
import { endLeasesWithoutRights } from './access.ts';
import type { Events, ResultCache, Services } from './context.ts';
import { SubsetCache } from './developing/subset-cache.ts';
import { Health } from './health.ts';
import { MemoryGuard } from './memory-guard.ts';

/** Opens a shared directory, which this process must have locked. */
export async function openServices(directory: SharedDirectory, settings: Settings, log: Logger): Promise<Services> {
  await requireGit();
  const state = openMigrated(directory, log);
  const jobs = new Jobs(settings.memoryGuard, log);
  const events: Events = new EventEmitter();
  const masters = await Masters.open({
    directory,
    settings,
    state,
    log,
    indexer: (files) => parseInBatches(jobs, files),
    announce: (event) => events.emit('event', event),
  });
  const services: Services = {
    settings,
    state,
    masters,
    jobs,
    guard: new MemoryGuard(settings.memoryGuard, jobs, log),
    health: new Health(directory, masters, jobs, log),
    events,
    log,
    checkoutQueues: new KeyedQueue(),
    mergePreviews: resultCache(16),
    mergeStatuses: resultCache(2000),
    subsets: new SubsetCache(),
    copies: new Copies(directory),
    importSides: resultCache(8),
    abandonedPublishes: new LRUCache<string, true>({ max: 1000 }),
  };
  events.on('access', () => endLeasesWithoutRights(services));
  endLeasesWithoutRights(services);
  return services;
}

function resultCache<T extends object>(max: number): ResultCache<T> {
  // Without `ignoreFetchAbort`, whoever waits for a result would fail when newer ones push it out.
  return new LRUCache({ max, ignoreFetchAbort: true, fetchMethod: (_key, _stale, { context }) => context() });
}

export async function closeServices({ health, masters, jobs, copies, state }: Services): Promise<void> {
  await health.close();
  await masters.close();
  await jobs.close();
  copies.close();
  state.database.close();
}
