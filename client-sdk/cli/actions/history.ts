import type { Input } from '../../protocol/contract.ts';
import type { Version } from '../../protocol/schemas.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor, versionNumber } from '../context.ts';
import { type ChangesFormat, changeDetails, changesByLayer, changesResult } from '../text/changes.ts';
import { decisionList, OF_CHECKOUT, OF_REVERT } from '../text/conflicts.ts';
import { firstLine, indented, lines, moment, named, paragraphs, table } from '../text/layout.ts';
import { remarks } from '../text/reports.ts';

export async function history({ options }: Invocation<Omit<Input<'listVersions'>, 'master'>>): Promise<Result> {
  const { author, project, since, until, text, object, page, limit } = options;
  const { client, master } = await serverFor(options);
  const json = await client.call('listVersions', { master, author, project, since, until, text, object, page, limit });
  const rows = json.versions.map((each) => [
    each.version,
    moment(each.time),
    each.author,
    each.projects.join(', '),
    firstLine(each.message),
  ]);
  return {
    json,
    text: lines(
      rows.length > 0 ? table([['Version', 'When', 'Who', 'Projects', 'Message'], ...rows]) : 'No version matches.',
      nextPage(json.more, page),
    ),
  };
}

export async function show({ args, options }: Invocation<{ format?: ChangesFormat }>): Promise<Result> {
  const version = versionNumber(args[0]);
  const { client, master } = await serverFor(options);
  const json = await client.call('getVersion', { master, version });
  const { projects, originalVersion, message, changes, decisions, unlisted, kind } = json;
  const source =
    originalVersion &&
    `From a checkout of ${projects.length > 0 ? projects.join(', ') : 'everything'} at version ${originalVersion}.`;
  return changesResult(json, options.format, () =>
    paragraphs(
      lines(heading(json), source || undefined),
      indented(message),
      changesByLayer(changes),
      decisionList(
        decisions,
        kind === 'revert' ? OF_REVERT : { ...OF_CHECKOUT, ours: { label: `${json.author}'s`, word: 'mine' } },
      ),
      remarks({ findings: [], withheld: [], unlisted }),
    ),
  );
}

export async function blame({
  args: [object = ''],
  options,
}: Invocation<{ at?: number; page?: number }>): Promise<Result> {
  const { client, master } = await serverFor(options);
  const json = await client.call('blame', { master, object, at: options.at, page: options.page });
  const entries = json.entries.map((entry) =>
    lines(`${heading(entry)}: "${firstLine(entry.message)}"`, indented(changeDetails(entry.changes))),
  );
  return { json, text: paragraphs(named(json.object), entries, nextPage(json.more, options.page)) };
}

function heading({ version, author, time }: Version): string {
  return `Version ${version}, by ${author} on ${moment(time)}`;
}

export function nextPage(more: boolean, page = 1): string | false {
  return more && `There are more. Next: add --page ${page + 1}`;
}
