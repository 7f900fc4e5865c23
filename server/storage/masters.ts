import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ONLY_MASTER, syncFolder, trace } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { GitStore } from './git/store.ts';
import { Master, type Surroundings } from './master.ts';
import { Versions } from './versions.ts';

/** The masters of a shared directory. One that cannot be opened answers with the reason, and the others are served. */
export class Masters {
  readonly #surroundings: Surroundings;
  readonly #masters = new Map<string, Master | Error>();
  readonly #arriving = new Set<string>();

  private constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  static async open(surroundings: Surroundings): Promise<Masters> {
    const { directory, log } = surroundings;
    const masters = new Masters(surroundings);
    rmSync(directory.importsFolder, { recursive: true, force: true });
    for (const name of directory.masterNames()) {
      const master = await Master.open(name, surroundings).catch((err: Error) => {
        log.error({ master: name, err }, 'the master cannot be opened');
        return err;
      });
      masters.#masters.set(name, master);
    }
    return masters;
  }

  get served(): Master[] {
    return [...this.#masters.values()].filter((master) => master instanceof Master);
  }

  get isHealthy(): boolean {
    return this.served.length === this.#masters.size;
  }

  get(name: string): Master {
    const names = [...this.#masters.keys()];
    const key = name === ONLY_MASTER && names.length === 1 ? names[0] : this.#spelling(name);
    const master = this.#masters.get(key ?? '');
    if (master instanceof Error) throw master;
    if (master) return master;
    if (names.length === 0)
      throw new MudError(
        'not-found',
        'The server has no master yet.',
        'An administrator adds one with `mud master add NAME FOLDER`.',
      );
    const cause = name === ONLY_MASTER ? 'The server has several masters.' : `There is no master ${name}.`;
    throw new MudError('not-found', cause, `Pass --master with one of these: ${names.join(', ')}.`);
  }

  /** `fill` makes the first versions, aside. The master appears whole, in one rename, or not at all. */
  async add(name: string, fill: (versions: Versions) => Promise<void>): Promise<Master> {
    const { directory, indexer, announce } = this.#surroundings;
    const key = name.toLowerCase();
    if (this.#spelling(name) !== undefined || this.#arriving.has(key))
      throw new MudError('input', `There is already a master ${name}.`, 'Choose another name.');
    this.#arriving.add(key);
    const aside = join(directory.importsFolder, randomUUID());
    try {
      mkdirSync(aside, { recursive: true });
      const onTrouble = (error: unknown) => {
        throw error;
      };
      const versions = new Versions(GitStore.create(aside), { indexer, onTrouble, onCommitted() {}, onIndexed() {} });
      await fill(versions).finally(() => versions.close());
      trace.publish('server: import written');
      renameSync(aside, directory.repositoryOf(name));
      syncFolder(directory.path);
      const master = await Master.open(name, this.#surroundings);
      this.#masters.set(name, master);
      announce({ type: 'version', master: name, version: master.version() });
      return master;
    } finally {
      rmSync(aside, { recursive: true, force: true });
      this.#arriving.delete(key);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.served.map((master) => master.close()));
  }

  #spelling(name: string): string | undefined {
    return [...this.#masters.keys()].find((each) => each.toLowerCase() === name.toLowerCase());
  }
}
