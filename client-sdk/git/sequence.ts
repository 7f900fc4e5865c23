/**
 * Keeps a failed step of a rebase, or of a cherry-pick of several commits. Git takes any failure of a strategy there
 * for a conflict, and `--continue` takes unchanged files for its resolution: the commit would be dropped.
 */
import { existsSync } from 'node:fs';
import { readIfPresent, replaceFile } from '../folder/disk.ts';
import type { GitFolder } from './git-folder.ts';

const MERGING_STEP = /^(pick|reword|edit|fixup|squash|merge|[prefsm])\s/;

export interface Sequence {
  command: 'rebase' | 'cherry-pick';
  /** Takes the step off the todo list again, once the index holds the commit's changes. */
  markApplied(): void;
}

/**
 * Puts the current step of a rebase or cherry-pick back on its todo list, as git does when one of its own strategies
 * cannot start. However this process ends, `--continue` then retries the step. Undefined outside a sequence.
 */
export function requeueStep(git: GitFolder, theirs: string | undefined): Sequence | undefined {
  // Latin-1 keeps the bytes of subjects in any encoding.
  const linesOf = (name: string) => readIfPresent(git.pathOf(name))?.toString('latin1').trim().split('\n') ?? [];
  const keep = (command: Sequence['command'], list: string, step: string): Sequence => {
    const path = git.pathOf(list);
    const steps = readIfPresent(path) ?? Buffer.alloc(0);
    replaceFile(path, Buffer.concat([Buffer.from(`${step}\n`, 'latin1'), steps]));
    return { command, markApplied: () => replaceFile(path, steps) };
  };

  // A cherry-pick's list starts with the step at hand, and `--continue` leaves out the first.
  const [first = ''] = linesOf('sequencer/todo');
  const picked = /^pick (\w+)/.exec(first)?.[1];
  if (picked && theirs?.startsWith(picked)) return keep('cherry-pick', 'sequencer/todo', first);

  // A merge during a stopped rebase was started by hand, and is no step of the rebase.
  const last = linesOf('rebase-merge/done').at(-1) ?? '';
  if (!MERGING_STEP.test(last) || existsSync(git.pathOf('rebase-merge/stopped-sha'))) return undefined;
  return keep('rebase', 'rebase-merge/git-rebase-todo', last);
}
