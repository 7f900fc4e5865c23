import { readFileSync } from 'node:fs';
import { type PatchPlan, planPatch } from '../../../merge-engine/index.ts';
import { type RepositoryFormat, readRepository, writeAs } from '../../folder/repositories.ts';
import { changeList, findingList, MOST_LISTED, type UnfoldOption } from '../../text/changes.ts';
import { REOPEN } from '../../text/checkouts.ts';
import { lines, paragraphs } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt } from '../context.ts';
import { showProgress, usageError } from '../terminal.ts';

interface ApplyOptions extends UnfoldOption {
  to?: string;
  output?: string;
  format?: RepositoryFormat;
  dryRun?: boolean;
}

export async function apply({ args: [name = ''], options }: Invocation<ApplyOptions>): Promise<Result> {
  const { to, output, format = 'mds', dryRun } = options;
  const lacksSource = output !== undefined && to === undefined;
  const lacksOutput = to !== undefined && output === undefined && !dryRun;
  if (lacksSource || lacksOutput)
    throw usageError('--to and --output go together.', 'Give both for a folder, or neither for the current checkout.');
  const patch = readFileSync(name);
  showProgress('Applying');
  if (to === undefined) {
    const plan = await checkoutAt(options).apply(patch, { name, dryRun });
    return resultOf(plan, dryRun ? undefined : 'the checkout', options, REOPEN);
  }
  const base = readRepository(to);
  const plan = planPatch(base, patch, name);
  if (output !== undefined && !dryRun) await writeAs(format, output, base.with(plan.files), showProgress('Writing'));
  return resultOf(plan, dryRun ? undefined : output, options);
}

function resultOf(
  { changes, findings }: Omit<PatchPlan, 'files'>,
  written: string | undefined,
  { unfold }: UnfoldOption,
  advice?: string,
): Result {
  const done = written === undefined ? 'The patch would change' : `Patched ${written}. That changed`;
  return {
    json: { changes, findings },
    text: () =>
      paragraphs(
        changes.length > 0
          ? lines(`${done}:`, changeList(changes, { most: written === undefined ? undefined : MOST_LISTED, unfold }))
          : `${done} nothing.`,
        findingList(findings),
        written !== undefined && changes.length > 0 && advice,
      ),
  };
}
