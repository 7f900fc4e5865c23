import { isError, merge, type Side } from '../../../merge-engine/index.ts';
import { refuseOccupied } from '../../folder/output.ts';
import { readFilledRepository, readRepository, writeRepository } from '../../folder/repositories.ts';
import type { Invocation, Result } from '../command.ts';
import { working } from '../terminal.ts';
import { changeList, findingList } from '../text/changes.ts';
import { conflictReport, decisionList, OF_FOLDERS } from '../text/conflicts.ts';
import { counted, lines, paragraphs } from '../text/layout.ts';

interface Merge3Options {
  output: string;
  prefer?: Side;
  decisions?: string;
  equalize?: boolean;
}

export async function merge3({
  args: [base = '', ours = '', theirs = ''],
  options,
}: Invocation<Merge3Options>): Promise<Result> {
  const { output, prefer, equalize, decisions: path } = options;
  refuseOccupied(output);
  const file = path === undefined ? undefined : new (await import('../decisions-file.ts')).DecisionsFile(path);
  working('Merging');
  // Repositories that share no ancestor have an empty base.
  const sides = [readRepository(base), readFilledRepository(ours), readFilledRepository(theirs)] as const;
  const { merged, conflicts, decided, changes, findings } = merge(...sides, {
    prefer,
    equalize,
    decisions: file?.decided,
  });
  file?.record(decided, conflicts);
  const isSound = merged !== undefined && (prefer !== undefined || !findings.some(isError));
  if (isSound) await writeRepository(output, merged, working('Writing'));
  const command = path === undefined ? undefined : (await import('../desk.ts')).fileDesk(path).command;
  const next = command ? '' : ' Next: pass --prefer ours|theirs, or --decisions FILE to decide one by one.';
  const stopped =
    conflicts.length > 0
      ? `${counted(conflicts.length, 'conflict')} to decide.${next}`
      : 'together the two sides have the errors above. Mend one of them.';
  return {
    json: { conflicts, decisions: decided, changes, findings, output: isSound ? output : null },
    needsPerson: !isSound,
    text: () =>
      paragraphs(
        conflictReport(conflicts, OF_FOLDERS, command),
        isSound && [
          lines(
            `Merged into ${output}. It is theirs, ${changes.length > 0 ? 'with:' : 'unchanged.'}`,
            changeList(changes, 40),
          ),
          decisionList(decided, OF_FOLDERS),
        ],
        findingList(findings),
        !isSound && `Nothing was written: ${stopped}`,
      ),
  };
}
