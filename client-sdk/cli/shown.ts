/** Remembers what a user was last shown, so that the command which acts on it can name that to the server. */

import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { MudClient } from '../client/client.ts';
import { configFile } from '../client/credentials.ts';
import { remove, replaceOwnFile } from '../folder/disk.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import type { ProposalInfo } from '../protocol/schemas/reviews.ts';

/** Whether a user saw a revision on the terminal, as a reviewer does, or exported it, as a test does. */
export type SeenAs = 'shown' | 'exported';

/** How long a preview binds the action that follows it. One that comes later has no preview in mind. */
const PREVIEW_BINDS_MS = 24 * 3600_000;

const hashOf = (parts: unknown[]) => createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);

/** The record of a preview that was shown in this folder. */
export function previewIn<T>(folder: string, subject: unknown) {
  return recordAt<T>(configFile('previews', hashOf([resolve(folder), subject])), PREVIEW_BINDS_MS);
}

/** The records of what the signed-in `user` was shown of one master. */
export async function shownTo({ client, master }: { client: MudClient; master: string }) {
  const { name: user } = await client.call('whoAmI', {});
  const name = master === ONLY_MASTER ? (await client.call('listMasters', {})).masters[0]?.name : master;
  const keyOf = (subject: string | number) => hashOf([client.url, name?.toLowerCase(), subject, user]);
  const preview = <T>(subject: string) => recordAt<T>(configFile('previews', keyOf(subject)), PREVIEW_BINDS_MS);
  const effects = (proposal: number) => preview<{ revision: number; fingerprint: string }>(`proposal ${proposal}`);
  return {
    user,
    preview,
    revision: (proposal: number, as: SeenAs) => recordAt<number>(configFile('proposals', `${keyOf(proposal)}.${as}`)),
    /** The fingerprint of a proposal's effects as they were shown. With `revision`, only if they were of that one. */
    effects(proposal: number, revision?: number): string | undefined {
      const shown = effects(proposal).read();
      return (revision ?? shown?.revision) === shown?.revision ? shown?.fingerprint : undefined;
    },
    /** Saves that fingerprint for a reviewer. An author is not bound by it, since their own next revision alters it. */
    saveEffects({ number, revision, author, standing }: ProposalInfo): void {
      if (standing?.fingerprint && author !== user)
        effects(number).save({ revision, fingerprint: standing.fingerprint });
    },
  };
}

function recordAt<T>(path: string, lifetime = Number.POSITIVE_INFINITY) {
  const read = (): T | undefined => {
    try {
      return Date.now() - statSync(path).mtimeMs < lifetime ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
    } catch {
      return undefined;
    }
  };
  return {
    read,
    save(value: T): void {
      try {
        replaceOwnFile(path, JSON.stringify(value));
      } catch {
        // An account without a home folder can still look. It names what it saw with --revision or --head.
      }
    },
    forget(): void {
      if (read() !== undefined) remove(path);
    },
  };
}
