/** Copies that were changed outside mud. */
import type { Repository } from '../../merge-engine/index.ts';
import type { Progress } from '../folder/output.ts';
import { filesOf } from '../folder/repositories.ts';
import type { Input, Output } from '../protocol/operations/table.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import type { VersionRef } from '../protocol/versions.ts';
import type { MudClient } from './client.ts';

interface CopyOptions {
  master?: string | undefined;
  onProgress?: Progress | undefined;
}

export interface ImportOptions extends CopyOptions, Omit<Input<'importCopy'>, 'master' | 'copy' | 'base' | 'baseCopy'> {
  /** What the copy started from. By default, its environment's deployed version, or the last import of its name. */
  base?: VersionRef | Repository | undefined;
}

async function send(client: MudClient, repository: Repository, onProgress?: Progress): Promise<string> {
  return (await client.exchange('addCopy', {}, filesOf(repository, onProgress))).message.copy;
}

/** Merges a copy into a branch, three ways. The master keeps its ids. */
export async function importCopy(
  client: MudClient,
  repository: Repository,
  { master = ONLY_MASTER, base, onProgress, ...options }: ImportOptions = {},
): Promise<Output<'importCopy'>> {
  const from = typeof base === 'object' ? { baseCopy: await send(client, base, onProgress) } : { base };
  return client.call('importCopy', { master, copy: await send(client, repository, onProgress), ...from, ...options });
}

/** How a copy differs from what is marked as deployed in an environment. */
export async function findDrift(
  client: MudClient,
  repository: Repository,
  { master = ONLY_MASTER, onProgress, ...options }: CopyOptions & Omit<Input<'findDrift'>, 'master' | 'copy'>,
): Promise<Output<'findDrift'>> {
  return client.call('findDrift', { master, copy: await send(client, repository, onProgress), ...options });
}
