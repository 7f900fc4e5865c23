/** `import` and `drift`: copies that were changed outside mud. */
import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { MudError } from '../../../merge-engine/basics.ts';
import type { Repository } from '../../../merge-engine/index.ts';
import { findCheckout, isProjectCheckout } from '../../checkout/store.ts';
import type { MudClient } from '../../client/client.ts';
import * as imports from '../../client/imports.ts';
import { isRpd } from '../../folder/layout.ts';
import { readRepository } from '../../folder/repositories.ts';
import { defaultNameOf } from '../../protocol/copy-names.ts';
import type { ImportOutcome } from '../../protocol/operations/imports.ts';
import { MAIN, type VersionRef } from '../../protocol/versions.ts';
import { effectsText } from '../../text/effects.ts';
import { driftVerdict } from '../../text/environments.ts';
import { counted, lines, paragraphs } from '../../text/layout.ts';
import { baseSentence, summarizeImport } from '../../text/replays.ts';
import { leftOutNotice } from '../../text/reports.ts';
import { noticeText, sentenceText } from '../../text/sentences.ts';
import { labelsNamed } from '../../text/side-labels.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor, versionRef } from '../context.ts';
import { changesResult, type DocumentOptions } from '../documents.ts';
import { type ReplayOptions, runReplay } from '../run-replay.ts';
import { readSource } from '../sources.ts';
import { showProgress, usageError } from '../terminal.ts';

interface ImportFlags extends ReplayOptions {
  base?: string;
  as?: string;
  into?: string;
  environment?: string;
  equalize?: boolean;
  withConnections?: boolean;
  allowMassDelete?: boolean;
  acceptErrors?: boolean;
}

export async function importCopy({ args: [source = ''], options }: Invocation<ImportFlags>): Promise<Result> {
  const { environment, equalize, withConnections, allowMassDelete, acceptErrors } = options;
  const { client, master, branch } = await serverFor(options);
  const into = options.into ?? branch ?? MAIN;
  const base = options.base === undefined ? undefined : await baseNamed(client, master, options.base);
  if (typeof base !== 'object') refuseSubset(source);
  const copy = await readSource(source);
  const name =
    options.as ?? defaultNameOf({ environment, equalize, base: typeof base === 'object' ? undefined : base });
  const request = {
    master,
    base,
    name: options.as,
    into,
    environment,
    equalize,
    withConnections,
    allowMassDelete,
    acceptErrors,
  };
  return runReplay(options, {
    kind: 'import',
    source: `${name} from ${options.base}`,
    sideLabels: labelsNamed({ ours: name, theirs: into }),
    target: { client, master, branch: into },
    request: (flags) =>
      imports.importCopy(client, copy, { ...request, ...flags, onProgress: showProgress('Importing') }),
    remarks: (outcome) =>
      paragraphs(
        outcome.base.version !== undefined && sentenceText(['The base is ', ...baseSentence(outcome.base), '.']),
        leftOutText(outcome, source, environment),
      ),
    done: (outcome) => summarizeImport(outcome).headline,
    stopped: ({ ownErrorCount }) =>
      ownErrorCount > 0
        ? `Nothing was imported. The copy has ${counted(ownErrorCount, 'error')} of its own. Next: mend the copy, or pass --accept-errors.`
        : 'Nothing was imported.',
  });
}

/** The version or the repository that `--base` names. Throws if it could be either. */
async function baseNamed(client: MudClient, master: string, typed: string): Promise<VersionRef | Repository> {
  const isPath = isAbsolute(typed) || isRpd(typed) || /^\.|\\|\/$/.test(typed);
  if (!isPath && !existsSync(typed)) return versionRef(typed);
  const found = isPath
    ? undefined
    : await client.call('listVersions', { master, at: versionRef(typed), limit: 1 }).catch(ifNotFound);
  const [version] = found?.versions ?? [];
  if (version)
    throw usageError(
      `The base ${typed} is both a version of the master and a path here.`,
      `Write ./${typed} for the path, or v${version.version} for the version.`,
    );
  return readSource(typed, readRepository);
}

function ifNotFound(error: unknown): undefined {
  if (error instanceof MudError && error.kind === 'not-found') return undefined;
  throw error;
}

/** Refuses a project's checkout as a copy of a whole version. All that it lacks would count as deleted. */
function refuseSubset(source: string): void {
  if (existsSync(source) && isProjectCheckout(findCheckout(source)))
    throw new MudError(
      'input/copy-is-subset',
      `${source} is the checkout of a project, and all that it lacks would count as deleted.`,
      'Publish it, or name a copy of the whole master.',
      { path: source },
    );
}

function leftOutText({ withheld }: ImportOutcome, source: string, environment: string | undefined): string | false {
  const isHeld = ({ object }: (typeof withheld)[number]) => environment !== undefined && object.type !== 'InitBlock';
  return (
    withheld.length > 0 &&
    lines(
      noticeText(leftOutNotice(withheld)),
      withheld.some(isHeld) && `To keep them for ${environment}: mud environment set ${environment} --from ${source}`,
      !withheld.every(isHeld) &&
        (environment
          ? 'An environment holds no SQL. --with-connections takes it into the master, unless it gives a password.'
          : 'To take them too, pass --with-connections.'),
    )
  );
}

export async function drift({
  args: [source = ''],
  options,
}: Invocation<DocumentOptions & { environment: string; equalize?: boolean }>): Promise<Result> {
  const { environment, equalize } = options;
  const { client, master } = await serverFor(options);
  const copy = await readSource(source);
  const found = await imports.findDrift(client, copy, {
    master,
    environment,
    equalize,
    onProgress: showProgress('Comparing'),
  });
  const hasDrifted = found.changes.length > 0;
  const next = `To bring that into the master: mud import ${source} --environment ${found.environment}${equalize ? ' --equalize' : ''} -m TEXT`;
  const wrap = (report: string) =>
    paragraphs(driftVerdict(found), hasDrifted && [report, effectsText(found, 'done', options), next]);
  return { ...changesResult(found, options, wrap), needsPerson: hasDrifted };
}
