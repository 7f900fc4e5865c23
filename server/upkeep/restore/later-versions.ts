/** Brings a backup's copy of a master up to the versions that were made after it, as far as they can still be had. */
import { Database } from '../../storage/database.ts';
import { runGit } from '../../storage/git/commands.ts';
import { complaintFrom, copySoundPacks, refsIn } from '../../storage/git/copy.ts';
import { nameIn, removedRefOf } from '../../storage/git/refs.ts';
import { listRemote, runRemoteGit } from '../../storage/git/remote.ts';
import type { GitStore } from '../../storage/git/store.ts';
import { readGitHistory } from '../../storage/git-history.ts';
import { indexFileIn } from '../../storage/index/index-file.ts';
import { readWithoutWriting } from '../read-without-writing.ts';

const FETCHED = 'refs/mud/fetched/';

/** Takes what is whole in the repository that the copy replaces. Each version has a pack of its own at first. */
export async function takeFromDamaged(copy: GitStore, folder: string): Promise<void> {
  await copySoundPacks(folder, copy.folder);
  const refs = await refsIn(folder).catch(() => new Map<string, string>());
  await advance(copy, refs, await indexedParentsIn(folder).catch(() => undefined));
  const now = await copy.refs();
  for (const ref of [...now.keys()].flatMap((each) => removedRefOf(each) ?? []))
    if (refs.size > 0 && !refs.has(ref) && now.has(ref)) await copy.update({ ref, from: now.get(ref) });
}

/** Takes what the remote has. It fails with git's words if that cannot be reached. */
export async function takeFromRemote(copy: GitStore, url: string): Promise<void> {
  const { signal } = new AbortController();
  const [own, refs] = [await copy.refs(), await listRemote(copy.folder, url, signal)];
  const removed = new Set([...own.keys()].flatMap((ref) => removedRefOf(ref) ?? []));
  if (refs.size === 0) return;
  const into = ['heads', 'tags'].map((kind) => `refs/${kind}/*:${FETCHED}${kind}/*`);
  const options = ['--progress', '--keep', '--no-tags', '--no-write-fetch-head'];
  await runRemoteGit(copy.folder, ['fetch', ...options, '--', url, ...into], signal);
  for (const [ref, from] of await refsIn(copy.folder, [FETCHED])) await copy.update({ ref, from });
  await advance(copy, new Map([...refs].filter(([ref]) => own.has(ref) || !removed.has(ref))));
}

/** Each commit's first parent, by a repository's index. Git cannot tell that of a commit that is lost. */
function indexedParentsIn(repository: string): Promise<Map<string, string>> {
  return readWithoutWriting(indexFileIn(repository), (path) => {
    const index = new Database(path, 'read-only');
    try {
      const rows = index.all<{ child: string; parent: string }>(
        'SELECT a."commit" AS child, b."commit" AS parent FROM versions a JOIN versions b ON b.version = a.parent',
      );
      return new Map(rows.map(({ child, parent }) => [child, parent]));
    } finally {
      index.close();
    }
  });
}

/** Moves each ref forward to its commit or, for a branch, to the newest before that which is a whole version. */
async function advance(
  copy: GitStore,
  refs: ReadonlyMap<string, string>,
  parents?: Map<string, string>,
): Promise<void> {
  const known = new Map<string, number>();
  const isSound = async () => {
    const { commits, strays } = await readGitHistory(copy, (commit) => known.get(commit));
    for (const [version, commit] of strays.length === 0 ? commits : []) known.set(commit, version);
    return strays.length === 0;
  };
  if (!(await isSound().catch(() => false))) return;
  const own = await copy.refs();
  for (const [ref, tip] of refs) {
    const [from, isBranch] = [own.get(ref), nameIn(ref, 'branch') !== undefined];
    let to: string | undefined = tip;
    while (to && to !== from && (isBranch || !from)) {
      if (await follows(copy, to, from)) {
        await copy.update({ ref, from, to });
        if (await isSound().catch(() => false)) break;
        await copy.update({ ref, from: to, to: from });
      }
      to = isBranch && !known.has(to) ? ((await firstParentOf(copy, to)) ?? parents?.get(to)) : undefined;
    }
  }
}

/** Whether all of a commit's objects are there, and it descends from `ancestor`. */
async function follows({ folder }: GitStore, commit: string, ancestor = commit): Promise<boolean> {
  const check = async () => {
    await runGit(folder, ['rev-list', '--objects', '--quiet', commit, '--not', '--all']);
    await runGit(folder, ['merge-base', '--is-ancestor', ancestor, commit]);
  };
  return (await complaintFrom(check())) === undefined;
}

async function firstParentOf({ reader }: GitStore, commit: string): Promise<string | undefined> {
  return /^parent (\w+)$/m.exec((await reader.find(commit))?.bytes.toString() ?? '')?.[1];
}
