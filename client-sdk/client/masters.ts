import type { Repository } from '../../merge-engine/index.ts';
import { type Progress, refuseOccupied, writeFolder } from '../folder/output.ts';
import { filesOf } from '../folder/repositories.ts';
import type { Output } from '../protocol/contract.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import type { MudClient } from './client.ts';

/** Imports a repository as version 1 of a new master, byte for byte. */
export async function addMaster(
  client: MudClient,
  name: string,
  repository: Repository,
  onProgress?: Progress,
): Promise<Output<'addMaster'>> {
  return (await client.exchange('addMaster', { name }, filesOf(repository, onProgress))).message;
}

export interface ExportOptions {
  master?: string | undefined;
  /** The version. Without one, the newest. */
  at?: number | undefined;
  onProgress?: Progress | undefined;
}

/** Writes a whole version to `folder/oracle/bi/server/base`. */
export async function exportMaster(
  client: MudClient,
  folder: string,
  { master, at, onProgress }: ExportOptions = {},
): Promise<Output<'exportMaster'>> {
  refuseOccupied(folder);
  const { message, files } = await client.exchange('exportMaster', { master: master ?? ONLY_MASTER, at });
  await writeFolder(folder, files, (done) => onProgress?.(done, message.files));
  return message;
}
