import { unique } from '../collections.ts';
import { type Delta, deltasBetween } from '../diff/deltas.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import type { Repository } from '../model/repository.ts';

/** Two states of a master, and the paths in which they may differ. */
export interface VersionPair {
  from: Repository;
  to: Repository;
  paths: string[];
}

export function deltasIn({ from, to, paths }: VersionPair): Delta[] {
  return deltasBetween(from, to, paths);
}

/** The files of `to` that differ from those of `from`, among these paths. */
export function filesDiffering(from: Repository, to: Repository, paths: Iterable<string>): FileChanges {
  const differing = unique(paths).filter((path) => from.snapshot.file(path)?.hash !== to.snapshot.file(path)?.hash);
  return new Map(differing.map((path) => [path, to.snapshot.file(path)?.bytes ?? null]));
}
