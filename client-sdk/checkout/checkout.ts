import { join } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import type { Change, Choice, Finding, Patch, Withheld } from '../../merge-engine/index.ts';
import type { MudClient } from '../client/client.ts';
import { hasCode } from '../folder/disk.ts';
import type { Output } from '../protocol/operations/table.ts';
import { markBusy } from './busy.ts';
import { type CheckoutOptions, createCheckout } from './create.ts';
import { recoverLostPublish } from './pending-publish.ts';
import { applyPlan, loadLocalWork } from './replace-edits.ts';
import { finishRewrite } from './rewrite.ts';
import { scan } from './scan.ts';
import { type ShownConflict, ShownConflicts } from './shown-conflicts.ts';
import { findCheckout, type State, Store } from './store.ts';
import { type Outcome, submit, type WorkOptions } from './submit.ts';
import { type Discarded, type DiscardOptions, discard, restore, type Undone } from './undo.ts';

export interface Status extends Pick<State, 'master' | 'branch' | 'projects' | 'version'> {
  changes: Change[];
  /** The changes that are the developer's own connection settings, which a publish leaves out. */
  withheld?: Withheld[];
  /** The conflicts that were open when the server last reported to this checkout. */
  conflicts?: ShownConflict[];
  /** Set if the folder's edits are no longer those that the pending merge's conflicts and decisions are about. */
  areConflictsOutdated?: true;
  /** Set while a publish has had no answer, so that some of `changes` may be in the master already. */
  isPublishUnanswered?: true;
  /** The consistency problems that the changes bring into the subset. Present only with `check`. */
  findings?: Finding[];
}

export interface PublishOptions extends WorkOptions {
  message: string;
  /** How many seconds to wait for the lock. */
  wait?: number | undefined;
}

export interface MergeOptions extends WorkOptions {
  /** Reports the result without taking the lock. */
  dryRun?: boolean | undefined;
  wait?: number | undefined;
}

/** A developer's working folder. Each method imports only the code that it needs, so that `mud` starts quickly. */
export class Checkout {
  readonly folder: string;
  readonly #shownConflicts: ShownConflicts;
  #client: MudClient | ((url: string) => Promise<MudClient>) | undefined;

  private constructor(folder: string, client?: MudClient | ((url: string) => Promise<MudClient>)) {
    this.folder = folder;
    this.#shownConflicts = new ShownConflicts(join(folder, '.mud', 'conflicts.json'));
    this.#client = client;
  }

  static async create(client: MudClient, folder: string, options: CheckoutOptions = {}): Promise<Checkout> {
    return new Checkout(await createCheckout(client, folder, options), client);
  }

