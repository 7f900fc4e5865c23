import { isError, type MergeResult, merge, type Side } from '../../../merge-engine/index.ts';
import { shareEqualFiles } from '../../folder/equal-files.ts';
import { refuseOccupied } from '../../folder/output.ts';
import { readNonEmptyRepository, readRepository, writeRepository } from '../../folder/repositories.ts';
import { changeList, findingList, MOST_LISTED, type UnfoldOption } from '../../text/changes.ts';
import { conflictReport, decisionList } from '../../text/conflicts.ts';
import { gainNotice } from '../../text/gains.ts';
import { counted, lines, paragraphs } from '../../text/layout.ts';
import { unlistedList } from '../../text/reports.ts';
import { noticeText } from '../../text/sentences.ts';
import { FOLDER_LABELS } from '../../text/side-labels.ts';
import type { Invocation, Result } from '../command.ts';
import { DecisionsFile } from '../decisions-file.ts';
import { showProgress } from '../terminal.ts';

interface Merge3Options extends UnfoldOption {
  output: string;
  prefer?: Side;
  decisions?: string;
  equalize?: boolean;
  allowMassDelete?: boolean;
}

export async function merge3({
  args: [base = '', ours = '', theirs = ''],
  options,
}: Invocation<Merge3Options>): Promise<Result> {
  const { output, prefer, equalize, decisions: path } = options;
  refuseOccupied(output);
  const file = path === undefined ? undefined : new DecisionsFile(path);
  showProgress('Merging');
  const original = readRepository(base);
  const sides = shareEqualFiles(original, readNonEmptyRepository(ours), readNonEmptyRepository(theirs));
  const result = merge(original, ...sides, {
    prefer,
    equalize,
    refuseMassDelete: !options.allowMassDelete,
    decisions: file?.decided,
  });
  const { merged, conflicts, decided, changes, findings, inherited, gains, unlisted } = result;
  file?.record(decided, conflicts);
  const isWritten = merged !== undefined && (prefer !== undefined || !findings.some(isError));
  if (isWritten) await writeRepository(output, merged, showProgress('Writing'));
  const hasNoAncestor = original.snapshot.paths().length === 0;
  return {
    json: {
      conflicts,
      decisions: decided,
      changes,
      findings,
      inherited,
      gains,
      unlisted,
      hasNoAncestor,
      output: isWritten ? output : null,
    },
    needsPerson: !isWritten,
    text: () =>
      paragraphs(
        hasNoAncestor && 'The base is empty, so whatever only one side has counts as added, and nothing as deleted.',
        isWritten ? mergedText(result, options) : stoppedText(result, file?.resolveCommand, options),
      ),
  };
}

function mergedText(
  { changes, decided, findings, inherited, gains, unlisted }: MergeResult,
  { output, unfold }: Merge3Options,
): string {
  const outcome = changes.length > 0 ? 'Compared with theirs:' : 'It is the same as theirs.';
  return paragraphs(
    lines(`Merged into ${output}. ${outcome}`, changeList(changes, { most: MOST_LISTED, unfold })),
    decisionList(decided, FOLDER_LABELS, { unfold }),
    noticeText(gainNotice(gains, 'done')),
    findingList(findings),
    unlistedList(unlisted),
    inherited.length > 0 &&
      `It has ${counted(inherited.length, 'error')} that the base had not, and one side had before the merge.\nNext: mud check ${output}`,
  );
}

/** The report of a merge that wrote nothing. `command` resolves its conflicts, if there is a file of decisions. */
function stoppedText(
  { conflicts, findings }: MergeResult,
  command: string | undefined,
  { unfold }: Merge3Options,
): string {
  if (conflicts.length === 0) {
    const cause = 'together the two sides have the errors above. Mend one of them.';
    return paragraphs(findingList(findings), `Nothing was written: ${cause}`);
  }
  return paragraphs(
    conflictReport(conflicts, FOLDER_LABELS, { command, unfold }),
    lines(
      `Nothing was written: ${counted(conflicts.length, 'conflict')} to decide.`,
      !command && 'Next: Pass --prefer ours|theirs, or --decisions FILE to decide one by one.',
    ),
  );
}
