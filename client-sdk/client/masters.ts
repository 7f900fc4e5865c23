import { Repository } from '../../merge-engine/index.ts';
import { type Progress, refuseExisting, refuseOccupied, writeFolder } from '../folder/output.ts';
import { filesOf, type RepositoryFormat, writeAs } from '../folder/repositories.ts';
import type { RpdPassword } from '../oracle/rpd.ts';
import type { Output } from '../protocol/operations/table.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import type { VersionRef } from '../protocol/versions.ts';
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
  /** The version to export: a number, a tag or a branch. The default is the newest of `main`. */
  at?: VersionRef | undefined;
  /** An environment whose connections replace the master's. */
  environment?: string | undefined;
  /** A proposal to export instead of a version: its branch as it would be after publishing it. */
  proposal?: number | undefined;
  format?: RepositoryFormat | 'rpd' | undefined;
  /** The password for an `.rpd`, which Oracle's `validaterpd` writes. */
  password?: RpdPassword | undefined;
  onProgress?: Progress | undefined;
}

/** Writes a whole version to `path/oracle/bi/server/base` or, as XUDML or an `.rpd`, to the file `path`. */
export async function exportMaster(
  client: MudClient,
  path: string,
  { master, at, environment, proposal, format = 'mds', password = '', onProgress }: ExportOptions = {},
): Promise<Output<'exportMaster'> & { oracleReport?: string }> {
  format === 'mds' ? refuseOccupied(path) : refuseExisting(path);
  const writeRpd = format === 'rpd' && (await (await import('../oracle/rpd.ts')).rpdWriter(path, password));
  const { message, files } = await client.exchange('exportMaster', {
    master: master ?? ONLY_MASTER,
    at,
    environment,
    proposal,
  });
  if (writeRpd) return { ...message, oracleReport: await writeRpd(files) };
  if (format === 'mds') {
    await writeFolder(path, files, (_, done) => onProgress?.(done, message.files));
    return message;
  }
  const received = new Map<string, Uint8Array>();
  for await (const file of files) {
    received.set(file.path, file.bytes ?? new Uint8Array());
    onProgress?.(received.size, message.files);
  }
  await writeAs('xudml', path, Repository.of(received));
  return message;
}
