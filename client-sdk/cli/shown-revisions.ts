/** Remembers which revision of a proposal a user last saw, so that their approval or verdict applies to that one. */
import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { MudClient } from '../client/client.ts';
import { configFile } from '../client/credentials.ts';
import { readIfPresent, remove, replaceFile } from '../folder/disk.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';

/** Whether a user saw a revision on the terminal, as a reviewer does, or exported it, as a test does. */
export type SeenAs = 'shown' | 'exported';

/** Reads, saves and forgets the revision of one proposal that the signed-in `user` last saw. */
export async function shownRevisionOf(client: MudClient, master: string, proposal: number, seenAs: SeenAs) {
  const { name: user } = await client.call('whoAmI', {});
  const name = master === ONLY_MASTER ? (await client.call('listMasters', {})).masters[0]?.name : master;
  const key = createHash('sha256').update(JSON.stringify([client.url, name?.toLowerCase(), proposal, user]));
  const path = configFile('proposals', `${key.digest('hex').slice(0, 32)}.${seenAs}`);
  const read = () => Number(readIfPresent(path)?.toString()) || undefined;
  return {
    user,
    read,
    save(revision: number): void {
      try {
        mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
        replaceFile(path, String(revision));
      } catch {
        // An account without a home folder can still read proposals. It names the revision with --revision.
      }
    },
    forget(): void {
      if (read()) remove(path);
    },
  };
}
