import { MudError } from '../../merge-engine/basics.ts';
import { hasCode } from './disk.ts';

const FILE_ERRORS: Record<string, [cause: string, hint: string]> = {
  ENOENT: ['does not exist', 'Check the path.'],
  ENOTDIR: ['has a file where a folder should be', 'Check the path.'],
  EISDIR: ['is a folder, where a file should be', 'Check the path.'],
  EEXIST: ['exists already', 'Choose another path.'],
  ENOTEMPTY: ['is not empty', 'Choose another path.'],
  ENAMETOOLONG: ['is too long a path', 'Choose a shorter one.'],
  EACCES: ['may not be used by you', 'Check its permissions.'],
  EPERM: ['may not be changed now', 'Close any program that has it open, and check its permissions.'],
  EBUSY: ['is in use', 'Close any program that has it open.'],
  EROFS: ['is on a read-only disk', 'Choose another place.'],
  ENOSPC: ['cannot be written: the disk is full', 'Free some space, and try again.'],
  EDQUOT: ['cannot be written: your quota is used up', 'Free some space, and try again.'],
  EFBIG: ['cannot be written: it would be too large', 'Raise the limit on file size, and try again.'],
};

/** Converts any error to a `MudError` that names its cause and the next step. */
export function asMudError(error: unknown): MudError {
  if (error instanceof MudError) return error;
  const { code = '', path = 'A file', message = String(error) } = Object(error) as NodeJS.ErrnoException;
  const fault = FILE_ERRORS[code];
  // When a rename fails on a lock, the locked file is the destination, not mud's temporary file.
  const held = hasCode(error, 'EPERM', 'EBUSY', 'EACCES') ? Object(error).dest : undefined;
  if (fault)
    return new MudError('input/file-system', `${held ?? path} ${fault[0]}.`, fault[1], {
      path: held ?? path,
      errno: code,
    });
  return new MudError(
    'failed/unexpected',
    `Something unexpected went wrong: ${message}`,
    'Try again. If it stays, tell your administrator.',
  );
}
