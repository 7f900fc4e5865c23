import type { Logger } from 'pino';
import { nameIn, removedRefOf } from './git/refs.ts';
import { listRemote, runRemoteGit } from './git/remote.ts';
import type { Versions } from './versions.ts';

const FIRST_DELAY = 500;
const LONGEST_DELAY = 60_000;
/** How often a remote that has everything is looked at again. */
const CHECK_EVERY = 5 * 60_000;
/** The most refs in one push. A command line on Windows holds 32,000 characters. */
const MOST_REFS = 100;

/** Keeps a git remote up to date with a master, in the background. Each round starts from what the remote lists. */
export class Mirror {
  readonly #versions: Versions;
  readonly #url: string;
  readonly #log: Logger;
  readonly #stopping = new AbortController();
  /** The commit of each ref that the remote was last known to have. */
  #held = new Map<string, string>();
  #isReachable = false;
  /** Whether the master has changed since the running round began. */
  #isOutdated = false;
  #delay = FIRST_DELAY;
  #timer: NodeJS.Timeout | undefined;
  #round: Promise<void> | undefined;

  constructor(versions: Versions, url: string, log: Logger) {
    this.#versions = versions;
    this.#url = url;
    this.#log = log;
  }

  /** The versions that the remote lacks, and the refs that it lacks besides. At least 1 while it cannot be asked. */
  get behind(): number {
    const { history } = this.#versions;
    const there = history.graph.ancestryOf(
      ...[...this.#held.values()].flatMap((each) => history.versionOf(each) ?? []),
    );
    const missing = this.#missing().map(([, version]) => version);
    const versions = history.count({ of: history.graph.ancestryOf(...missing), without: there });
    const refs = missing.filter((version) => history.graph.contains(there, version)).length;
    return Math.max(versions + refs, Number(!this.#isReachable));
  }

  /** Starts a round, now or after the one that runs. */
  sync(): void {
    clearTimeout(this.#timer);
    this.#isOutdated = this.#round !== undefined;
    if (this.#stopping.signal.aborted) return;
    this.#round ??= this.#attempt().then((delay) => {
      this.#round = undefined;
      this.#timer = setTimeout(() => this.sync(), this.#isOutdated ? 0 : delay).unref();
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    clearTimeout(this.#timer);
    await this.#round;
  }

  /** Runs one round, and returns how long to pause. A remote that holds other history is reported, and left as it is. */
  async #attempt(): Promise<number> {
    const [cause] = await this.#bringUpToDate().catch((error: Error) => [error.message]);
    this.#delay = cause === undefined ? FIRST_DELAY : Math.min(this.#delay * 2, LONGEST_DELAY);
    if (cause === undefined) return CHECK_EVERY;
    if (!this.#stopping.signal.aborted) this.#log.warn({ cause }, 'the remote is behind');
    return this.#delay;
  }

  /** Returns the remote's refusals. Removals go first, since a new ref may need the name of an old one. */
  async #bringUpToDate(): Promise<string[]> {
    this.#held = await listRemote(this.#versions.git.folder, this.#url, this.#stopping.signal).catch((error) => {
      this.#isReachable = false;
      throw error;
    });
    this.#isReachable = true;
    const kept = await this.#push(this.#removed().map((ref) => [ref, '']));
    const updates = this.#missing().map(
      ([ref, version]): RefAt => [ref, this.#versions.history.commitOf(version) ?? ''],
    );
    // Sorted, branches come before tags.
    return [...(await this.#push(updates.sort())), ...kept];
  }

  /** The branches and tags that the remote does not have as they are here, each with its version. */
  #missing(): [ref: string, version: number][] {
    const { refs, history } = this.#versions;
    return [...refs].filter(
      ([ref, version]) => !removedRefOf(ref) && this.#held.get(ref) !== history.commitOf(version),
    );
  }

  /** The remote's refs that were removed here. Only one that is at a version of this master is ever deleted. */
  #removed(): string[] {
    const { refs, history } = this.#versions;
    const removed = new Set([...refs.keys()].flatMap((ref) => removedRefOf(ref) ?? []));
    return [...removed].filter((ref) => {
      const [there, here] = [history.versionOf(this.#held.get(ref) ?? ''), refs.get(ref)];
      if (there === undefined || there === here) return false;
      return (
        here === undefined || !nameIn(ref, 'branch') || !history.graph.contains(history.graph.ancestryOf(here), there)
      );
    });
  }

  /**
   * Pushes refs, never by force, and returns the refusals. A host fails a whole push for one ref that it refuses, so a
   * failed push is halved. Tags that are left then wait for a newer round, so that many refused ones delay no version.
   */
  async #push(refs: RefAt[]): Promise<string[]> {
    if (refs.length === 0 || this.#stopping.signal.aborted) return [];
    if (refs.length <= MOST_REFS) {
      const args = ['push', '--progress', '--', this.#url, ...refs.map(([ref, commit]) => `${commit}:${ref}`)];
      try {
        await runRemoteGit(this.#versions.git.folder, args, this.#stopping.signal);
        for (const [ref, commit] of refs) commit ? this.#held.set(ref, commit) : this.#held.delete(ref);
        return [];
      } catch (error) {
        if (refs.length === 1) return [(error as Error).message];
      }
    }
    const half = Math.ceil(refs.length / 2);
    const refusals = await this.#push(refs.slice(0, half));
    const isOvertaken = this.#isOutdated && refs.slice(half).every(([ref]) => !nameIn(ref, 'branch'));
    return isOvertaken ? refusals : [...refusals, ...(await this.#push(refs.slice(half)))];
  }
}

/** A ref and its commit, which is empty for one that is to be deleted. */
type RefAt = [ref: string, commit: string];
