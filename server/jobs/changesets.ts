/** Turns changed files into what a new version needs: index entries and recorded changes. */
import { checkedPath } from '../../client-sdk/index.ts';
import { isDefined, unique } from '../../merge-engine/basics.ts';
import {
  type Change,
  compare,
  contentHash,
  type FileChanges,
  operandKeysBetween,
  outlinesIn,
  purposeOf,
  type Repository,
  withAncestors,
} from '../../merge-engine/index.ts';
import { entryFor, type IndexEntries } from '../storage/index/entry.ts';
import type { RecordedChange } from '../storage/record.ts';
import type { Batch } from '../storage/versions.ts';
import type { VersionCache } from './version-cache.ts';

export interface Changeset extends Batch {
  changes: RecordedChange[];
}

/** The changeset for some files, if any change. Each is parsed again here, so an unreadable one is never committed. */
export function changesetOf(
  head: Repository,
  files: FileChanges,
  changes: Change[],
  next = head.with(files),
): Changeset | undefined {
  if (files.size === 0) return undefined;
  const entries: IndexEntries = new Map();
  for (const path of files.keys()) {
    const file = next.file(checkedPath(path));
    entries.set(path, file ? entryFor(file) : null);
  }
  return { files, entries, changes: toRecordedChanges(changes, [head, next]) };
}

/** Changes as a version's record has them. `sides` are the repositories that have their objects. */
export function toRecordedChanges(changes: Change[], sides: Repository[]): RecordedChange[] {
  return changes.map((change) => {
    const { id } = change.object;
    const within = unique(sides.flatMap((side) => withAncestors(side, id).slice(1)).map((each) => each.id));
    const purpose =
      change.layer === 'security' ? sides.map((side) => purposeOf(side, id)).findLast(isDefined) : undefined;
    const [one, other] = change.layer === 'logical' ? sides.map((side) => side.object(id)) : [];
    const operandKeys = one && other ? operandKeysBetween(one, other) : [];
    return { ...change, within, purpose, operandKeys: operandKeys.length > 0 ? operandKeys : undefined };
  });
}

/** Parses files into index entries. `declared` has the id hash of each object in them. */
export function parse(files: FileChanges): { entries: IndexEntries; declared: Int32Array } {
  const entries: IndexEntries = new Map();
  const declared: number[] = [];
  for (const [path, bytes] of files) {
    const outlines = bytes ? outlinesIn(path, bytes) : [];
    const entry = bytes && entryFor({ hash: contentHash(bytes), bytes, outlines });
    entries.set(path, entry);
    for (const idHash of entry?.idHashes.slice(0, outlines.length) ?? []) declared.push(idHash);
  }
  return { entries, declared: Int32Array.from(declared) };
}

/** The changeset that replaces files in a version, with no merge. */
export function changesetFor(
  { version, files }: { version: number; files: FileChanges },
  cache: VersionCache,
): Changeset | undefined {
  const head = cache.at(version);
  const next = head.with(files);
  return changesetOf(head, files, compare(head, next, [...files.keys()]), next);
}
