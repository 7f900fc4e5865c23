import type { Logger } from 'pino';
import {
  MAIN,
  type MasterInfo,
  parseVersionNumber,
  type ServerEvent,
  type Version,
  type VersionRef,
} from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { Branch, branchTitle, removedBranch } from './branch.ts';
import { caseFolded } from './case-folded.ts';
import type { SharedDirectory } from './directory.ts';
import { GitStore } from './git/store.ts';
import { BranchLock } from './lock.ts';
import { Mirror } from './mirror.ts';
import { summaryOf } from './record.ts';
import type { NamedRef } from './ref-names.ts';
import { remoteOf, type Settings } from './settings.ts';
import type { StoredEnvironment } from './state/environments.ts';
import type { State } from './state/state.ts';
import { advanceState, applyVersionToState, rewindState } from './version-effects.ts';
import { type Indexer, Versions } from './versions.ts';

export interface MasterDeps {
  directory: SharedDirectory;
  settings: Settings;
  state: State;
  indexer: Indexer;
  log: Logger;
  announce(event: ServerEvent): void;
}

/** A master as it is served: its versions, its branches, and its upkeep. */
export class Master {
  readonly name: string;
  readonly versions: Versions;
  readonly mirror: Mirror | undefined;
  readonly #deps: MasterDeps;
  readonly #log: Logger;
  readonly #branches = new Map<string, Branch>();
  #repacking: Promise<void> | undefined;

