import { remembered } from '../../../merge-engine/basics.ts';
import { Tables } from '../database.ts';
import type { VersionRecord } from '../record.ts';

/**
 * A set of versions that holds each one's predecessors too: for each segment, the newest of its versions in the set.
 * A segment is a run of versions made one upon another on one branch, and has the number of its first.
 */
export type Ancestry = Readonly<Record<number, number>>;

/** The versions in one ancestry and not in another, like git's `without..of`. */
export interface VersionRange {
  of: Ancestry;
  without?: Ancestry | undefined;
}

/** SQL: whether a row with a `line` and a `version` is in the ancestry that a parameter holds as JSON. */
export function sqlInAncestry(parameter: string): string {
  return `version <= coalesce(${parameter} ->> ('$.' || line), 0)`;
}

/** SQL: the rows of `versions` in the range that `rangeParameters` gives. It reads no others. */
export const VERSIONS_IN_RANGE = `json_each(:of) AS reach CROSS JOIN versions
  ON line = CAST(reach.key AS INTEGER) AND version <= reach.value
  AND version > coalesce(:without ->> ('$.' || reach.key), 0)`;

export function rangeParameters({ of, without = {} }: VersionRange): { of: string; without: string } {
  return { of: JSON.stringify(of), without: JSON.stringify(without) };
}

interface VersionInSegment {
  version: number;
  segment: number;
}

/** A parent of a version that starts a segment, or is a merge. */
interface Link extends VersionInSegment {
  child: number;
  childSegment: number;
}

/** The graph of versions and their parents. A query's cost grows with the forks and merges, not with the versions. */
export class Graph extends Tables {
  /** The segment that a version goes on, before it is added. */
  segmentFor({ version, branch, parents: [parent = 0] }: VersionRecord): number {
    const [segment = version] = this.database.column<number>(
      `SELECT line FROM versions AS parent WHERE version = ? AND branch = ?
       AND NOT EXISTS (SELECT 1 FROM versions WHERE line = parent.line AND version > parent.version)`,
      parent,
      branch,
    );
    return segment;
  }

  /** The segment that a version is on, or 0 if there is no such version. */
  segmentOf(version: number): number {
    return this.#locate(version)?.segment ?? 0;
  }

  /** A version's first parent, or 0 for the import. */
  parentOf(version: number): number {
    return this.database.column<number>('SELECT parent FROM versions WHERE version = ?', version)[0] ?? 0;
  }

  /** The version that followed this one on its segment. */
  nextOf(version: number): number | undefined {
    return this.database.column<number>(
      `SELECT version FROM versions WHERE line = (SELECT line FROM versions WHERE version = :version)
       AND version > :version ORDER BY 1 LIMIT 1`,
      { version },
    )[0];
  }

  /** The first-parent chain of a version, including itself: the states that its files have been through. */
  firstParentsOf(version: number): Ancestry {
    const firstParents: Record<number, number> = {};
    for (let located = this.#locate(version); located; located = this.#locate(this.parentOf(located.segment)))
      firstParents[located.segment] = located.version;
    return firstParents;
  }

  /** These versions and all their ancestors, also through merges. */
  ancestryOf(...versions: number[]): Ancestry {
    return this.#ancestryThrough(this.#links(), versions);
  }

  /** A caching `ancestryOf` that reads the forks and merges once. It is valid until the next version is added. */
  ancestries(): (version: number) => Ancestry {
    const [links, known] = [this.#links(), new Map<number, Ancestry>()];
    return (version) => remembered(known, version, () => this.#ancestryThrough(links, [version]));
  }

  /** The range of versions that `to` has and `from` lacks. */
  between(from: number, to: number): VersionRange {
    const ancestryOf = this.ancestries();
    return { of: ancestryOf(to), without: ancestryOf(from) };
  }

  contains(ancestry: Ancestry, version: number): boolean {
    const located = this.#locate(version);
    return located !== undefined && version <= (ancestry[located.segment] ?? 0);
  }

  /** The merge bases of two ancestries, oldest first. There are several after criss-cross merges. */
  commonAncestors(one: Ancestry, other: Ancestry): number[] {
    const shared = Object.entries(one).map(([segment, newest]) => Math.min(newest, other[Number(segment)] ?? 0));
    const found: number[] = [];
    let covered: Ancestry = {};
    for (const version of shared.sort((a, b) => b - a)) {
      if (version === 0 || this.contains(covered, version)) continue;
      found.unshift(version);
      covered = this.ancestryOf(...found);
    }
    return found;
  }

  /** The parents of forks and merges, newest child first. */
  #links(): Link[] {
    return this.database.all<Link>(
      `SELECT child.version AS child, child.line AS childSegment, parent.version, parent.line AS segment
       FROM versions AS child INDEXED BY forks_and_merges
       CROSS JOIN versions AS parent ON parent.version IN (child.parent, child.merged)
       WHERE child.version = child.line OR child.merged IS NOT NULL ORDER BY 1 DESC`,
    );
  }

  #ancestryThrough(links: Link[], versions: number[]): Ancestry {
    const ancestry: Record<number, number> = {};
    const reach = ({ version, segment }: VersionInSegment) => {
      ancestry[segment] = Math.max(ancestry[segment] ?? 0, version);
    };
    for (const located of versions.flatMap((version) => this.#locate(version) ?? [])) reach(located);
    for (const link of links) if (link.child <= (ancestry[link.childSegment] ?? 0)) reach(link);
    return ancestry;
  }

  #locate(version: number): VersionInSegment | undefined {
    return this.database.get('SELECT version, line AS segment FROM versions WHERE version = ?', version);
  }
}
