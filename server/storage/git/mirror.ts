import type { Logger } from 'pino';
import { removedRefOf } from './refs.ts';
import { runRemoteGit } from './remote.ts';

const FIRST_DELAY = 500;
const LONGEST_DELAY = 60_000;

/** What a remote is to hold. */
interface MirrorTarget {
  /** The newest version. */
  version: number;
  /** The commit of each ref. */
  refs: ReadonlyMap<string, string>;
  isVersion(commit: string): boolean;
}

/** Keeps a git remote up to date with a master. It pushes in the background, and retries until it succeeds. */
export class Mirror {
  /** The newest version that the remote is known to have. */
  pushed = 0;
  readonly #folder: string;
  readonly #url: string;
  readonly #log: Logger;
  readonly #stopping = new AbortController();
  /** The refs that the remote has been brought in line with. */
  readonly #pushedRefs = new Map<string, string>();
  #target: MirrorTarget | undefined;
  #delay = FIRST_DELAY;
  #timer: NodeJS.Timeout | undefined;
  #pushing: Promise<void> | undefined;

  constructor(folder: string, url: string, log: Logger) {
    this.#folder = folder;
    this.#url = url;
    this.#log = log;
  }

  setTarget(target: MirrorTarget): void {
    this.#target = target;
    this.#start();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    clearTimeout(this.#timer);
    await this.#pushing;
  }

  #start(): void {
    clearTimeout(this.#timer);
    if (this.#stopping.signal.aborted || !this.#target) return;
    this.#pushing ??= this.#attemptPush(this.#target).then((delay) => {
      this.#pushing = undefined;
      this.#timer = setTimeout(() => this.#start(), delay).unref();
    });
  }

  /** Pushes once, and returns how long to pause. A remote that holds other history is reported, and left as it is. */
  async #attemptPush(target: MirrorTarget): Promise<number> {
    const { version } = target;
    try {
      await this.#push(target);
      if (this.#target === target) this.#target = undefined;
      this.pushed = version;
      this.#delay = FIRST_DELAY;
      return 0;
    } catch (error) {
      if (!this.#stopping.signal.aborted)
        this.#log.warn({ version, cause: (error as Error).message }, 'the remote is behind');
      this.#delay = Math.min(this.#delay * 2, LONGEST_DELAY);
      return this.#delay;
    }
  }

  /** Pushes the changed refs, never by force. A remote that refuses to remove a ref still gets the new versions. */
  async #push(target: MirrorTarget): Promise<void> {
    const { refs } = target;
    const changed = [...refs].filter(([ref, commit]) => this.#pushedRefs.get(ref) !== commit);
    const tombstoned = changed.flatMap(([ref]) => removedRefOf(ref) ?? []);
    const gone = [...this.#pushedRefs.keys()].filter((ref) => !refs.has(ref));
    const [removal] = await Promise.allSettled([this.#remove([...tombstoned, ...gone], target)]);
    await this.#send(changed.flatMap(([ref, commit]) => (removedRefOf(ref) ? [] : `${commit}:${ref}`)));
    if (removal.status === 'rejected') throw removal.reason;
    this.#pushedRefs.clear();
    for (const [ref, commit] of refs) this.#pushedRefs.set(ref, commit);
  }

  /** Deletes from the remote the refs that were removed here, but only those at a version that is kept here. */
  async #remove(removed: string[], { refs, isVersion }: MirrorTarget): Promise<void> {
    if (removed.length === 0) return;
    const listing = await this.#git(['ls-remote', '--heads', '--tags', '--refs', '--', this.#url]);
    const stale = [...listing.matchAll(/^(\w+)\t(\S+)$/gm)].filter(
      ([, commit = '', ref = '']) => removed.includes(ref) && refs.get(ref) !== commit && isVersion(commit),
    );
    await this.#send(stale.map(([, , ref]) => `:${ref}`));
  }

  async #send(refspecs: string[]): Promise<void> {
    if (refspecs.length > 0) await this.#git(['push', '--progress', '--', this.#url, ...refspecs]);
  }

  #git(args: string[]): Promise<string> {
    return runRemoteGit(this.#folder, args, this.#stopping.signal);
  }
}
