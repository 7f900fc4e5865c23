#!/usr/bin/env node
/** Git runs this for `git merge -s mud`, as `BASE... -- HEAD OTHER`. Exit 1 leaves conflicts; exit 2 has changed nothing. */
import { MudError } from '../../merge-engine/basics.ts';
import { GitFolder } from '../git/git-folder.ts';
import { GitMerge } from '../git/strategy.ts';
import { findingList } from '../text/changes.ts';
import { conflictReport, OF_FOLDERS } from '../text/conflicts.ts';
import { paragraphs } from '../text/layout.ts';
import { MEND_BY_HAND } from '../text/reports.ts';
import { DecisionsFile } from './decisions-file.ts';
import { explained } from './failure.ts';
import { say, warn } from './terminal.ts';

const git = GitFolder.around('.');

function mergeForGit(args: string[]): number {
  const divide = args.indexOf('--');
  const [ours, theirs, another] = args.slice(divide + 1).map((name) => git?.resolve(name, 'commit'));
  if (
    !git ||
    divide === -1 ||
    !ours ||
    !theirs ||
    another ||
    args.slice(0, divide).some((word) => word.startsWith('-'))
  )
    throw new MudError(
      'input',
      'This merges one branch, takes no options, and is run by git.',
      'Run `git merge -s mud BRANCH`.',
    );
  const gitMerge = new GitMerge(git);
  const label = process.env[`GITHEAD_${theirs}`] ?? theirs;
  const { conflicts, errors, others } = gitMerge.start({ bases: args.slice(0, divide), ours, theirs }, label);
  if (conflicts.length > 0) new DecisionsFile(gitMerge.decisionsFile).record([], conflicts);
  say(
    paragraphs(
      others.text,
      conflictReport(conflicts, OF_FOLDERS, 'mud resolve'),
      conflicts.length > 0 && 'The files hold no markers. Until a conflict is decided, they have our side of it.',
      errors.length > 0 && [
        findingList(errors),
        conflicts.length > 0 ? 'The files have these errors too. Decide the conflicts first.' : MEND_BY_HAND,
      ],
    ),
  );
  return others.isClean && conflicts.length + errors.length === 0 ? 0 : 1;
}

try {
  process.exitCode = mergeForGit(process.argv.slice(2));
} catch (error) {
  const { message, hint } = explained(error);
  warn(`${message}\nNext: ${hint}`);
  // A rebase takes the refusal for a conflict, and the untouched files for its resolution.
  if (git && new GitMerge(git).isInRebase)
    warn('First run `git rebase --abort`. Do NOT continue the rebase: git would drop this commit.');
  process.exitCode = 2;
}
