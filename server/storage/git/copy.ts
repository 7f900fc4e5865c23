/** Copies versions between repositories, checking each object. `git fetch` would refuse another account's. */
import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { hasCode } from '../../../client-sdk/index.ts';
import { git, gitFailure, runGit, startGit } from './commands.ts';
import { storageEnvironment } from './environment.ts';
import { ALL_FOLDERS, MAIN_REF } from './refs.ts';
import { GitStore, MOST_TRIES } from './store.ts';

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

/** Lists refs without reading an object, since any may be the damaged one. */
export async function refsIn(repository: string, folders = ALL_FOLDERS): Promise<Map<string, string>> {
  const listing = await git(repository, ['for-each-ref', '--format=%(refname) %(objectname)', ...folders]);
  return new Map([...listing.matchAll(/^(\S+) (\w+)$/gm)].map(([, ref = '', id = '']) => [ref, id]));
}

/** Lists refs until two listings agree: while a server moves refs, one may have a version but not an earlier. */
async function consistentRefsIn(repository: string): Promise<Map<string, string>> {
  let refs = await refsIn(repository);
  for (let tries = 1; tries < MOST_TRIES; tries++) {
    const again = await refsIn(repository);
    if (isDeepStrictEqual(again, refs)) break;
    refs = again;
  }
  return refs;
}

/** Makes a repository with the branches and tags of another that are sound. It fails if `main` is not. */
export async function copyRepository(from: string, to: string): Promise<RepositoryCopy> {
  const refs = await consistentRefsIn(from);
  const main = refs.get(MAIN_REF);
  if (!main) throw gitFailure('for-each-ref', `${from} has no branch main.`);
  const [copy, damaged] = [GitStore.create(to), new Map<string, string>()];
  try {
    const isWhole = !(await complaintFrom(copyObjects(from, to, [...refs.values()])));
    if (!isWhole) await copyObjects(from, to, [main]);
    for (const [ref, commit] of refs) {
      const complaint = isWhole ? undefined : await complaintFrom(copyObjects(from, to, [commit, `^${main}`]));
      if (complaint) damaged.set(ref, `${ref}: ${complaint}`);
      else await copy.update({ ref, to: commit });
    }
    // The listing passes over a ref that git cannot read.
    const named = [...damaged.keys()].map((ref) => `--exclude=${ref}`);
    const unlisted = await complaintFrom(git(from, ['rev-list', '--no-walk', ...named, '--all']));
    return { versions: (await copy.commits('all')).size, leftOut: [...damaged.values()].concat(unlisted ?? []) };
  } finally {
    await copy.close();
    await copy.clearLeftovers();
  }
}

/** Copies what the revisions need. `besides` is a further repository to read from, of which only the objects count. */
export async function copyObjects(from: string, to: string, revisions: string[], besides?: string): Promise<void> {
  const alternates = besides && { GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(resolve(besides, 'objects')) };
  const sender = startGit(from, ['pack-objects', '--revs', '--stdout', '--delta-base-offset', '--quiet'], {
    env: { ...storageEnvironment(from), ...alternates },
  });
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

/** Copies the packs of a damaged repository, each as far as it can be read from its start. No ref is changed. */
export async function copyPacks(from: string, to: string): Promise<void> {
  const folder = join(from, 'objects', 'pack');
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const fails = (...args: string[]) =>
      complaintFrom(runGit(to, args, { input: createReadStream(join(folder, name)) }));
    if (/^pack-\w+\.pack$/.test(name) && (await fails('index-pack', '--stdin'))) await fails('unpack-objects', '-q');
  }
}
