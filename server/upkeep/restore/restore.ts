/** Restores what a shared directory has lost. All is built aside first, and what it replaces is kept. */
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readIfPresent, remove, rename, replaceFile, syncFolder, trace } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { damageIn } from '../../storage/database.ts';
import { SharedDirectory } from '../../storage/directory.ts';
import { requireGit } from '../../storage/git/commands.ts';
import { GitStore } from '../../storage/git/store.ts';
import { deleteIndex, indexFileIn } from '../../storage/index/index-file.ts';
import { removedMasterOf } from '../../storage/removed-masters.ts';
import { remoteOf, type Settings } from '../../storage/settings.ts';
import { FORMAT } from '../../storage/state/schema.ts';
import { raiseFormat, State } from '../../storage/state/state.ts';
import { copyIndex, copyMaster, copyState, refuseInside } from '../backup.ts';
import { catchUpWithGit, whileStopped } from '../offline.ts';
import { masterProblem, missingMasterProblem, type Problem, readState, settingsDamageIn } from '../problems.ts';
import { keepLaterRights, type LaterRights } from './later-rights.ts';
import { LaterVersions } from './later-versions.ts';
import { type MasterMatch, matchMasters } from './match-masters.ts';

interface RestoredMaster {
  name: string;
  versions: number;
  /** How many of the versions are not from the backup, but from the replaced repository or the remote. */
  later: number;
  /** The versions that the replaced repository's index has, and that could not be had. */
  lost: number[];
  /** The branches and tags that the replaced repository or the remote has at another version. */
  misplaced: string[];
}

export interface Restoration {
  /** What is known of the rights after the backup. Undefined if the database was sound, and is kept. */
  database: LaterRights | undefined;
  masters: RestoredMaster[];
  /** The masters that were sound, and are kept. */
  kept: string[];
  /** The other files that were written anew. */
  files: string[];
  /** The folder that holds what was replaced. */
  replaced: string | undefined;
  problems: Problem[];
}

interface RestoreOptions {
  /** Takes the backup's database even if the directory's is sound. */
  database?: boolean | undefined;
}

export async function restore(from: string, path: string, options: RestoreOptions = {}): Promise<Restoration> {
  const [backup, directory] = [SharedDirectory.open(from), SharedDirectory.find(path)];
  refuseInside(backup, path);
  await requireGit();
  const into = (target: SharedDirectory) => whileStopped(target, () => new Restore(backup, target).run(options));
  return directory ? into(directory) : SharedDirectory.create(path, into);
}

class Restore {
  readonly #backup: SharedDirectory;
  readonly #directory: SharedDirectory;
  readonly #staging: string;
  readonly #aside: string;
  readonly #problems: Problem[] = [];

  constructor(backup: SharedDirectory, directory: SharedDirectory) {
    this.#backup = backup;
    this.#directory = directory;
    this.#staging = join(directory.path, 'restoring');
    this.#aside = join(directory.path, `replaced-${new Date().toISOString().replace(/[-:]/g, '')}`);
  }

