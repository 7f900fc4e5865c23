import type { EventEmitter } from 'node:events';
import type { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { z } from 'zod';
import type {
  Files,
  MergeStatus,
  OPERATIONS,
  OperationName,
  OutgoingFiles,
  Output,
  Report,
  ServerEvent,
  User,
} from '../../client-sdk/index.ts';
import type { AffectedColumns, ImportSides, NoOpEdit } from '../../merge-engine/index.ts';
import type { Jobs } from '../jobs/jobs.ts';
import type { KeyedQueue } from '../keyed-queue.ts';
import type { Copies } from '../storage/copies.ts';
import type { Masters } from '../storage/masters.ts';
import type { Settings } from '../storage/settings.ts';
import type { State } from '../storage/state/state.ts';
import type { Identity } from '../storage/state/tokens.ts';
import type { SubsetCache } from './developing/subset-cache.ts';
import type { Health } from './health.ts';
import type { MemoryGuard } from './memory-guard.ts';

/** The server's events. `access` says that what someone may use has changed. `ping` asks to test a webhook. */
export type Events = EventEmitter<{ event: [ServerEvent]; access: []; ping: [master: string, webhook: number] }>;

/** What would come of a proposal on its branch. It has no report if the merge is refused. */
export interface MergePreview {
  status: MergeStatus;
  report?: Report;
  affected?: AffectedColumns[] | undefined;
  noOpEdits?: NoOpEdit[] | undefined;
}

/** A cache whose `fetch` is given, as its context, the function that works out a missing result. */
export type ResultCache<T extends object> = LRUCache<string, T, () => Promise<T>>;

/** The parts of a running server. */
export interface Services {
  settings: Settings;
  state: State;
  masters: Masters;
  jobs: Jobs;
  guard: MemoryGuard;
  health: Health;
  events: Events;
  log: Logger;
  /** A queue for each checkout, so that it does one thing at a time. */
  checkoutQueues: KeyedQueue;
  /** The results of merging proposals. Statuses are small, so they are kept long after their previews are evicted. */
  mergePreviews: ResultCache<MergePreview>;
  mergeStatuses: ResultCache<Pick<MergePreview, 'status' | 'noOpEdits'>>;
  subsets: SubsetCache;
  copies: Copies;
  /** The sides of the imports that are being previewed. Making them takes far longer than merging them. */
  importSides: ResultCache<ImportSides>;
  /** The ids of the publish requests that were reported as not made. One that still arrives is refused. */
  abandonedPublishes: LRUCache<string, true>;
}

/** One request, by a user whose role has been found enough for its route. */
export interface Context extends Services {
  user: User;
  identity: Identity;
  /** The files that came with the request. */
  files: Files;
  /** Aborted when the client has gone. */
  signal: AbortSignal;
  audit(action: string, detail: string): void;
}

type Reply<Name extends OperationName> = (typeof OPERATIONS)[Name] extends { files: 'out' | 'both' }
  ? { message: Output<Name>; files: OutgoingFiles }
  : Output<Name>;

/** The function that performs an operation, given its validated input. */
export type Handler<Name extends OperationName> = (
  input: z.output<(typeof OPERATIONS)[Name]['input']>,
  context: Context,
) => Reply<Name> | Promise<Reply<Name>>;

/** The handlers of some operations, by name. */
export type Handlers = { [Name in OperationName]?: Handler<Name> };

/** How long a publisher queues for the lock, in seconds, unless they say. */
export const DEFAULT_LOCK_WAIT = 60;
