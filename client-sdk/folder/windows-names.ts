import { win32 } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import { isReservedOnWindows } from '../protocol/paths.ts';

function problemWith(name: string): string | undefined {
  if (isReservedOnWindows(name)) return 'is a name that Windows keeps for a device';
  if (/[:*?"<>|\p{Cc}]/u.test(name)) return 'has a character that Windows forbids';
  return /[. ]$/.test(name) && name !== '.' && name !== '..' ? 'ends in a dot or a space' : undefined;
}

/**
 * Throws if Windows forbids a path. Node can create such files, but Explorer and the Administration Tool can then
 * neither open nor delete them.
 */
export function refuseInvalidWindowsPath(path: string): void {
  const plain = path.replace(/^\\\\\?\\UNC\\/i, '\\\\').replace(/^\\\\\?\\/, '');
  for (const name of plain.slice(win32.parse(plain).root.length).split(/[\\/]/)) {
    const problem = problemWith(name);
    if (problem)
      throw new MudError(
        'input/bad-windows-name',
        `${path} cannot be used: "${name}" ${problem}.`,
        'Choose another name.',
        { path, name },
      );
  }
}