  async run({ database: isForced }: RestoreOptions): Promise<Restoration> {
    const directory = this.#directory;
    const { matches, others } = await matchMasters(this.#backup, directory);
    for (const { name, damage } of others)
      if (damage) this.#problems.push(masterProblem(name, `it is damaged, and is not in this backup. ${damage}`));
    const hasSettings = existsSync(directory.settingsFile) && !settingsDamageIn(directory);
    const needsDatabase = isForced || (await readState(directory.stateFile, (_, damage) => damage)) !== undefined;
    remove(this.#staging);
    mkdirSync(this.#staging);
    try {
      const database = needsDatabase ? await this.#stageDatabase(matches) : undefined;
      const settings = hasSettings ? directory.settings() : this.#stageSettings();
      const masters: RestoredMaster[] = [];
      for (const match of matches) if (match.isNeeded) masters.push(...(await this.#stageMaster(match, settings)));
      trace.publish('restore: staged');
      const files = [...(hasSettings ? [] : ['settings.json']), ...(directory.format > 0 ? [] : ['mud.json'])];
      this.#install(database !== undefined);
      files.push(...this.#deleteDamagedIndexes());
      const missing = await catchUpWithGit(directory);
      this.#problems.push(...missing.map(missingMasterProblem));
      const kept = [...matches.filter(({ isNeeded }) => !isNeeded), ...others.filter(({ damage }) => !damage)];
      const replaced = existsSync(this.#aside) ? this.#aside : undefined;
      return { database, masters, kept: kept.map(({ name }) => name), files, replaced, problems: this.#problems };
    } finally {
      remove(this.#staging);
    }
  }

  #staged(path: string): string {
    return join(this.#staging, basename(path));
  }

  async #stageDatabase(matches: MasterMatch[]): Promise<LaterRights> {
    const path = this.#staged(this.#directory.stateFile);
    const { damage } = await copyState(this.#backup, path);
    if (damage)
      throw new MudError(
        'input/backup-lacks-database',
        `This backup has no database to restore: ${damage}`,
        'Nothing was changed. Restore an earlier backup, and then this one for its newer masters.',
        { path: this.#backup.path },
      );
    const state = State.open(path);
    try {
      raiseFormat(state.database);
      // In two steps, since one master may have taken another's name.
      for (const { saved, name } of matches) state.renameMaster(saved, `/${name}`);
      for (const { name } of matches) state.renameMaster(`/${name}`, name);
      state.holders.clear();
      const rights = await readState(this.#directory.stateFile, (later) => keepLaterRights(state, later));
      state.audit.add({
        user: null,
        action: 'restore',
        detail: `the database, from ${this.#backup.path}`,
        address: 'the server',
      });
      return rights;
    } finally {
      state.database.close();
    }
  }

  #stageSettings(): Settings {
    const settings = this.#backup.settings();
    replaceFile(this.#staged(this.#directory.settingsFile), readIfPresent(this.#backup.settingsFile) ?? '{}\n');
    return settings;
  }

  async #stageMaster({ saved, name }: MasterMatch, settings: Settings): Promise<RestoredMaster[]> {
    const [from, present] = [this.#backup.repositoryOf(saved), this.#directory.repositoryOf(name)];
    const copy = new GitStore(this.#staged(present));
    await copyIndex(from, copy.folder);
    const { versions: inBackup, problems } = await copyMaster(saved, from, copy.folder);
    for (const { message } of problems)
      this.#problems.push({ message: `In the backup, ${message}`, hint: 'Restore an earlier backup.' });
    if (inBackup === 0) return [];
    const remote = removedMasterOf(name) ? undefined : remoteOf(settings, name);
    try {
      const later = new LaterVersions(copy);
      if (existsSync(present)) await later.takeFromDamaged(present);
      if (remote) await later.takeFromRemote(remote).catch((error: Error) => this.#noteUnreachable(name, error));
      const versions = (await copy.commits('all')).size;
      return [{ name, versions, later: versions - inBackup, ...(await later.losses()) }];
    } finally {
      await copy.close();
      await copy.clearLeftovers();
    }
  }

  #noteUnreachable(name: string, { message }: Error): void {
    this.#problems.push({
      message: `${name}: its remote may have later versions, and could not be read. ${message}`,
      hint: `To have those, reach it before anyone publishes. Then back this directory up, delete ${name}.git, and restore that backup.`,
    });
  }

  /** Moves what is staged into place. After a kill, what has not arrived is missing, and so is restored by a rerun. */
  #install(hasDatabase: boolean): void {
    const { path, stateFile } = this.#directory;
    if (hasDatabase || this.#directory.format === 0) this.#directory.writeFormat(FORMAT);
    if (hasDatabase) {
      // The database goes before its log, or a kill would leave one that has lost its last commits, and looks sound.
      for (const part of ['', '-wal', '-shm', '-journal']) this.#setAside(stateFile + part);
      // Without its holder in the database, a lock would pass for another program's, and never end.
      for (const name of readdirSync(path)) if (name.endsWith('.lck')) remove(join(path, name));
      trace.publish('restore: database set aside');
    }
    for (const name of readdirSync(this.#staging)) {
      this.#setAside(join(path, name));
      rename(join(this.#staging, name), join(path, name));
    }
    syncFolder(path);
  }

  #setAside(path: string): void {
    if (!existsSync(path)) return;
    mkdirSync(this.#aside, { recursive: true });
    rename(path, join(this.#aside, basename(path)));
    for (const folder of [this.#aside, this.#directory.path]) syncFolder(folder);
  }

  #deleteDamagedIndexes(): string[] {
    return this.#directory.masterNames().flatMap((name) => {
      const repository = this.#directory.repositoryOf(name);
      if (!existsSync(indexFileIn(repository)) || !damageIn(indexFileIn(repository))) return [];
      deleteIndex(repository);
      return `the index of ${name}`;
    });
  }
}
