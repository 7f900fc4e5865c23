import { crc32 } from 'node:zlib';
import type { RepositoryFile } from '../../../merge-engine/index.ts';

/** What the index keeps of one content of one path. */
export interface IndexEntry {
  hash: string;
  size: number;
  /** As JSON. */
  outlines: string;
  /** The names of its objects, in lower case, one a line. */
  names: string;
  /** First that of each object's id, then those of what it refers to. */
  idHashes: number[];
}

/** Null for a path whose file is gone. */
export type IndexEntries = Map<string, IndexEntry | null>;

const SEEDS = { declares: crc32('declares '), refers: crc32('refers ') };

/** A search may find too many files, so a short hash of the id serves, at a tenth of the space. */
export function idHash(relation: keyof typeof SEEDS, id: string): number {
  return crc32(id, SEEDS[relation]) | 0;
}

export function entryFor({ hash, bytes, outlines }: Pick<RepositoryFile, 'hash' | 'bytes' | 'outlines'>): IndexEntry {
  const targets = new Set<string>();
  for (const { links, parent, file } of outlines) {
    for (const link of links) {
      for (const target of link.targets) targets.add(target);
      for (const mention of link.mentions ?? []) targets.add(mention);
    }
    if (parent !== undefined && file !== undefined) targets.add(parent);
  }
  const idHashes = outlines.map(({ id }) => idHash('declares', id));
  for (const target of targets) idHashes.push(idHash('refers', target));
  const names = outlines.map(({ name }) => name.toLowerCase()).join('\n');
  return { hash, size: bytes.length, outlines: JSON.stringify(outlines), names, idHashes };
}
