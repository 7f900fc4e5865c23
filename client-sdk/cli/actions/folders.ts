import { MudError, unique } from '../../../merge-engine/basics.ts';
import * as engine from '../../../merge-engine/index.ts';
import { findCheckout } from '../../checkout/store.ts';
import { readFilledRepository, writeRepository } from '../../folder/repositories.ts';
import type { Invocation, Result } from '../command.ts';
import { working } from '../terminal.ts';
import { type ChangesFormat, changesResult, findingCount, findingList } from '../text/changes.ts';
import { counted, indented, lines, paragraphs } from '../text/layout.ts';

export async function compare({
  args: [one = '', other = ''],
  options,
}: Invocation<{ format?: ChangesFormat; equalize?: boolean }>): Promise<Result> {
  working('Comparing');
  const [before, after] = [readFilledRepository(one), readFilledRepository(other)];
  return changesResult(
    { changes: engine.compare(before, options.equalize ? engine.equalize(after, before) : after) },
    options.format,
  );
}

export async function check({ args: [source], options }: Invocation): Promise<Result> {
  const here = options.C ?? '.';
  working('Checking');
  const findings = engine.check(readFilledRepository(source ?? findCheckout(here) ?? here));
  return {
    json: { findings },
    text: paragraphs(findingList(findings), `${findingCount(findings)}.`),
    needsPerson: findings.some(engine.isError),
  };
}

interface ExtractOptions {
  output: string;
  project?: string[];
  fact?: string[];
  subjectArea?: string[];
}

export async function extract({ args: [source = ''], options }: Invocation<ExtractOptions>): Promise<Result> {
  const { output, project = [], fact: facts, subjectArea: subjectAreas } = options;
  working('Extracting');
  const repository = readFilledRepository(source);
  if (project.length === 0 && !facts) {
    const offered = unique(
      (subjectAreas ?? [])
        .flatMap((name) => engine.factsOf(repository, `PresentationCatalog:${name}`))
        .map(({ name }) => name),
    );
    const cause =
      offered.length > 0
        ? `No fact table is named. These are on offer:\n${indented(lines(offered))}`
        : 'Say what to extract.';
    throw new MudError('input', cause, 'Pass --project NAME, or --fact NAME with any --subject-area NAME.');
  }
  const files = await writeRepository(output, engine.extract(repository, project, { facts, subjectAreas }));
  return { json: { output, files }, text: `Wrote the subset to ${output}: ${counted(files, 'file')}.` };
}
