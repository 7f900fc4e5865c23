/** The commits of a git repository that become a master's versions, and its branches and tags. */
import { remembered, uniqueBy } from '../../merge-engine/basics.ts';
import type { GitFolder } from './git-folder.ts';

export interface Commit {
  id: string;
  parents: string[];
  author: string;
  time: string;
  message: string;
}

export interface GitRef {
  kind: 'branch' | 'tag';
  name: string;
  commit: string;
}

const LONGEST_MESSAGE = 20_000;
/** The folders of refs. A clone has most of its branches only as its origin's. */
const FOLDERS = [
  ['branch', 'refs/remotes/origin/'],
  ['branch', 'refs/heads/'],
  ['tag', 'refs/tags/'],
] as const;

/**
 * The branches other than `main`, and then the tags that are of commits. A branch of the origin with commits that the
 * local one lacks comes beside that, as `origin/NAME`.
 */
export function refsBeside(git: GitFolder, main: string): GitRef[] {
  const format = '--format=%(refname) %(objecttype):%(objectname) %(*objecttype):%(*objectname)';
  const listed = git.text(['for-each-ref', format, ...FOLDERS.map(([, folder]) => folder)]).split('\n');
  const own = git.text(['rev-parse', '--symbolic-full-name', '--verify', '--quiet', '--end-of-options', main]);
  const all = FOLDERS.flatMap(([kind, folder]) =>
    listed.flatMap((line) => {
      const [ref = ''] = line.split(' ');
      if (!ref.startsWith(folder)) return [];
      const commit = / commit:(\w+)/.exec(line)?.[1] ?? git.resolve(ref, 'commit');
      return commit ? { kind, name: ref.slice(folder.length), commit, isMain: kind === 'branch' && ref === own } : [];
    }),
  );
  const skipped = ['HEAD', all.find(({ isMain }) => isMain)?.name];
  const chosen = uniqueBy(all, ({ kind, name }) => `${kind} ${name}`);
  const ahead = all.filter(({ kind, name, commit }) => {
    const local = chosen.find((each) => each.kind === kind && each.name === name)?.commit ?? commit;
    return local !== commit && git.run(['merge-base', '--is-ancestor', commit, local]).status !== 0;
  });
  return [...ahead.map((ref) => ({ ...ref, name: `origin/${ref.name}` })), ...chosen].flatMap(
    ({ isMain: _, ...ref }) => (ref.kind === 'branch' && skipped.includes(ref.name) ? [] : ref),
  );
}

/** All the commits behind some tips, oldest first, and each after its parents. */
export function commitsUpTo(git: GitFolder, tips: string[]): Commit[] {
  const args = ['log', '-z', '--date-order', '--reverse', '--no-show-signature', '--encoding=UTF-8'];
  const log = git.bytes([...args, '--format=%H %P%n%at%n%aN%n%B', '--stdin'], { input: `${tips.join('\n')}\n` });
  return log
    .toString()
    .split('\0')
    .filter(Boolean)
    .map((record) => {
      const [ids = '', seconds, author, ...lines] = record.split('\n');
      const [id = '', ...parents] = ids.trim().split(' ');
      const message = lines.join('\n').trim().slice(0, LONGEST_MESSAGE) || `Commit ${id}`;
      const time = new Date(Number(seconds) * 1000).toISOString();
      return { id, parents, author: author?.slice(0, 200) || 'unknown', time, message };
    });
}

/** For each commit on the first-parent chain of a tip, the index of the first such tip. */
export function ownersOf(commits: Commit[], tips: string[]): Map<string, number> {
  const firstParents = new Map(commits.map(({ id, parents }) => [id, parents[0]]));
  const owners = new Map<string, number>();
  for (const [index, tip] of tips.entries())
    for (let id: string | undefined = tip; id && !owners.has(id); id = firstParents.get(id)) owners.set(id, index);
  return owners;
}

/** The commits at which the ancestries of some tips meet, newest first. Every merge base of two of them is one. */
export function meetingsOf(commits: Commit[], tips: string[]): string[] {
  // For each commit: the tips that reach it, a bit each, and those that reach each of its children.
  const [reaching, ofChildren] = [new Map<string, bigint>(), new Map<string, bigint[]>()];
  for (const [index, tip] of tips.entries()) reaching.set(tip, (reaching.get(tip) ?? 0n) | (1n << BigInt(index)));
  return commits.toReversed().flatMap(({ id, parents }) => {
    const children = ofChildren.get(id) ?? [];
    const all = children.reduce((sum, each) => sum | each, reaching.get(id) ?? 0n);
    for (const parent of parents) remembered(ofChildren, parent, () => []).push(all);
    return children.includes(all) ? [] : id;
  });
}
