import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN, ONLY_MASTER, type RemovedMaster, remove, syncFolder, trace } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { LockWait } from './branch.ts';
import { isCorruption } from './database.ts';
import { diskFull, isDiskFull } from './failures.ts';
import { GitStore } from './git/store.ts';
import { deleteIndex, syncIndex } from './index/index-file.ts';
import type { LockHandle } from './lock.ts';
import { Master, type MasterDeps } from './master.ts';
import {
  finishRemoval,
  missingMastersIn,
  removedMasterOf,
  removedMastersIn,
  removeMaster,
  restoreMaster,
} from './removed-masters.ts';
import { Versions } from './versions.ts';

const CATCH_UP_EVERY = 10_000;

/** The masters of a shared directory. One that cannot be opened answers with the reason, and the others are served. */
export class Masters {
  readonly #deps: MasterDeps;
  readonly #masters = new Map<string, Master | Error>();
  /** The lower-case names of the masters that are being imported, removed or restored. */
  readonly #reservedNames = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #catchingUp: Promise<void> | undefined;

  private constructor(deps: MasterDeps) {
    this.#deps = deps;
  }

  static async open(deps: MasterDeps): Promise<Masters> {
    const { directory } = deps;
    const masters = new Masters(deps);
    remove(directory.importsFolder);
    for (const name of directory.masterNames()) finishRemoval(name, deps);
    for (const name of directory.masterNames()) await masters.#open(name);
    // Requests catch up too, but the remote and the webhooks must not wait for one.
    masters.#timer = setInterval(() => void masters.catchUp(), CATCH_UP_EVERY).unref();
    return masters;
  }

