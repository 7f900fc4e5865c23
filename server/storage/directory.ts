import { chmodSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  hasCode,
  isPortableName,
  MAIN,
  readIfPresent,
  remove,
  replaceFile,
  syncFolder,
} from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { lockExclusively } from './database.ts';
import { escapeSlashes } from './git/refs.ts';
import { readSettings, type Settings } from './settings.ts';
import { FORMAT, newerFormat } from './state/schema.ts';

const FORMAT_FILE = 'mud.json';
const STATE_FILE = 'state.db';
const LOCK_FILE = 'server.lock';

/** How long to wait for the directory's lock. A killed server's lock ends with its process, which can take a moment. */
const LOCK_TIMEOUT = 1000;

/** Where things are in a shared directory. */
export class SharedDirectory {
  readonly path: string;
  #format: number;

  private constructor(path: string, format: number) {
    this.path = resolve(path);
    this.#format = format;
  }

  /** Makes a shared directory in a new or empty folder. It is marked as one after `fill`, and removed if that fails. */
  static async create<T>(
    path: string,
    fill: (directory: SharedDirectory) => T | Promise<T>,
    format = FORMAT,
  ): Promise<T> {
    const directory = new SharedDirectory(path, format);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && (!stats.isDirectory() || readdirSync(path).length > 0)) {
      const cause = existsSync(join(path, FORMAT_FILE)) ? 'is a shared directory already' : 'is not an empty folder';
      throw new MudError('input/directory-not-empty', `${path} ${cause}.`, 'Name a new or empty folder.', { path });
    }
    const created = mkdirSync(directory.path, { recursive: true });
    try {
      // The masters hold stored passwords.
      chmodSync(directory.path, 0o700);
      const result = await fill(directory);
      directory.writeFormat(format);
      return result;
    } catch (error) {
      const made = created ? [created] : readdirSync(path).map((name) => join(path, name));
      for (const each of made) remove(each);
      throw error;
    }
  }

  static open(path: string): SharedDirectory {
    const file = join(path, FORMAT_FILE);
    const text = readIfPresent(file)?.toString();
    if (text === undefined)
      throw new MudError('input/not-a-shared-directory', `${path} is not a shared directory.`, 'Make one first.', {
        path,
      });
    const format = Number(/"format"\s*:\s*(\d+)/.exec(text)?.[1]);
    if (format > FORMAT) throw newerFormat(path, format);
    if (format > 0) return new SharedDirectory(path, format);
    throw new MudError('input/damaged-directory', `${file} is damaged.`, 'Restore the directory from a backup.', {
      path: file,
    });
  }

  /** Opens a directory that may have lost its `mud.json`, and then has format 0. Undefined for any other folder. */
  static find(path: string): SharedDirectory | undefined {
    if (![FORMAT_FILE, STATE_FILE, LOCK_FILE].some((name) => existsSync(join(path, name)))) return undefined;
    try {
      return SharedDirectory.open(path);
    } catch (error) {
      if (hasCode(error, 'not-a-shared-directory', 'damaged-directory')) return new SharedDirectory(path, 0);
      throw error;
    }
  }

  get format(): number {
    return this.#format;
  }

  /** Writes the format number to `mud.json`. Releases that know only older formats then refuse the directory. */
  writeFormat(format: number): void {
    replaceFile(join(this.path, FORMAT_FILE), `${JSON.stringify({ format })}\n`);
    syncFolder(this.path);
    this.#format = format;
  }

  get settingsFile(): string {
    return join(this.path, 'settings.json');
  }

  get stateFile(): string {
    return join(this.path, STATE_FILE);
  }

  /** Where the database is kept as it was before its migration from a format. */
  stateCopyOf(format: number): string {
    return join(this.path, `state.format-${format}.db`);
  }

  /** Where masters are built until their import is complete. */
  get importsFolder(): string {
    return join(this.path, 'imports');
  }

  repositoryOf(master: string): string {
    return join(this.path, `${master}.git`);
  }

  lockFileOf(master: string, branch: string): string {
    return join(this.path, branch === MAIN ? `${master}.lck` : `${master}@${escapeSlashes(branch)}.lck`);
  }

  masterNames(): string[] {
    const names = readdirSync(this.path).flatMap((entry) => /^(.*)\.git$/.exec(entry)?.[1] ?? []);
    return names.filter(isPortableName).sort();
  }

  settings(): Settings {
    return readSettings(this.settingsFile);
  }

  /** Makes this process the only one that changes the masters, until the returned function is called. */
  lock(): () => void {
    const noteFile = join(this.path, 'server.txt');
    const release = lockExclusively(join(this.path, LOCK_FILE), LOCK_TIMEOUT);
    if (!release) {
      const holder = readIfPresent(noteFile)?.toString().trim() ?? 'another process';
      throw new MudError(
        'busy/already-served',
        `${this.path} is being served by ${holder}.`,
        'Use that server, or stop it first.',
        { path: this.path, holder },
      );
    }
    try {
      replaceFile(noteFile, `process ${process.pid} since ${new Date().toISOString()}\n`);
    } catch {
      // On a full disk, a server that can still be read from is worth more than the note.
      remove(noteFile);
    }
    return release;
  }
}
