#!/usr/bin/env node
/**
 * The merge strategy's executable. Git runs it as `BASE... -- OURS THEIRS`, where each is a commit or a tree.
 * Exit code 1 means that files are left unmerged, and 2 that nothing has changed.
 */
import { MudError } from '../../merge-engine/basics.ts';
import { asMudError } from '../folder/file-errors.ts';
import { GitFolder } from '../git/git-folder.ts';
import type { MergedCommits } from '../git/merge-commits.ts';
import { requeueStep, type Sequence } from '../git/sequence.ts';
import { GitMerge } from '../git/strategy.ts';
import { type GitSides, mergeLinesForReview } from '../git/work-tree.ts';
import { findingList } from '../text/changes.ts';
import { commandHint } from '../text/command-hints.ts';
import { conflictReport } from '../text/conflicts.ts';
import { paragraphs } from '../text/layout.ts';
import { MEND_BY_HAND } from '../text/reports.ts';
import { FOLDER_LABELS } from '../text/side-labels.ts';
import { DecisionsFile } from './decisions-file.ts';
import { say, usageError, warn } from './terminal.ts';

const strategyError = (cause: string) => usageError(cause, 'Run `git merge -s mud BRANCH`.');

function parseSides(git: GitFolder, args: string[]): GitSides {
  const divide = args.indexOf('--');
  if (divide === -1) throw strategyError('This is run by git.');
  const option = args.slice(0, divide).find((word) => word.startsWith('-'));
  if (option)
    throw usageError(`This strategy takes no options, such as -X ${option.slice(2)}.`, 'Start again without.');
  const idOf = (name: string) => {
    const id = git.resolve(name, 'commit') ?? git.resolve(name, 'tree');
    if (id) return id;
    throw strategyError(`${name} is neither a commit nor a tree.`);
  };
  const [ours, theirs, another] = args.slice(divide + 1).map(idOf);
  if (!ours || !theirs || another) throw strategyError('This strategy merges one branch at a time.');
  return { bases: args.slice(0, divide).map(idOf), ours, theirs };
}

/** Merges into the index and the working tree, and reports on it. Returns whether git may commit. */
function mergeForGit(git: GitFolder, sides: GitSides, sequence: Sequence | undefined): boolean {
  const gitMerge = new GitMerge(git);
  const label = process.env[`GITHEAD_${sides.theirs}`] ?? sides.theirs;
  let merged: MergedCommits;
  try {
    merged = gitMerge.plan(sides);
  } catch (error) {
    if (!sequence || !(error instanceof MudError)) throw error;
    const { isClean, text } = mergeLinesForReview(git, sides, label);
    warn(
      paragraphs(
        text,
        `${error.message}\nSo git has merged this commit by line, and may have left its markers.`,
        !isClean &&
          `Next: mend the unmerged files, then \`mud check\`, \`git add\` and \`git ${sequence.command} --continue\`.`,
      ),
    );
    return isClean;
  }
  const { conflicts, errors } = merged;
  const others = gitMerge.start(sides, merged, label);
  if (conflicts.length > 0) new DecisionsFile(gitMerge.decisionsFile).record([], conflicts);
  say(
    paragraphs(
      others.text,
      conflictReport(conflicts, FOLDER_LABELS, { command: 'mud resolve' }),
      conflicts.length > 0 && 'The files hold no markers. Until a conflict is decided, they have our side of it.',
      errors.length > 0 && [
        findingList(errors),
        conflicts.length > 0 ? 'The files have these errors too. Decide the conflicts first.' : MEND_BY_HAND,
      ],
    ),
  );
  return others.isClean && conflicts.length + errors.length === 0;
}

/** Runs the strategy, and returns its exit code. */
function runStrategy(args: string[]): number {
  let sequence: Sequence | undefined;
  try {
    const git = GitFolder.containing('.');
    if (!git) throw strategyError('This is run by git, in a git repository.');
    if (args.includes('--')) sequence = requeueStep(git, args.at(-1));
    const isClean = mergeForGit(git, parseSides(git, args), sequence);
    sequence?.markApplied();
    return isClean ? 0 : 1;
  } catch (error) {
    const failure = asMudError(error);
    warn(`${failure.message}\nNext: ${commandHint(failure)}`);
    if (sequence)
      warn(
        `The commit has not been applied. \`git ${sequence.command} --continue\` tries it again, and \`--abort\` goes back.`,
      );
    return 2;
  }
}

process.exitCode = runStrategy(process.argv.slice(2));