  /**
   * Makes a new checkout with the edits of another, which the server need not know, and which stays as it is. The
   * outcome is that of the refresh which merges them: conflicts are decided as after any other.
   */
  static async createFrom(
    client: MudClient,
    folder: string,
    old: Checkout,
    options: CheckoutOptions = {},
  ): Promise<{ checkout: Checkout; outcome: Outcome; otherChangeCount: number }> {
    const { carryEdits, namesInMaster, notCarried } = await import('./carry-edits.ts');
    const { master, branch, projects } = old.info;
    // Whatever is wrong with the old one is told before there is a new one.
    await old.status();
    const checkout = await Checkout.create(client, folder, {
      ...options,
      master: options.master ?? master,
      branch: options.branch ?? branch,
      projects: options.projects ?? projects ?? undefined,
    });
    const { includable, otherChangeCount } = await old.#exclusively((from) =>
      checkout.#locked(async (to) => carryEdits(from, to)),
    );
    const outcome = await checkout.refresh().catch(async (error: unknown) => {
      if (!hasCode(error, 'outside-subset')) throw error;
      const { master, branch: at } = checkout.info;
      const include = await namesInMaster(client, { master, at }, includable);
      return checkout.refresh({ include }).catch((again: unknown) => {
        throw hasCode(again, 'outside-subset') ? notCarried(again as MudError, checkout.folder) : again;
      });
    });
    return { checkout, outcome, otherChangeCount };
  }

  /** Opens the checkout that contains a folder. Only `status`, `restore`, `patch` and `apply` work without `client`. */
  static open(folder: string, client?: MudClient | ((url: string) => Promise<MudClient>)): Checkout {
    const root = findCheckout(folder);
    if (root) return new Checkout(root, client);
    throw new MudError('input/not-a-checkout', `${folder} is not in a checkout.`, 'Name a folder that is one.', {
      folder,
    });
  }

  get info(): Pick<State, 'id' | 'url' | 'master' | 'branch' | 'projects' | 'version'> & { files: number } {
    const { id, url, master, branch, projects, version, files } = Store.open(this.folder).state;
    return { id, url, master, branch, projects, version, files: Object.keys(files).length };
  }

  client(): Promise<MudClient> {
    return this.#clientFor(() => this.info.url);
  }

  async #clientFor(url: () => string): Promise<MudClient> {
    if (typeof this.#client === 'function') this.#client = await this.#client(url());
    if (this.#client) return this.#client;
    throw new MudError(
      'unauthenticated/no-client',
      'This checkout was opened without a client.',
      'Pass one to Checkout.open.',
    );
  }

  async status({ check = false } = {}): Promise<Status> {
    const read = async (store: Store) => {
      const { master, branch, projects, version } = store.state;
      const edits = scan(store);
      const work = edits.size > 0 ? await loadLocalWork(store, edits) : undefined;
      return {
        master,
        branch,
        projects,
        version,
        changes: work?.changes() ?? [],
        withheld: work?.withheld() ?? [],
        conflicts: this.#shownConflicts.open,
        ...((await this.#shownConflicts.areOutdatedBy(edits)) && { areConflictsOutdated: true as const }),
        ...(store.state.sending && { isPublishUnanswered: true as const }),
        ...(check && { findings: work?.findings() ?? [] }),
      };
    };
    const store = Store.open(this.folder);
    if (store.state.steps) return this.#exclusively(read);
    return read(store)
      .finally(() => store.pack.close())
      .catch((error: unknown) => (store.pack.isDamaged ? this.#exclusively(read) : Promise.reject(error)));
  }

  /** Locks the master, merges, checks and reports. The lock is kept until `publish` or `abort`. */
  merge({ dryRun, wait, ...options }: MergeOptions = {}): Promise<Outcome> {
    return this.#submit(dryRun ? { kind: 'preview' } : { kind: 'merge', wait }, options);
  }

  /** Publishes the folder as it is now, then brings it up to date. Conflicts are part of the outcome, not an error. */
  publish({ message, wait, ...options }: PublishOptions): Promise<Outcome> {
    return this.#submit({ kind: 'publish', message, wait }, options);
  }

  /** Proposes the local changes for review, replacing this checkout's earlier proposal. The folder is not changed. */
  propose({ message, ...options }: Omit<PublishOptions, 'wait'>): Promise<Outcome> {
    return this.#submit({ kind: 'propose', message }, options);
  }

  /** Merges the master into the folder, and keeps the local work. `include` names objects to add to the subset. */
  refresh({ include }: { include?: string[] } = {}): Promise<Outcome> {
    return this.#submit({ kind: 'refresh', include }, {});
  }

  async conflicts(): Promise<Output<'listConflicts'>> {
    return this.#shownConflicts.remember(await (await this.client()).call('listConflicts', { checkout: this.info.id }));
  }

  /**
   * Decides conflicts, and returns the remaining ones with any that the decisions cause. A decision without a
   * fingerprint applies to the conflict as this checkout last received it.
   */
  async resolve(decisions: { id: string; fingerprint?: string; choice: Choice }[]): Promise<Output<'decide'>> {
    const input = { checkout: this.info.id, decisions: this.#shownConflicts.withFingerprints(decisions) };
    return this.#shownConflicts.remember(await (await this.client()).call('decide', input));
  }

  /** Drops the pending merge and the lock, and keeps the edits. */
  async abort(): Promise<Output<'abortMerge'>> {
    const aborted = await (await this.client()).call('abortMerge', { checkout: this.info.id });
    this.#shownConflicts.forget();
    return aborted;
  }

  /** Settles an unanswered publish. Returns its version, null if it made none, or undefined if there is none. */
  settlePublish(): Promise<number | null | undefined> {
    return this.#exclusively((store) => this.#settle(store));
  }

  /** Undoes the local edits to one object. It needs no server, but first tries to settle an unanswered publish. */
  restore(name: string): Promise<Undone> {
    return this.#exclusively((store) => restore(store, name, () => this.#settle(store)));
  }

  /** Returns the local edits as a XUDML patch. */
  patch({ withPasswords }: { withPasswords?: boolean | undefined } = {}): Promise<Patch> {
    return this.#exclusively(async (store) => (await loadLocalWork(store, scan(store))).patch(withPasswords));
  }

  /** Applies a XUDML patch to the folder, as local edits. `name` is the patch's name in messages. */
  apply(
    patch: Uint8Array,
    { name = 'The patch', dryRun }: { name?: string; dryRun?: boolean | undefined } = {},
  ): Promise<Undone & { findings: Finding[] }> {
    return this.#exclusively((store) =>
      applyPlan(store, (work) => ({ ...work.apply(patch, name), ...(dryRun && { files: new Map() }) })),
    );
  }

  /** Discards all local edits, the pending merge and the lock. */
  async discard(options: DiscardOptions = {}): Promise<Discarded> {
    const client = await this.client();
    return this.#exclusively((store) => discard(client, store, options, this.#shownConflicts));
  }

  async #settle(store: Store): Promise<number | null | undefined> {
    const version = await recoverLostPublish(await this.client(), store);
    if (version) this.#shownConflicts.forget();
    return version;
  }

  #submit(action: Parameters<typeof submit>[2], options: WorkOptions): Promise<Outcome> {
    return this.#exclusively(async (store) =>
      submit(await this.#clientFor(() => store.state.url), store, action, options, this.#shownConflicts),
    );
  }

  /** Runs `work` with the checkout locked, after finishing any interrupted update. A damaged original is fetched. */
  async #exclusively<T>(work: (store: Store) => Promise<T>): Promise<T> {
    let used: Store | undefined;
    const attempt = (store: Store) => {
      used = store;
      if (store.state.steps) finishRewrite(store);
      return work(store);
    };
    try {
      return await this.#locked(attempt);
    } catch (error) {
      if (!used?.pack.isDamaged) throw error;
      const { repairOriginals } = await import('./repair.ts');
      await this.#locked((store) => repairOriginals(store, () => this.client()));
      // Whatever the first attempt did is safe to repeat, as it is after a crash.
      return this.#locked(attempt);
    }
  }

  async #locked<T>(work: (store: Store) => Promise<T>): Promise<T> {
    const busy = markBusy(this.folder);
    let store: Store | undefined;
    try {
      store = Store.open(this.folder);
      store.beforeSave = busy.confirm;
      return await work(store);
    } finally {
      store?.pack.close();
      busy.release();
    }
  }
}
