import * as masters from '../../client/masters.ts';
import { isRpd } from '../../folder/layout.ts';
import type { RepositoryFormat } from '../../folder/repositories.ts';
import { counted, firstFew, indented, lines, listing, localTime, paragraphs, warningLines } from '../../text/layout.ts';
import { holderName } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor } from '../context.ts';
import { shownTo } from '../shown.ts';
import { rpdPassword } from '../sources.ts';
import { showProgress, usageError } from '../terminal.ts';
import { exportPatch } from './environments.ts';

const MOST_REPORT_LINES = 40;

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
  format?: RepositoryFormat | 'rpd';
  environment?: string;
  proposal?: number;
  patch?: boolean;
}

export async function exportMaster({ args: [folder = ''], options }: Invocation<ExportFlags>): Promise<Result> {
  const { environment, proposal, format = isRpd(folder) ? 'rpd' : 'mds' } = options;
  const otherFlag = proposal && (['at', 'branch', 'patch'] as const).find((flag) => options[flag] !== undefined);
  if (otherFlag)
    throw usageError(
      'A proposal is exported whole, on the newest version of its own branch.',
      `Leave out --${otherFlag}.`,
    );
  if (options.patch && format === 'rpd')
    throw usageError('A patch is a XUDML file, and no .rpd.', 'Name a file that ends in .xml.');
  if (options.patch) return exportPatch({ args: [folder], options });
  const { client, master, at } = await serverFor(options);
  const onProgress = showProgress('Exporting');
  const password = () => rpdPassword(folder, { isNew: true });
  const which = proposal ? { proposal } : { at };
  const json = await masters.exportMaster(client, folder, {
    master,
    ...which,
    environment,
    format,
    password,
    onProgress,
  });
  if (json.proposal)
    (await shownTo({ client, master: json.master }))
      .revision(json.proposal.number, 'exported')
      .save(json.proposal.revision);
  const what = [
    `version ${json.version} of ${json.master}`,
    json.proposal && `with revision ${json.proposal.revision} of proposal ${json.proposal.number}`,
    json.environment && `for ${json.environment}`,
  ];
  const count = format === 'mds' ? `: ${counted(json.files, 'file')}` : '';
  const report = json.oracleReport?.split(/\r?\n/).filter(Boolean) ?? [];
  return {
    json,
    text: lines(
      `Wrote ${what.filter(Boolean).join(' ')} to ${folder}${count}.`,
      warningLines(json.warnings ?? []),
      report.length > 0 && ["Oracle's check says:", indented(lines(firstFew(report, MOST_REPORT_LINES)))],
    ),
  };
}
