/** The `catalog` commands that need no server. */
import { MudError } from '../../../merge-engine/basics.ts';
import type { Repository } from '../../../merge-engine/index.ts';
import { checkCatalog } from '../../catalog/check.ts';
import { fixCatalog } from '../../catalog/fix.ts';
import { findCheckout, isProjectCheckout } from '../../checkout/store.ts';
import { isFolder } from '../../folder/layout.ts';
import { readRepositoryOrRevision } from '../../git/trees.ts';
import { checkRows, checkText, fixText } from '../../text/catalog-reports.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import type { Invocation, Result } from '../command.ts';
import { type TableOptions, tableResult } from '../documents.ts';
import { showProgress } from '../terminal.ts';

type CheckOptions = TableOptions & UnfoldOption & { model: string; since?: string };
type FixOptions = UnfoldOption & { from: string; to: string; output: string; withoutAliases?: boolean };

function wholeModel(source: string, { C: here = '.' }: Invocation['options']): Repository {
  if (!isFolder(source) || !isProjectCheckout(findCheckout(source))) return readRepositoryOrRevision(source, here);
  throw new MudError(
    'input/model-is-subset',
    `${source} is a checkout of a project, and lacks the names of all else in the master.`,
    'Name an export of the master. For the edits in a checkout, `mud merge --dry-run` tells what they break.',
    { path: source },
  );
}

export async function check({ args: [folder = ''], options }: Invocation<CheckOptions>): Promise<Result> {
  const [model, since] = [wholeModel(options.model, options), options.since];
  const json = checkCatalog(folder, model, {
    since: since === undefined ? undefined : wholeModel(since, options),
    onProgress: showProgress('Reading', 'items'),
  });
  const result = tableResult(
    json,
    () => checkText(json, options),
    () => checkRows(json),
    options,
  );
  return { ...result, needsPerson: json.broken.length > 0 };
}

export async function fix({ args: [folder = ''], options }: Invocation<FixOptions>): Promise<Result> {
  const { output, withoutAliases } = options;
  const [from, to] = [wholeModel(options.from, options), wholeModel(options.to, options)];
  const json = fixCatalog(folder, { from, to, output, withoutAliases, onProgress: showProgress('Reading', 'items') });
  const needsPerson = json.manual.some(({ left }) => left.some(({ isCertain }) => isCertain));
  return { json, text: () => fixText(json, options), needsPerson };
}