  private constructor(name: string, deps: MasterDeps) {
    const { directory, settings, state, indexer, log, announce } = deps;
    const folder = directory.repositoryOf(name);
    this.name = name;
    this.#deps = deps;
    this.#log = log.child({ master: name });
    this.versions = new Versions(new GitStore(folder), {
      indexer,
      onError: (error) => this.#logError(error),
      onCommitted: (record) => applyVersionToState(state, record),
      onIndexed: (record) =>
        announce({ type: 'version', master: name, branch: record.branch, version: summaryOf(record) }),
      onRefs: () => this.#syncWithRefs(),
    });
    const remote = remoteOf(settings, name);
    this.mirror = remote === undefined ? undefined : new Mirror(this.versions, remote, this.#log);
  }

  /** Opens a master, and finishes or clears away whatever the last server was doing when it ended. */
  static async open(name: string, deps: MasterDeps): Promise<Master> {
    const master = new Master(name, deps);
    const { versions } = master;
    try {
      await versions.git.clearLeftovers();
      await versions.catchUp();
      await advanceState(deps.state, name, versions);
      // A master restored from an older copy will give the lost versions' numbers to other contents.
      const { checkouts, proposals } = rewindState(deps.state, name, versions);
      if (checkouts > 0) master.#log.warn({ checkouts }, 'checkouts are of versions that git does not have');
      if (proposals > 0) master.#log.warn({ proposals }, 'proposals are open again: git does not have their versions');
    } catch (error) {
      await master.close();
      throw error;
    }
    return master;
  }

  /** The branches: `main` first, then by name. */
  get branches(): Branch[] {
    const rank = ({ name }: Branch) => Number(name !== MAIN);
    return [...this.#branches.values()].sort(
      (one, other) => rank(one) - rank(other) || one.name.localeCompare(other.name),
    );
  }

  /** The branches and the tags. */
  get namedRefs(): NamedRef[] {
    return (['branch', 'tag'] as const).flatMap((kind) =>
      this.versions.listRefs(kind).map((each) => ({ kind, ...each })),
    );
  }

  get info(): MasterInfo {
    return { name: this.name, head: this.version(), lock: this.branch().lock.state };
  }

  findBranch(name: string): Branch | undefined {
    return this.#branches.get(name) ?? this.branches.find((each) => caseFolded(each.name) === caseFolded(name));
  }

  branch(name = MAIN): Branch {
    const branch = this.findBranch(name);
    if (branch) return branch;
    const names = this.branches.map((each) => each.name).join(', ');
    throw new MudError(
      'not-found/unknown-branch',
      `${this.name} has no branch ${name}.`,
      `Name one of these: ${names}.`,
      { branch: name },
    );
  }

  /** Finds a version by its number, or by the name of a tag, of a branch, or else of the environment that has it. */
  version(ref: VersionRef = MAIN): Version {
    const number = parseVersionNumber(ref);
    const version = this.versions.history.summaryOf(number ?? this.#versionNamed(String(ref)) ?? 0);
    if (version) return version;
    if (number === undefined)
      throw new MudError(
        'not-found/unknown-ref',
        `${this.name} has no version, tag or branch "${ref}".`,
        'Choose one from the history, the tags or the branches.',
        { ref },
      );
    const { newest } = this.versions.history;
    throw new MudError(
      'not-found/unknown-version',
      `${this.name} has no version ${number}.`,
      `The newest is ${newest}.`,
      { version: number, newest },
    );
  }

  /** The version that is marked as deployed in an environment. Throws if none is, or if this master does not have it. */
  deployedIn({ id, name }: StoredEnvironment): number {
    const { environments } = this.#deps.state;
    const [deployed] = environments.deploymentsOf(id, 1);
    if (!deployed)
      throw new MudError(
        'input/nothing-deployed',
        `No version is marked as deployed in ${name}.`,
        'Mark the version that it has.',
        { environment: name },
      );
    const { version } = deployed;
    if (this.versions.history.commitOf(version) === environments.markedCommitOf(id)) return version;
    throw new MudError(
      'input/deployed-version-differs',
      `The version ${version} that is deployed in ${name} is not the master's version ${version}. The master may have been restored from a backup.`,
      'Export a whole version, deploy it, and mark that.',
      { environment: name, version },
    );
  }

  findRef(name: string): NamedRef | undefined {
    const refs = this.namedRefs;
    return refs.find((each) => each.name === name) ?? refs.find((each) => caseFolded(each.name) === caseFolded(name));
  }

  async close(): Promise<void> {
    await Promise.all([this.#repacking, this.mirror?.stop()]);
    await this.versions.close();
    for (const { lock } of this.#branches.values()) lock.close();
  }

  #versionNamed(name: string): number | undefined {
    const ref = this.findRef(name);
    const environment = ref ? undefined : this.#deps.state.environments.find(this.name, name);
    return environment ? this.deployedIn(environment) : ref?.version;
  }

  #syncWithRefs(): void {
    const names = new Set(this.versions.listRefs('branch').map(({ name }) => name));
    for (const name of names) if (!this.#branches.has(name)) this.#branches.set(name, this.#openBranch(name));
    for (const [name, { lock }] of this.#branches) {
      if (names.has(name)) continue;
      this.#branches.delete(name);
      lock.refuseAll(removedBranch(name));
      lock.break();
    }
    this.mirror?.sync();
  }

  #openBranch(branch: string): Branch {
    const { directory, settings, state, announce } = this.#deps;
    const lock = new BranchLock({
      title: branchTitle(this.name, branch),
      master: this.name,
      branch,
      path: directory.lockFileOf(this.name, branch),
      holders: state.holders,
      leaseTime: settings.leaseMinutes * 60_000,
      onChange: (current) => announce({ type: 'lock', master: this.name, branch, lock: current }),
      onError: (error) => this.#logError(error),
    });
    return new Branch(this.name, branch, this.versions, lock, () => this.#repackIfDue());
  }

  #logError(err: unknown): void {
    this.#log.error({ err }, 'a step failed, and the work went on without it');
  }

  #repackIfDue(): void {
    this.#repacking ??= (async () => {
      if (this.versions.git.needsRepack) await this.versions.repack();
    })()
      .catch((err: unknown) => this.#log.warn({ err }, 'the repack is put off'))
      .finally(() => {
        this.#repacking = undefined;
      });
  }
}
