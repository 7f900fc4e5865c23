/** The commits of a git repository that become a master's versions, and its branches and tags. */
import { uniqueBy } from '../../merge-engine/basics.ts';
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
/** The folders of refs. A clone has most of its branches only as its origin's, and a local one wins. */
const FOLDERS = [
  ['branch', 'refs/remotes/origin/'],
  ['branch', 'refs/heads/'],
  ['tag', 'refs/tags/'],
] as const;

/** The branches other than `main`, and then the tags that are of commits. */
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
  return uniqueBy(all, ({ kind, name }) => `${kind} ${name}`).flatMap(({ isMain: _, ...ref }) =>
    ref.kind === 'branch' && skipped.includes(ref.name) ? [] : ref,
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
