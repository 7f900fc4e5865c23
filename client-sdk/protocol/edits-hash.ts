import { createHash } from 'node:crypto';
import type { EditedFiles } from '../../merge-engine/index.ts';

/** A hash of edited files as they are now. It tells whether what was found for a checkout's edits is still about them. */
export function hashOfEdits(edits: EditedFiles): string {
  const hash = createHash('sha256');
  for (const path of [...edits.keys()].sort()) {
    const after = edits.get(path)?.after;
    hash.update(`${path} ${after?.length}\n`).update(after ?? '');
  }
  return hash.digest('hex');
}
