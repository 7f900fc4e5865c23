import type { VersionRef } from '../../../client-sdk/index.ts';
import type { JobOptions } from '../../jobs/jobs.ts';
import type { Master } from '../../storage/master.ts';

/** The number of files above which a comparison or a replay is a heavy job. */
export const MANY_FILES = 200;

export function resolveComparison(master: Master, ends: { from: VersionRef; to: VersionRef }) {
  const { git, files } = master.versions;
  const [from, to] = [master.version(ends.from).version, master.version(ends.to).version];
  const options: JobOptions = { git, isHeavy: files.pathsChanged(from, to).length > MANY_FILES };
  return { from, to, options };
}
