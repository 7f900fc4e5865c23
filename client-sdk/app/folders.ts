import { existsSync, realpathSync, statSync } from 'node:fs';
import { MudError, savedJson } from '../../merge-engine/basics.ts';
import { Checkout } from '../checkout/checkout.ts';
import { Store } from '../checkout/store.ts';
import { watchCheckout } from '../checkout/watch.ts';
import type { MudClient } from '../client/client.ts';
import { configFile } from '../client/credentials.ts';
import { readIfPresent, replaceOwnFile } from '../folder/disk.ts';
import { isCheckout } from '../folder/layout.ts';
import type { KnownFolder } from '../protocol/operations/local.ts';
import type { ServerConnection } from './server-connection.ts';

const listFile = () => configFile('app-folders.json');

interface Watch {
  stop: Promise<(() => Promise<void>) | undefined>;
  /** The inode of the watched folder. Undefined once the watch has failed, or the folder has gone missing. */
  inode: number | undefined;
}

/** The checkouts that the app lists and watches. It writes to no other existing folder. */
export class Folders {
  /** The folders with files replaced since the user reopened the model. It is saved, as the editor outlives the app. */
  readonly #replaced: Set<string>;
  readonly #watches = new Map<string, Watch>();
  readonly #onChange: (folder: string) => void;
  readonly #upstream: ServerConnection;

  constructor(upstream: ServerConnection, onChange: (folder: string) => void) {
    const { folders, replaced } = readList();
    this.#upstream = upstream;
    this.#onChange = onChange;
    this.#replaced = new Set(replaced);
    for (const folder of folders) this.#watch(folder);
  }

  get all(): KnownFolder[] {
    return [...this.#watches.keys()].map((folder) => ({ folder, id: idOf(folder) }));
  }

  /** Adds a checkout to the list, and returns its path as listed, since Windows has many spellings of one path. */
  add(given: string): string {
    const { folder } = Checkout.open(given);
    const isSame = (other: string) => existsSync(other) && realpathSync.native(other) === realpathSync.native(folder);
    const listed = [...this.#watches.keys()].find((other) => other === folder || isSame(other)) ?? folder;
    this.#watch(listed);
    this.#save();
    return listed;
  }

  /** Another listed folder that is the same checkout, since one of the two was copied from the other. */
  copyOf(folder: string): string | undefined {
    const own = idOf(folder);
    return this.all.find((other) => other.folder !== folder && other.id !== undefined && other.id === own)?.folder;
  }

  async forget(folder: string): Promise<void> {
    const watch = this.#watches.get(folder);
    this.#watches.delete(folder);
    this.#replaced.delete(folder);
    this.#save();
    await stopWatch(watch);
  }

  mustReopen(folder: string): boolean {
    return this.#replaced.has(folder);
  }

  setMustReopen(folder: string, must: boolean): void {
    if (must === this.#replaced.has(folder)) return;
    must ? this.#replaced.add(folder) : this.#replaced.delete(folder);
    this.#save();
  }

  /** Sets `mustReopen` if a locked file or a crash interrupted an update, since the next scan finishes it silently. */
  noteUnfinishedUpdate(folder: string): void {
    if (isCheckout(folder) && Store.open(folder).state.steps) this.setMustReopen(folder, true);
  }

  /** Opens a listed checkout. It restarts the watch if the folder has come back, or been replaced. */
  checkout(folder: string): Checkout {
    const checkout = this.#open(folder, () => this.#upstream.client());
    if (this.#watches.get(folder)?.inode !== statSync(folder).ino) this.#watch(folder);
    return checkout;
  }

  /** Restarts all watches. A sign-in needs that, since a watch keeps the token that it started with. */
  restartWatches(): void {
    for (const folder of this.#watches.keys()) this.#watch(folder);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#watches.values()].map(stopWatch));
  }

  #open(folder: string, connect: () => MudClient): Checkout {
    const watch = this.#watches.get(folder);
    if (!watch)
      throw new MudError(
        'not-found/unlisted-checkout',
        `${folder} is not among your checkouts.`,
        'Add it under My checkouts.',
        { folder },
      );
    if (isCheckout(folder)) return Checkout.open(folder, async () => connect());
    watch.inode = undefined;
    throw new MudError(
      'not-found/checkout-gone',
      `${folder} is ${existsSync(folder) ? 'no checkout any more' : 'not there'}.`,
      'If it is on a drive that is away, connect that. If you have moved it, add it from its new place.',
      { folder },
    );
  }

  /** Starts or restarts a folder's watch. If that fails, it stays listed, and the page's status request shows why. */
  #watch(folder: string): void {
    const earlier = this.#watches.get(folder);
    const onEvent = ({ type }: { type: string }) => {
      if (type === 'problem' && !isCheckout(folder)) watch.inode = undefined;
      if (type === 'status' || type === 'problem') this.#onChange(folder);
    };
    const start = async () => {
      await stopWatch(earlier);
      const checkout = this.#open(folder, () => this.#upstream.subscriber());
      watch.inode = statSync(folder).ino;
      this.noteUnfinishedUpdate(folder);
      return watchCheckout(checkout, onEvent, { poll: folder.startsWith('\\\\') });
    };
    const watch: Watch = {
      inode: undefined,
      stop: start().catch(() => {
        watch.inode = undefined;
        return undefined;
      }),
    };
    this.#watches.set(folder, watch);
  }

  #save(): void {
    const list = { folders: [...this.#watches.keys()], replaced: [...this.#replaced] };
    replaceOwnFile(listFile(), `${JSON.stringify(list, null, 2)}\n`);
  }
}

async function stopWatch(watch: Watch | undefined): Promise<void> {
  await (await watch?.stop)?.();
}

function idOf(folder: string): string | undefined {
  try {
    return Store.open(folder).state.id;
  } catch {
    return undefined;
  }
}

function readList(): { folders: string[]; replaced: string[] } {
  const bytes = readIfPresent(listFile());
  try {
    const { folders, replaced = [] } = bytes ? Object(savedJson(bytes, listFile())) : { folders: [] };
    return { folders: folders.map(String), replaced: replaced.map(String) };
  } catch {
    throw new MudError(
      'input/damaged-checkout-list',
      `${listFile()} cannot be read.`,
      'Delete it, and add your checkouts again in the app.',
      { path: listFile() },
    );
  }
}
