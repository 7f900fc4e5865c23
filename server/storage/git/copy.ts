/** Copies versions between repositories, checking each object. `git fetch` would refuse another account's. */
import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../../../client-sdk/index.ts';
import { git, gitFailure, runGit, startGit } from './commands.ts';
import { MAIN_REF } from './refs.ts';
import { GitStore } from './store.ts';

export interface RepositoryCopy {
  versions: number;
  /** What is wrong with the branches and tags that were left out. */
  leftOut: string[];
}

/** Resolves with git's complaint, or with undefined if the work succeeds. A full disk is no complaint, and is thrown. */
export function complaintFrom(work: Promise<unknown>): Promise<string | undefined> {
  return work.then(
    () => undefined,
    (error: Error) => (hasCode(error, 'git-failed', 'damaged-master') ? error.message : Promise.reject(error)),
  );
}

/** Makes a repository with the branches and tags of another that are sound. It fails if `main` is not. */
export async function copyRepository(from: string, to: string): Promise<RepositoryCopy> {
  const refs = await new GitStore(from).consistentRefs();
  const main = refs.get(MAIN_REF);
  if (!main) throw gitFailure('for-each-ref', `${from} has no branch main.`);
  // The listing passes over a ref that git cannot read.
  const unlisted = await complaintFrom(git(from, ['rev-list', '--all', '--no-walk']));
  const [copy, leftOut] = [GitStore.create(to), unlisted ? [unlisted] : []];
  try {
    const isWhole = !(await complaintFrom(copyObjects(from, to, [...refs.values()])));
    if (!isWhole) await copyObjects(from, to, [main]);
    for (const [ref, commit] of refs) {
      const complaint = isWhole ? undefined : await complaintFrom(copyObjects(from, to, [commit, `^${main}`]));
      if (complaint) leftOut.push(`${ref}: ${complaint}`);
      else await copy.update({ ref, to: commit });
    }
    return { versions: (await copy.commits('all')).size, leftOut };
  } finally {
    await copy.close();
    await copy.clearLeftovers();
  }
}

async function copyObjects(from: string, to: string, revisions: string[]): Promise<void> {
  const sender = startGit(from, ['pack-objects', '--revs', '--stdout', '--delta-base-offset', '--quiet']);
  sender.child.stdin.end(revisions.map((revision) => `${revision}\n`).join(''));
  try {
    await runGit(to, ['index-pack', '--stdin', '--strict'], { input: sender.child.stdout });
  } catch (refusal) {
    if (!sender.child.stdout.readableEnded) sender.stop();
    const failure = await sender.ended;
    throw (sender.child.stdout.readableEnded && failure) || refusal;
  }
  await sender.ended;
}

/** Copies those packs of a damaged repository that are sound. No ref is changed. */
export async function copySoundPacks(from: string, to: string): Promise<void> {
  const folder = join(from, 'objects', 'pack');
  for (const name of existsSync(folder) ? readdirSync(folder) : [])
    if (/^pack-\w+\.pack$/.test(name))
      await complaintFrom(runGit(to, ['index-pack', '--stdin'], { input: createReadStream(join(folder, name)) }));
}
