import { groupBy, remembered } from '../../collections.ts';
import { isMention, MAY_MENTION, mentionOf } from '../../format/mentions.ts';
import { folderOf, mdsidOf } from '../../format/references.ts';
import { decode } from '../../xml/encoding.ts';
import { RepositoryFile } from './file.ts';

/**
 * The files of a repository at one moment, and a way to find the few that matter without reading the rest.
 * Each search returns paths, and may return too many, but never too few.
 */
export interface Snapshot {
  /** The paths of all files, or of those of one top-level type. */
  paths(type?: string): string[];
  file(path: string): RepositoryFile | undefined;
  declaring(id: string): string[];
  /** The paths of the files that refer to an id, which may also be a mention of a variable. */
  referringTo(id: string, type?: string): string[];
  /** The paths of the files with an object whose name, in lower case, holds the text. */
  naming(text: string): string[];
}

/** New content by path, and null for a file that is gone. */
export type FileChanges = ReadonlyMap<string, Uint8Array | null>;

interface Scan {
  declared: Map<string, string[]>;
  referred: Map<string, string[]>;
}

/** The key under which a scan lists every file with a mention. It does not tell which variable is named. */
const ANY_MENTION = mentionOf('');

/** A snapshot without an index. A search scans the text of a folder once, which is far quicker than parsing it. */
export function snapshotOf(files: Iterable<RepositoryFile>): Snapshot {
  const byPath = new Map<string, RepositoryFile>();
  for (const file of files) byPath.set(file.path, file);
  let byFolder: Map<string, RepositoryFile[]> | undefined;
  const folders = () => {
    byFolder ??= groupBy(byPath.values(), (file) => folderOf(file.path));
    return byFolder;
  };
  const scans = new Map<string, Scan>();
  const search = (kind: keyof Scan, id: string, type?: string) =>
    (type ? [type.toLowerCase()] : [...folders().keys()]).flatMap(
      (folder) =>
        remembered(scans, folder, () => scan(folders().get(folder) ?? []))[kind].get(
          isMention(id) ? ANY_MENTION : mdsidOf(id),
        ) ?? [],
    );
  return {
    paths: (type) => (type ? (folders().get(type.toLowerCase()) ?? []).map((file) => file.path) : [...byPath.keys()]),
    file: (path) => byPath.get(path),
    declaring: (id) => search('declared', id),
    referringTo: (id, type) => search('referred', id, type),
    naming: () => [...byPath.keys()],
  };
}

function scan(files: RepositoryFile[]): Scan {
  const mentioning: string[] = [];
  const found: Scan = { declared: new Map(), referred: new Map([[ANY_MENTION, mentioning]]) };
  for (const { path, origin, bytes } of files) {
    const { text } = decode(bytes, origin);
    if (MAY_MENTION.test(text)) mentioning.push(path);
    for (const [, marker, id = ''] of text.matchAll(/(mdsid\s*=\s*["']|#)([^"'#\s<>]+)\s*["']/g)) {
      // The copy lets go of the file's text, which a substring would keep in memory.
      const paths = remembered(marker === '#' ? found.referred : found.declared, ` ${id}`.slice(1), (): string[] => []);
      if (paths.at(-1) !== path) paths.push(path);
    }
  }
  return found;
}

/** `base` with some files replaced, added or gone. The others are shared, and so is the work of parsing them. */
export function overlay(base: Snapshot, changes: ReadonlyMap<string, RepositoryFile | Uint8Array | null>): Snapshot {
  const added = snapshotOf(
    [...changes].flatMap(([path, file]) =>
      file instanceof Uint8Array ? new RepositoryFile(path, file) : (file ?? []),
    ),
  );
  const both = (search: (snapshot: Snapshot) => string[]) => [
    ...search(base).filter((path) => !changes.has(path)),
    ...search(added),
  ];
  return {
    paths: (type) => both((snapshot) => snapshot.paths(type)),
    file: (path) => (changes.has(path) ? added : base).file(path),
    declaring: (id) => both((snapshot) => snapshot.declaring(id)),
    referringTo: (id, type) => both((snapshot) => snapshot.referringTo(id, type)),
    naming: (text) => both((snapshot) => snapshot.naming(text)),
  };
}

export function changedPaths(before: Snapshot, after: Snapshot): string[] {
  const differs = (path: string) => {
    const one = before.file(path);
    const other = after.file(path);
    return one !== other && (!one || !other || one.hash !== other.hash);
  };
  return [...before.paths().filter(differs), ...after.paths().filter((path) => !before.file(path))];
}

/** `snapshot`, reusing each file of `base` that is the same in both. `paths` are the others, if they are known. */
export function withSharedFiles(base: Snapshot, snapshot: Snapshot, paths = changedPaths(base, snapshot)): Snapshot {
  return overlay(base, new Map(paths.map((path) => [path, snapshot.file(path) ?? null])));
}