  get served(): Master[] {
    return [...this.#masters.values()].filter((master) => master instanceof Master);
  }

  get removed(): RemovedMaster[] {
    return removedMastersIn(this.#deps.directory);
  }

  get missing(): string[] {
    return missingMastersIn(this.#deps.directory, this.#deps.state);
  }

  get isHealthy(): boolean {
    return this.served.length === this.#masters.size;
  }

  /** Whether a full disk has kept a master from being opened, or its index from taking a version. */
  get isHeldUp(): boolean {
    return [...this.#masters.values()].some(isHeldUp);
  }

  /** Tries again what a full disk has held up. It never fails. */
  catchUp(): Promise<void> {
    this.#catchingUp ??= this.#catchUp().finally(() => {
      this.#catchingUp = undefined;
    });
    return this.#catchingUp;
  }

  get(name: string): Master {
    const names = [...this.#masters.keys()];
    const key = name === ONLY_MASTER && names.length === 1 ? names[0] : this.#storedName(name);
    const master = this.#masters.get(key ?? '');
    if (master instanceof Error) throw master;
    if (master?.versions.unindexed)
      throw diskFull(
        `Version ${master.versions.unindexed} is safe, and cannot be read yet: the server's disk is full.`,
      );
    if (master) return master;
    const removed = removedMasterOf(name) ?? this.#findRemoved(name);
    if (removed) throw masterRemoved(removed.name, removed.id);
    if (names.length === 0)
      throw new MudError('not-found/no-master', 'The server has no master yet.', 'An administrator can import one.');
    const cause = name === ONLY_MASTER ? 'The server has several masters.' : `There is no master ${name}.`;
    throw new MudError('not-found/unknown-master', cause, `Choose one of these: ${names.join(', ')}.`, {
      name,
      masters: names,
    });
  }

  /** Adds a master, whose versions `fill` makes in a staging folder. It appears in one rename, or not at all. */
  async add(name: string, fill: (versions: Versions) => Promise<void>): Promise<Master> {
    const { directory, indexer, announce } = this.#deps;
    const key = name.toLowerCase();
    this.#refuseTaken(name, 'Choose another name.');
    this.#reservedNames.add(key);
    const staging = join(directory.importsFolder, randomUUID());
    try {
      mkdirSync(staging, { recursive: true });
      const onError = (error: unknown) => {
        throw error;
      };
      const hooks = { indexer, onError, onCommitted() {}, onIndexed() {}, onRefs() {} };
      const versions = new Versions(GitStore.create(staging), hooks, 'staging');
      await fill(versions).finally(() => versions.close());
      await syncIndex(staging);
      trace.publish('server: import written');
      renameSync(staging, directory.repositoryOf(name));
      syncFolder(directory.path);
      const master = await Master.open(name, this.#deps);
      this.#masters.set(name, master);
      announce({ type: 'version', master: name, branch: MAIN, version: master.version() });
      return master;
    } finally {
      remove(staging);
      this.#reservedNames.delete(key);
    }
  }

  /** Removes a master, even one that cannot be opened. `closeFiles` ends whatever else has its files open. */
  async remove(
    given: string,
    { user, seconds, signal }: { user: string; seconds: number; signal: AbortSignal },
    closeFiles: () => Promise<void>,
  ): Promise<RemovedMaster> {
    await this.#catchingUp;
    const name = this.#storedName(given) ?? this.get(given).name;
    const master = this.#masters.get(name);
    if (master instanceof Master) await drainLocks(master, user, { seconds, signal });
    this.#masters.delete(name);
    this.#reservedNames.add(name.toLowerCase());
    try {
      if (master instanceof Master) await master.close();
      await closeFiles();
      return removeMaster(name, this.#deps);
    } catch (error) {
      this.#masters.set(name, error as Error);
      throw error;
    } finally {
      this.#reservedNames.delete(name.toLowerCase());
    }
  }

  async restore(given: string): Promise<Master> {
    const removed = this.#findRemoved(given);
    if (!removed)
      throw new MudError(
        'not-found/unknown-removed-master',
        `There is no removed master ${given}.`,
        'Choose one from the list of masters.',
        { name: given },
      );
    const { name } = removed;
    this.#refuseTaken(name, `Remove that one, then restore ${removed.id}.`);
    restoreMaster(removed, this.#deps);
    this.#reservedNames.add(name.toLowerCase());
    await this.#open(name);
    this.#reservedNames.delete(name.toLowerCase());
    const master = this.get(name);
    this.#deps.announce({ type: 'lock', master: name, branch: MAIN, lock: master.info.lock });
    return master;
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.#catchingUp;
    await Promise.all(this.served.map((master) => master.close()));
  }

  async #catchUp(): Promise<void> {
    for (const [name, master] of [...this.#masters].filter(([, each]) => isHeldUp(each)))
      await (master instanceof Master ? master.versions.catchUp().catch(() => {}) : this.#open(name));
  }

  async #open(name: string): Promise<void> {
    const { directory, log } = this.#deps;
    const withNewIndex = (err: unknown) => {
      if (!isCorruption(err)) throw err;
      log.warn({ master: name, err }, 'the index is damaged, and is built anew');
      deleteIndex(directory.repositoryOf(name));
      return Master.open(name, this.#deps);
    };
    const master = await Master.open(name, this.#deps)
      .catch(withNewIndex)
      .catch((err: Error) => {
        if (!this.#masters.has(name)) log.error({ master: name, err }, 'the master cannot be opened');
        return err;
      });
    this.#masters.set(name, master);
  }

  #refuseTaken(name: string, hint: string): void {
    if (this.#storedName(name) !== undefined || this.#reservedNames.has(name.toLowerCase()))
      throw new MudError('input/master-exists', `There is already a master ${name}.`, hint, { name });
  }

  #findRemoved(given: string): RemovedMaster | undefined {
    return this.removed.find(({ id, name }) => id === given || name.toLowerCase() === given.toLowerCase());
  }

  #storedName(name: string): string | undefined {
    return [...this.#masters.keys()].find((each) => each.toLowerCase() === name.toLowerCase());
  }
}

function isHeldUp(master: Master | Error): boolean {
  return master instanceof Master ? master.versions.unindexed !== undefined : isDiskFull(master);
}

/** Waits for the work under way on every branch, and lets no more begin. If one stays locked, nothing changes. */
async function drainLocks(master: Master, user: string, { seconds, signal }: LockWait): Promise<void> {
  const handles: LockHandle[] = [];
  try {
    for (const { lock } of master.branches)
      handles.push(await lock.acquire({ user, purpose: 'maintenance' }, seconds, signal));
    for (const { lock } of master.branches) lock.refuseAll(masterRemoved(master.name));
  } finally {
    for (const handle of handles) handle.end('release');
  }
}

function masterRemoved(name: string, id = name): MudError {
  return new MudError(
    'not-found/master-removed',
    `The master ${name} has been removed.`,
    'An administrator can restore it. Your work is safe.',
    { name, id },
  );
}
