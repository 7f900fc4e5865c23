import { Repository, withSharedFiles } from '../../merge-engine/index.ts';
import { sameBytes } from './disk.ts';

/**
 * Returns `others` with `first`'s own file wherever theirs has the same bytes. The engine skips a file that two
 * repositories share, so it neither hashes nor parses those.
 */
export function shareEqualFiles<Others extends Repository[]>(first: Repository, ...others: Others): Others {
  const sides = others.map(({ snapshot }) => ({ snapshot, differing: new Set(snapshot.paths()) }));
  for (const { path, bytes } of first.files()) {
    for (const { snapshot, differing } of sides) {
      if (sameBytes(bytes, snapshot.file(path)?.bytes ?? null)) differing.delete(path);
      else differing.add(path);
    }
  }
  return sides.map(
    ({ snapshot, differing }) => new Repository(withSharedFiles(first.snapshot, snapshot, [...differing])),
  ) as Others;
}
