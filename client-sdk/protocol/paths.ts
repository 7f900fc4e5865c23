import { MudError } from '../../merge-engine/basics.ts';

/** Where a repository's type folders are, below the folder that people name. */
export const BASE_FOLDER = ['oracle', 'bi', 'server', 'base'];

/** Matches a name that Windows keeps for a device, alone or as a part of a path. */
const RESERVED_ON_WINDOWS = /(^|\/)(con|prn|aux|nul|com\d|lpt\d)([./]|$)/i;
const FORBIDDEN_CHARACTER = /[\\:*?"<>|]|[^ -~\xa0-\ud7ff\ue000-\u{10ffff}]/u;

/** Whether a path is `<Type>/<file>.xml`, and stays inside its folder on every system. */
export function isRepositoryPath(path: string): boolean {
  return (
    /^[A-Za-z]\w{0,63}\/[^./][^/\u2028\u2029]{0,249}\.xml$/i.test(path) &&
    !FORBIDDEN_CHARACTER.test(path) &&
    !RESERVED_ON_WINDOWS.test(path)
  );
}

/** Returns `path` if it is a valid repository path, and throws otherwise. */
export function checkedPath(path: string): string {
  if (isRepositoryPath(path)) return path;
  throw new MudError(
    'input/bad-file-path',
    `${JSON.stringify(path)} cannot be the path of a repository's file.`,
    'Name it <Type>/<id>.xml, with no character that Windows forbids.',
    { path },
  );
}

export function isReservedOnWindows(name: string): boolean {
  return RESERVED_ON_WINDOWS.test(name);
}

/** Whether a name is safe as a file name on every system. */
export function isPortableName(name: string): boolean {
  return /^[A-Za-z0-9][\w-]{0,63}$/.test(name) && !RESERVED_ON_WINDOWS.test(name);
}
