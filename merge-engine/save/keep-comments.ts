/** Puts comments into the files that a save writes: those that were there, with a merge's edits of them. */
import { Buffer } from 'node:buffer';
import { groupBy, unique } from '../collections.ts';
import type { Draft } from '../model/draft.ts';
import type { RepositoryFile } from '../model/files/file.ts';
import { changedPaths } from '../model/files/snapshot.ts';
import { pathOf } from '../model/model.ts';
import { sameObject } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { readXml } from '../xml/read.ts';
import { writeXml } from '../xml/write.ts';
import { type Comment, commentsIn, keyOf, withComments } from './comments.ts';

export interface CommentEdits {
  added: Comment[];
  removed: Comment[];
  /** The comments that were deleted with their objects. They stay if the merge keeps those. */
  deleted: Comment[];
}

interface EditOptions {
  /** Whether an object or its file is outside our subset, so that our edits of its comments do not count. */
  isOutside?: ((id: string, path: string) => boolean) | undefined;
  /** Whether our files may have been through an editor, which an earlier version's have not. */
  isSaved?: boolean;
}

/** The comments that our side added, removed, or deleted with their objects. */
export function commentEdits(
  original: Repository,
  ours: Repository,
  paths = changedPaths(original.snapshot, ours.snapshot),
  { isOutside, isSaved = true }: EditOptions = {},
): CommentEdits {
  const edited = paths.filter(
    (path) => !isSaved || !isSavedByTool(original.snapshot.file(path), ours.snapshot.file(path)),
  );
  const [before = [], after = []] = [original, ours].map(({ snapshot }) =>
    edited.flatMap((path) => commentsOf(snapshot.file(path))).filter(({ owner, path }) => !isOutside?.(owner, path)),
  );
  const gone = without(before, after, keyOf);
  const hasOwner = ({ owner }: Comment) => paths.some((path) => ours.snapshot.file(path)?.outline(owner));
  return {
    added: without(after, before, keyOf),
    removed: gone.filter(hasOwner),
    deleted: gone.filter((comment) => !hasOwner(comment)),
  };
}

/** Whether a file has only lost all its comments. That is no edit: a tool that saves from its own model drops them. */
function isSavedByTool(before: RepositoryFile | undefined, after: RepositoryFile | undefined): boolean {
  if (!before || !after || commentsOf(before).length === 0 || commentsOf(after).length > 0) return false;
  const ids = unique([...before.objects.keys(), ...after.objects.keys()]);
  return ids.every((id) => sameObject(before.objects.get(id), after.objects.get(id)));
}

export function keepComments(
  files: Map<string, Uint8Array | null>,
  draft: Draft<Repository>,
  edits?: CommentEdits,
): void {
  const { snapshot } = draft.start;
  const pathFor = ({ owner, path }: Comment) => pathOf(draft, owner) ?? path;
  const dropped = edits ? [...edits.removed, ...edits.deleted.filter(({ owner }) => !draft.outline(owner))] : [];
  const paths = unique([...files.keys(), ...[...(edits?.added ?? []), ...dropped].map(pathFor)]);
  const theirs = paths.flatMap((path) => commentsOf(snapshot.file(path)));
  // Both sides may have moved a comment, as by putting an element behind it. Then it stays where theirs has it.
  const movedByBoth = without(dropped, theirs, keyOf);
  const added = without(without(edits?.added ?? [], theirs, keyOf), movedByBoth, textOf);
  const wanted = groupBy([...without(theirs, dropped, keyOf), ...added], pathFor);
  for (const path of unique([...paths, ...wanted.keys()])) {
    const bytes = files.has(path) ? files.get(path) : snapshot.file(path)?.bytes;
    const comments = wanted.get(path) ?? [];
    if (!bytes || (comments.length === 0 && !mayHaveComments(bytes))) continue;
    const { root, style } = readXml(bytes, path);
    const present = commentsIn(root, path);
    // An object that comes from elsewhere brings its comments along.
    const brought = present.filter(({ owner }) => !edits || !draft.start.outline(owner));
    const all = [...comments, ...without(brought, comments, textOf)];
    const commented = withComments(root, path, all, { keepsStrays: true });
    const [was, now] = [present, commentsIn(commented, path)].map((list) => list.map(keyOf).join('\0'));
    if (was === now) continue;
    const [written, old] = [writeXml(commented, style), snapshot.file(path)];
    // A file that has only come out without its comments is as it was.
    if (old && Buffer.compare(written, writeXml(old.document.root, old.document.style)) === 0) files.delete(path);
    else files.set(path, written);
  }
}

const textOf = ({ text }: Comment) => text;

function commentsOf(file: RepositoryFile | undefined): Comment[] {
  return file ? commentsIn(file.document.root, file.path) : [];
}

/** The comments without `others`, each of which takes away one with the same key. */
function without(all: readonly Comment[], others: readonly Comment[], by: (comment: Comment) => string): Comment[] {
  const left = groupBy(others, by);
  return all.filter((comment) => !left.get(by(comment))?.pop());
}

function mayHaveComments(bytes: Uint8Array): boolean {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer.includes('<!--') || buffer.includes('<\0!\0-\0-');
}
