import { MudError, unique } from '../../../merge-engine/basics.ts';
import * as engine from '../../../merge-engine/index.ts';
import { findCheckout, isProjectCheckout } from '../../checkout/store.ts';
import { shareEqualFiles } from '../../folder/equal-files.ts';
import { isRpd } from '../../folder/layout.ts';
import { type RepositoryFormat, writeAs } from '../../folder/repositories.ts';
import { readRepositoryOrRevision } from '../../git/trees.ts';
import { findingList } from '../../text/changes.ts';
import { counted, indented, lines, paragraphs } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { comparisonResult, type DocumentOptions, patchResult } from '../documents.ts';
import { readSource } from '../sources.ts';
import { showProgress, usageError } from '../terminal.ts';

export async function compare({
  args: [one = '', other = ''],
  options,
}: Invocation<DocumentOptions & { equalize?: boolean }>): Promise<Result> {
  showProgress('Comparing');
  const read = (source: string) => readSource(source, () => readRepositoryOrRevision(source, options.C ?? '.'));
  const before = await read(one);
  const [given] = shareEqualFiles(before, await read(other));
  const after = options.equalize ? engine.equalize(given, before) : given;
  if (options.format === 'xudml') return patchResult(engine.patchBetween(before, after, options), options);
  const paths = engine.changedPaths(before.snapshot, after.snapshot);
  const { changes, effects } = engine.compareWithEffects({ from: before, to: after, paths });
  return comparisonResult({ changes, effects }, options);
}

export async function convert({
  args: [source = ''],
  options,
}: Invocation<{ output: string; format?: RepositoryFormat }>): Promise<Result> {
  const { output, format = 'mds' } = options;
  if (isRpd(output))
    throw usageError('Only `mud export` writes an .rpd.', "Write a folder, and convert it with Oracle's validaterpd.");
  showProgress('Converting');
  const files = await writeAs(format, output, await readSource(source), showProgress('Writing'));
  return { json: { output, files }, text: `Wrote ${output}${format === 'mds' ? `: ${counted(files, 'file')}` : ''}.` };
}

export async function check({ args: [source], options }: Invocation): Promise<Result> {
  const here = options.C ?? '.';
  showProgress('Checking');
  const checkout = findCheckout(source ?? here);
  const isSubset = isProjectCheckout(checkout);
  const findings = engine.check(await readSource(source ?? checkout ?? here), { isSubset });
  const errors = findings.filter(engine.isError).length;
  const count = `${counted(errors, 'error')} and ${counted(findings.length - errors, 'warning')}.`;
  return { json: { findings }, text: paragraphs(findingList(findings), count), needsPerson: errors > 0 };
}

interface ExtractOptions {
  output: string;
  format?: RepositoryFormat;
  project?: string[];
  fact?: string[];
  subjectArea?: string[];
}

export async function extract({ args: [source = ''], options }: Invocation<ExtractOptions>): Promise<Result> {
  const { output, format = 'mds', project = [], fact: facts, subjectArea: subjectAreas } = options;
  showProgress('Extracting');
  const repository = await readSource(source);
  if (project.length === 0 && !facts) {
    const offered = unique(
      (subjectAreas ?? [])
        .flatMap((name) => engine.factTablesOf(repository, `PresentationCatalog:${name}`))
        .map(({ name }) => name),
    );
    const cause =
      offered.length > 0
        ? `No fact table is named. These are on offer:\n${indented(lines(offered))}`
        : 'Say what to extract.';
    throw new MudError(
      'input/no-fact-table',
      cause,
      'Pass --project NAME, or --fact NAME with any --subject-area NAME.',
      { offered },
    );
  }
  const files = await writeAs(format, output, engine.extract(repository, project, { facts, subjectAreas }));
  return { json: { output, files }, text: `Wrote the subset to ${output}: ${counted(files, 'file')}.` };
}
