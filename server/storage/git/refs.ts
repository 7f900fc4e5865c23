/** Where git keeps branches and tags. */
import { MAIN } from '../../../client-sdk/index.ts';

export type RefKind = 'branch' | 'tag';

const FOLDERS: Record<RefKind, string> = { branch: 'refs/heads/', tag: 'refs/tags/' };

/** The folder of tombstones: refs that keep the versions of a removed ref, and tell the remote what to remove. */
const REMOVED = 'refs/mud/removed/';

export const ALL_FOLDERS = [...Object.values(FOLDERS), REMOVED];

export const MAIN_REF = refOf('branch', MAIN);

export function refOf(kind: RefKind, name: string): string {
  return FOLDERS[kind] + name;
}

/** The name of the branch or tag that a ref stands for. Undefined for a ref of another kind. */
export function nameIn(ref: string, kind: RefKind): string | undefined {
  return ref.startsWith(FOLDERS[kind]) ? ref.slice(FOLDERS[kind].length) : undefined;
}

/** Escapes a name's slashes, so that it is one part of a path. */
export function escapeSlashes(name: string): string {
  return name.replaceAll('/', '%2F');
}

export function tombstoneOf(ref: string, version: number): string {
  return `${REMOVED}${version}-${escapeSlashes(ref)}`;
}

/** The ref whose removal left a tombstone. Undefined for any other ref. */
export function removedRefOf(tombstone: string): string | undefined {
  return tombstone.startsWith(REMOVED) ? tombstone.slice(tombstone.indexOf('-') + 1).replaceAll('%2F', '/') : undefined;
}
