import { type Decided, MAIN, type Version, type VersionDetails } from '../../client-sdk/index.ts';
import type { Change, Gain, Scope, Twins, Unlisted, Write } from '../../merge-engine/index.ts';

/** The name of the file, beside `oracle`, in which each commit holds its version's record. */
export const RECORD_FILE = 'version.json';

/** The name of the file in which the commit of an import holds its copy: a bundle of what differs from the version. */
export const KEPT_COPY_FILE = 'import.bundle';

export interface RecordedChange extends Change {
  /** The ids of the changed object's ancestors, in whose history the change belongs too. */
  within: string[];
  /** For a privilege container: what it is for. */
  purpose?: string | undefined;
  /** For a logical table source's content: the keys of the levels that were added or removed. */
  operandKeys?: string[] | undefined;
}

/** All that is known about a version. The index and the checkouts' state can be brought up to date from it. */
export interface VersionRecord extends Omit<Version, 'changeCount' | 'decisionCount' | 'tags'> {
  projectIds: readonly string[];
  /** The checkout that published it, the id of that request or proposal, and what the checkout holds afterwards. */
  source?: { checkout: string; request: string; scope: Scope | undefined };
  changes: RecordedChange[];
  decisions: Decided[];
  unlisted: Unlisted[];
  /** The rights that roles and users gained. Absent where they were not worked out. */
  gains?: Gain[] | undefined;
  /** The objects that a merge or a pick brought, and that the branch had under another id. */
  twins?: Twins[] | undefined;
  /** What a merge or a pick did with each value, and its origin. Other versions' writes follow from their changes. */
  writes?: Write[] | undefined;
  /** The changes that a merge or a pick was offered, and that its decisions left out. */
  rejected?: RecordedChange[] | undefined;
}

export function summaryOf(record: VersionRecord): Version {
  const { version, kind, author, time, message, projects, originalVersion, changes, decisions } = record;
  const { branch, parents, reverts, picks, pickedVersions, imported, merges, proposal } = record;
  const counts = { changeCount: changes.length, decisionCount: decisions.length };
  return {
    version,
    kind,
    author,
    time,
    message,
    projects,
    originalVersion,
    branch,
    parents,
    reverts,
    picks,
    pickedVersions,
    imported,
    merges,
    proposal,
    ...counts,
  };
}

/** A change without what only the index needs. */
export function shownChange({ within, purpose: _, operandKeys: __, ...change }: RecordedChange): Change {
  // A record of format 1 names no parents, which change groups need for objects added or deleted with theirs.
  return change.withParent ? { parent: within[0], ...change } : change;
}

export function detailsOf(record: VersionRecord): VersionDetails {
  const { changes, decisions, unlisted, gains } = record;
  return {
    ...summaryOf(record),
    changes: changes.map(shownChange),
    decisions,
    unlisted,
    gains,
  };
}

/** What the maker of a version says of it. Its number and its first parent follow from its branch. */
export type NewVersion = Pick<VersionRecord, 'kind' | 'author' | 'message'> &
  Partial<Omit<VersionRecord, 'version' | 'branch' | 'parents'>> & {
    /** The second parent. */
    merged?: number | undefined;
  };

export function newRecord(
  { version, branch, parent }: { version: number; branch: string; parent: number },
  { kind, author, message, merged = 0, ...rest }: NewVersion,
): VersionRecord {
  const parents = [parent, merged].filter((each) => each > 0);
  const empty = { projects: [], projectIds: [], changes: [], decisions: [], unlisted: [] };
  return { version, branch, parents, kind, author, time: new Date().toISOString(), message, ...empty, ...rest };
}

/** Parses a record, or returns undefined. One of format 1 names no branch or parents: its history is linear. */
export function parseRecord(bytes: Uint8Array): VersionRecord | undefined {
  try {
    const record = JSON.parse(new TextDecoder().decode(bytes));
    const { version } = record;
    if (!Number.isInteger(version)) return undefined;
    return { branch: MAIN, parents: version > 1 ? [version - 1] : [], ...record };
  } catch {
    return undefined;
  }
}
