/** The revision of a proposal that a user last looked at or exported, so that what they say next is of that one. */
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { MudClient } from '../client/client.ts';
import { configFile } from '../client/credentials.ts';
import { readIfPresent, remove, replaceFile } from '../folder/disk.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';

export class ShownRevision {
  /** Who is signed in. */
  readonly user: string;
  readonly #path: string;

  private constructor(user: string, path: string) {
    this.user = user;
    this.#path = path;
  }

  static async of(client: MudClient, master: string, proposal: number, how: 'shown' | 'exported') {
    const { name: user } = await client.call('whoAmI', {});
    const name = master === ONLY_MASTER ? (await client.call('listMasters', {})).masters[0]?.name : master;
    const key = createHash('sha256').update(JSON.stringify([client.url, name?.toLowerCase(), proposal, user]));
    return new ShownRevision(user, configFile('proposals', `${key.digest('hex').slice(0, 32)}.${how}`));
  }

  get revision(): number | undefined {
    return Number(readIfPresent(this.#path)?.toString()) || undefined;
  }

  note(revision: number): void {
    try {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      replaceFile(this.#path, String(revision));
    } catch {
      // An account without a home can still read. It names the revision with --revision.
    }
  }

  forget(): void {
    if (this.revision) remove(this.#path);
  }
}
