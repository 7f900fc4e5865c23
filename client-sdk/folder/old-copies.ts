/** Reads the old copies of a repository as the versions of a new master. */
import {
  changedPaths,
  deltasBetween,
  equalize,
  Repository,
  type RepositoryFile,
  snapshotOf,
} from '../../merge-engine/index.ts';
import { copyWithOtherIds, type ListedCopy } from '../text/copy-list.ts';
import type { History } from './history.ts';

/**
 * Reads each copy once, the newest first, and holds only what differs from one to the next. With `byName`, older copies
 * take the ids of newer ones, so that the master ends with those of the repository that is in use.
 */
export async function readOldCopies(
  copies: ListedCopy[],
  read: (copy: ListedCopy) => Promise<Repository>,
  { byName }: { byName: boolean },
): Promise<History> {
  const versions: [path: string, file: RepositoryFile | undefined][][] = [];
  let later: Repository | undefined;
  for (const copy of copies.toReversed()) {
    const given = await read(copy);
    const earlier = later && byName ? equalize(given, later) : given;
    if (later) {
      const [{ snapshot }, paths] = [later, changedPaths(earlier.snapshot, later.snapshot)];
      const deltas = deltasBetween(earlier, later, paths);
      const gone = deltas.filter(({ id, after }) => !after && earlier.outline(id)?.file !== undefined);
      if (!byName && gone.length * 2 > earlier.snapshot.paths().length) throw copyWithOtherIds(copy);
      versions.unshift(paths.map((path) => [path, snapshot.file(path)]));
      for (const file of later.files()) file.release();
    }
    // A repository of its own lets go of the one that it was made from.
    later = new Repository(snapshotOf(earlier.files()));
  }
  versions.unshift((later?.files() ?? []).map((file) => [file.path, file]));
  return {
    history: copies.map(({ author, time, message }) => ({ author, time, message })),
    *files(progress) {
      for (const [index, files] of versions.entries()) {
        for (const [path, file] of files) yield { path, part: String(index + 1), bytes: file?.bytes ?? null };
        progress?.(index + 1, versions.length);
      }
    },
  };
}
