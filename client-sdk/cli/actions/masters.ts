import { catalogRootsIn } from '../../catalog/find-root.ts';
import * as masters from '../../client/masters.ts';
import { isFolder } from '../../folder/layout.ts';
import { type RepositoryFormat, readNonEmptyRepository } from '../../folder/repositories.ts';
import { readGitHistory } from '../../git/history.ts';
import { counted, lines, listing, localTime, paragraphs, warningLines } from '../../text/layout.ts';
import { holderName } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor } from '../context.ts';
import { shownTo } from '../shown.ts';
import { showProgress, usageError } from '../terminal.ts';
import { exportPatch } from './environments.ts';

export async function addMaster({
  args: [name = '', source = ''],
  options,
}: Invocation<{ fromGit?: boolean; branch?: string }>): Promise<Result> {
  const next = 'Next: see its projects with `mud project list`, or define one with `mud project add`.';
  if (options.branch !== undefined && !options.fromGit)
    throw usageError('--branch goes with --from-git.', 'Give both, or neither.');
  const catalogs = isFolder(source) ? catalogRootsIn(source) : [];
  const leftOut = catalogs.map(
    (root) =>
      `${root} holds a catalog of saved analyses, which is no part of a master. To have changes checked against it, run \`mud catalog set\` on that folder.`,
  );
  if (!options.fromGit) {
    const repository = readNonEmptyRepository(source);
    const json = await masters.addMaster(
      (await serverFor(options)).client,
      name,
      repository,
      showProgress('Importing'),
    );
    const done = `Imported ${counted(json.files, 'file')} as version 1 of ${json.name}.`;
    return { json: { ...json, catalogs }, text: lines(done, leftOut, next) };
  }
  const { client } = await serverFor(options);
  showProgress('Reading the history');
  const { versions: history, skipped, files } = readGitHistory(source, options.branch);
  const { message } = await client.exchange(
    'addMaster',
    { name, history },
    files(showProgress('Importing', 'versions')),
  );
  const skippedLines = skipped.map(({ commit, cause }) => `  ${commit.slice(0, 8)}  ${cause}`);
  return {
    json: { ...message, skipped, catalogs },
    text: lines(
      `Imported ${counted(message.head.version, 'commit')} as the versions of ${message.name}. The first is of ${localTime(history[0]?.time ?? message.head.time)}.`,
      skipped.length > 0 && [
        'These commits cannot be read, so their changes come with the next version:',
        ...skippedLines,
      ],
      leftOut,
      next,
    ),
  };
}

export async function listMasters({ options }: Invocation): Promise<Result> {
  const json = await (await serverFor(options)).client.call('listMasters', {});
  const rows = json.masters.map(({ name, head, lock }) => [
    name,
    head.version,
    localTime(head.time),
    lock.holder ? `locked by ${holderName(lock.holder)}` : '',
  ]);
  const removed = (json.removed ?? []).map(({ id, name, removed }) => [name, localTime(removed), id]);
  const none = 'There is no master yet. Next: `mud master add NAME FOLDER`.';
  return {
    json,
    text: paragraphs(
      listing(['Master', 'Version', 'Changed', ''], rows, none),
      listing(['Removed', 'When', 'Id'], removed),
    ),
  };
}

export async function removeMaster({ args: [master = ''], options }: Invocation<{ wait?: number }>): Promise<Result> {
  const { client } = await serverFor(options);
  showProgress('Removing');
  const json = await client.call('removeMaster', { master, wait: options.wait });
  return { json, text: `Removed ${json.name}. Nothing is deleted. To bring it back: mud master restore ${json.id}` };
}

export async function restoreMaster({ args: [master = ''], options }: Invocation): Promise<Result> {
  const json = await (await serverFor(options)).client.call('restoreMaster', { master });
  return { json, text: `${json.name} is back, at version ${json.head.version}, with its grants and checkouts.` };
}

interface ExportFlags {
  at?: string;
  branch?: string;
  format?: RepositoryFormat;
  environment?: string;
  proposal?: number;
  patch?: boolean;
}

export async function exportMaster({ args: [folder = ''], options }: Invocation<ExportFlags>): Promise<Result> {
  const { environment, proposal, format } = options;
  const otherFlag = proposal && (['at', 'branch', 'patch'] as const).find((flag) => options[flag] !== undefined);
  if (otherFlag)
    throw usageError(
      'A proposal is exported whole, on the newest version of its own branch.',
      `Leave out --${otherFlag}.`,
    );
  if (options.patch) return exportPatch({ args: [folder], options });
  const { client, master, at } = await serverFor(options);
  const onProgress = showProgress('Exporting');
  const which = proposal ? { proposal } : { at };
  const json = await masters.exportMaster(client, folder, { master, ...which, environment, format, onProgress });
  if (json.proposal)
    (await shownTo({ client, master: json.master }))
      .revision(json.proposal.number, 'exported')
      .save(json.proposal.revision);
  const what = [
    `version ${json.version} of ${json.master}`,
    json.proposal && `with revision ${json.proposal.revision} of proposal ${json.proposal.number}`,
    json.environment && `for ${json.environment}`,
  ];
  const count = format === 'xudml' ? '' : `: ${counted(json.files, 'file')}`;
  return {
    json,
    text: lines(`Wrote ${what.filter(Boolean).join(' ')} to ${folder}${count}.`, warningLines(json.warnings ?? [])),
  };
}
