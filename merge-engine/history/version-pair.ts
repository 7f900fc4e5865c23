import { type Delta, deltasBetween } from '../diff/deltas.ts';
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
