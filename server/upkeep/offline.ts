/** What changes a shared directory while no server runs. */
import { statSync } from 'node:fs';
import { pino } from 'pino';
import { MudError } from '../../merge-engine/basics.ts';
import type { SharedDirectory } from '../storage/directory.ts';
import { deleteIndex } from '../storage/index/index-file.ts';
import { closeServices, openServices } from '../workflow/services.ts';

export const SILENT = pino({ level: 'silent' });

/** Runs work with the directory locked against a server, and as the account that the server runs as. */
export async function whileStopped<T>(directory: SharedDirectory, work: () => Promise<T>): Promise<T> {
  const owner = (statSync(directory.stateFile, { throwIfNoEntry: false }) ?? statSync(directory.path)).uid;
  if (owner && process.geteuid?.() === 0)
    throw new MudError(
      'input/wrong-account',
      `${directory.path} belongs to another account, which could not use files that root has written.`,
      `Run this as that account, as with \`sudo -u '#${owner}'\`.`,
      { owner },
    );
  const release = directory.lock();
  try {
    return await work();
  } finally {
    release();
  }
}

/** Does what the start of a server does: migrates, and brings the indexes and the database up to git. Returns the missing masters. */
export async function catchUpWithGit(directory: SharedDirectory): Promise<string[]> {
  const services = await openServices(directory, { ...directory.settings(), remote: null }, SILENT);
  try {
    return services.masters.missing;
  } finally {
    await closeServices(services);
  }
}

export function rebuildIndexes(directory: SharedDirectory): Promise<void> {
  return whileStopped(directory, async () => {
    for (const name of directory.masterNames()) deleteIndex(directory.repositoryOf(name));
    await catchUpWithGit(directory);
  });
}
