import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { MudClient } from '../client/client.ts';
import { remove, rename } from '../folder/disk.ts';
import { fileIn } from '../folder/layout.ts';
import { type Progress, refuseOccupied, writeFolder } from '../folder/output.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import { MAIN, unlessMain } from '../protocol/versions.ts';
import { CHECKOUT_FORMAT } from './migrations.ts';
import { Pack } from './pack.ts';
import { stampOf } from './scan.ts';
import { type State, Store } from './store.ts';

export interface CheckoutOptions {
  /** The master's name. Needed only if the server has several. */
  master?: string | undefined;
  /** The branch to check out. The default is `main`. */
  branch?: string | undefined;
  /** The projects to check out. The default is the whole master, which only administrators may check out. */
  projects?: string[] | undefined;
  onProgress?: Progress | undefined;
}

/** Downloads a subset into a new checkout, and returns its folder. A failure leaves nothing on disk or the server. */
export async function createCheckout(client: MudClient, target: string, options: CheckoutOptions): Promise<string> {
  const folder = resolve(target);
  refuseOccupied(folder);
  const { message, files } = await client.exchange('openCheckout', {
    master: options.master ?? ONLY_MASTER,
    branch: unlessMain(options.branch),
    projects: options.projects,
  });
  const { checkout, update } = message;
  const { id, master, branch = MAIN, projects } = checkout;
  const state: State = {
    format: CHECKOUT_FORMAT,
    id,
    url: client.url,
    master,
    branch,
    projects,
    version: update.version,
    pack: 'original.pack',
    files: {},
  };
  const createdPaths: string[] = [];
  let pack: Pack | undefined;
  try {
    const created = mkdirSync(folder, { recursive: true });
    const partial = mkdtempSync(join(folder, '.mud-'));
    createdPaths.push(created ?? partial);
    pack = new Pack(join(partial, state.pack));
    const total = Object.keys(update.files).length;
    await writeFolder(folder, files, ({ path, bytes }, done) => {
      state.files[path] = { hash: update.files[path] ?? null, original: pack?.append(bytes) ?? null };
      options.onProgress?.(done, total);
    });
    const store = new Store(folder, state);
    createdPaths.push(store.base, store.path());
    pack.sync();
    pack.close();
    // A checkout may lie in someone's git working tree.
    writeFileSync(join(partial, '.gitignore'), '*\n');
    rename(partial, store.path());
    for (const [path, entry] of Object.entries(state.files)) entry.stamp = stampOf(fileIn(store.base, path));
    store.save();
    return folder;
  } catch (error) {
    pack?.close();
    for (const path of createdPaths) remove(path);
    await client.call('closeCheckout', { checkout: id }).catch(() => undefined);
    throw error;
  }
}
