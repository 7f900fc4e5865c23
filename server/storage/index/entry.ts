import { crc32 } from 'node:zlib';
import { keysOf, type RepositoryFile } from '../../../merge-engine/index.ts';

/** What the index keeps of one content of one path. */
export interface IndexEntry {
  hash: string;
  size: number;
  /** The outlines of the file's objects, as JSON. */
  outlines: string;
  /** The names of its objects, in lower case, one a line. */
  names: string;
  /** The id hashes of the file's objects, followed by those of the ids that they refer to. */
  idHashes: number[];
}

/** Index entries by path. Null stands for a deleted file. */
export type IndexEntries = Map<string, IndexEntry | null>;

const SEEDS = { declares: crc32('declares '), refers: crc32('refers ') };

/** A 32-bit hash of an id, at a tenth of its size. Collisions are harmless, since a search may find too many files. */
export function idHash(relation: keyof typeof SEEDS, id: string): number {
  return crc32(id, SEEDS[relation]) | 0;
}

export function entryFor({ hash, bytes, outlines }: Pick<RepositoryFile, 'hash' | 'bytes' | 'outlines'>): IndexEntry {
  const targets = new Set<string>();
  for (const user of outlines) {
    const { links, parent, file } = user;
    for (const link of links) for (const key of keysOf({ user, link })) targets.add(key);
    if (parent !== undefined && file !== undefined) targets.add(parent);
  }
  const idHashes = outlines.map(({ id }) => idHash('declares', id));
  for (const target of targets) idHashes.push(idHash('refers', target));
  const names = outlines.map(({ name }) => name.toLowerCase()).join('\n');
  return { hash, size: bytes.length, outlines: JSON.stringify(outlines), names, idHashes };
}
