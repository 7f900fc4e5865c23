/** What a person is told when the disk or a database lets the server down. */
import { hasCode } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { isCorruption, isSqliteFailure } from './database.ts';

export function diskFull(message = "The server's disk is full."): MudError {
  return new MudError('failed/disk-full', message, 'Ask an administrator to free some space, and try again.');
}

export function isDiskFull(error: unknown): boolean {
  return hasCode(storageFailureOf(error), 'disk-full');
}

/** An error of the file system or of SQLite as a `MudError`, if its cause is known. Any other is returned as it is. */
export function storageFailureOf(error: unknown): unknown {
  if (hasCode(error, 'ENOSPC', 'EDQUOT', 'EFBIG') || isSqliteFailure(error, 'FULL')) return diskFull();
  // A quota, and a log that cannot grow, are only failed writes to SQLite.
  if (isSqliteFailure(error, 'IOERR')) return diskFull("The server's disk is full or failing.");
  if (!isCorruption(error)) return error;
  return new MudError(
    'failed/damaged-file',
    "One of the server's databases is damaged.",
    'Ask an administrator to verify the shared directory. Your work is safe.',
  );
}
