import { MudError } from '../../../merge-engine/basics.ts';
import type { Input } from '../../protocol/operations/table.ts';
import type { AttributedChanges, Version } from '../../protocol/schemas/resources.ts';
import { unlessMain } from '../../protocol/versions.ts';
import { changeDetails, type UnfoldOption } from '../../text/changes.ts';
import { decisionList } from '../../text/conflicts.ts';
import { emptyVersionText } from '../../text/empty-versions.ts';
import { firstLine, indented, lines, listing, localTime, named, nextPage, paragraphs } from '../../text/layout.ts';
import { notesMarkdown, notesText } from '../../text/notes.ts';
import { broughtByText, mergeRemarks, originSentence } from '../../text/reports.ts';
import { sentenceText } from '../../text/sentences.ts';
import { sideLabelsOf } from '../../text/side-labels.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, serverFor, versionRef } from '../context.ts';
import { changesResult, type DocumentOptions, patchResult, writeOutput } from '../documents.ts';
import { usageError } from '../terminal.ts';

type Filters = Omit<Input<'listVersions'>, 'master' | 'at' | 'branches'> & { allBranches?: boolean };

export async function history({ options }: Invocation<Filters>): Promise<Result> {
  const { author, project, text, object, page, limit } = options;
  const [since, until] = [toIsoTime(options.since, 'since'), toIsoTime(options.until, 'until')];
  const { client, master, at } = await serverFor(options);
  const branches = options.allBranches ? 'all' : undefined;
  const filter = { author, project, since, until, text, object };
  const json = await client.call('listVersions', { master, at, branches, ...filter, page, limit });
  const ifBranched = (cell: string) => (json.versions.some(({ branch }) => unlessMain(branch)) ? [cell] : []);
  const rows = json.versions.map((each) => [
    each.version,
    ...ifBranched(each.branch),
    localTime(each.time),
    each.author,
    each.projects.join(', '),
    `${firstLine(each.message)}${each.tags ? `  [${each.tags.join(', ')}]` : ''}`,
  ]);
  const headings = ['Version', ...ifBranched('Branch'), 'When', 'Who', 'Projects', 'Message'];
  return { json, text: lines(listing(headings, rows, 'No version matches.'), nextPage(json.more, page)) };
}

/** Parses a day or a minute. One that names no time zone is local, since times are printed in local time too. */
function toIsoTime(typed: string | undefined, option: 'since' | 'until'): string | undefined {
  if (typed === undefined || /T.*(Z|[+-]\d\d:\d\d)$/.test(typed)) return typed;
  const [, day, minute] = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d))?$/.exec(typed) ?? [];
  const clock = option === 'since' ? `${minute ?? '00:00'}:00` : `${minute ?? '23:59'}:59.999`;
  const time = new Date(`${day}T${clock}`);
  // `Date` rolls a day that the month lacks over into the next month.
  if (day && time.getDate() === Number(day.slice(-2))) return time.toISOString();
  throw usageError(`"${typed}" is not a date.`, `Write --${option} 2026-03-31, or "2026-03-31 14:30".`);
}

export async function show({ args, options }: Invocation<DocumentOptions>): Promise<Result> {
  const { client, master } = await serverFor(options);
  const json = await client.call('getVersion', { master, version: versionRef(args[0]) });
  const { version, parents: [from = version - 1] = [] } = json;
  if (options.format === 'xudml') {
    if (version === 1)
      throw new MudError(
        'input/import-is-no-patch',
        'Version 1 is the import, and no patch.',
        'Get it whole with `mud export FILE --at 1 --format xudml`.',
      );
    return patchResult(
      await client.call('makePatch', { master, from, to: version, withPasswords: options.withPasswords }),
      options,
    );
  }
  const { message, decisions, tags, proposal } = json;
  const origin = lines(sentenceText(originSentence(json)), proposal && reviewText(proposal));
  return changesResult(json, options, (report) =>
    paragraphs(
      lines(heading(json), origin, tags && `Tags: ${tags.join(', ')}`),
      indented(message),
      version === 1
        ? 'This is the import, so there is nothing to compare it with.'
        : report || `No object changed. ${emptyVersionText(json)}`,
      decisionList(decisions, sideLabelsOf(json), options),
      mergeRemarks({ ...json, findings: [], withheld: [] }, options),
    ),
  );
}

export async function blame({
  args: [object = ''],
  options,
}: Invocation<{ page?: number } & UnfoldOption>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('blame', { master, object, at, page: options.page });
  const entryText = (outcome: 'brought' | 'rejected') => (entry: AttributedChanges) => {
    const { broughtBy, message, changes } = entry;
    const route =
      broughtBy && `(${broughtByText(broughtBy, outcome)}, by ${broughtBy.author} on ${localTime(broughtBy.time)})`;
    return lines(`${heading(entry)}: "${firstLine(message)}"`, route, indented(changeDetails(changes, options)));
  };
  const { entries, rejected = [] } = json;
  return {
    json,
    text: paragraphs(
      named(json.object),
      entries.map(entryText('brought')),
      rejected.length > 0 && ['Rejected, and so not on this branch:', ...rejected.map(entryText('rejected'))],
      nextPage(json.more, options.page),
    ),
  };
}

function reviewText({ number, approvers, tests, publisher }: NonNullable<Version['proposal']>): string {
  const approved = approvers.length > 0 ? `approved by ${approvers.join(', ')}, ` : '';
  return `Proposal ${number}: ${approved}${tests.length > 0 ? `passed ${tests.join(', ')}, ` : ''}published by ${publisher}.`;
}

function heading({ version, branch, author, time }: Version): string {
  return `Version ${version}${unlessMain(branch) ? ` on ${branch}` : ''}, by ${author} on ${localTime(time)}`;
}

export async function notes({
  args,
  options,
}: Invocation<{ format?: 'text' | 'markdown' | 'json'; output?: string } & UnfoldOption>): Promise<Result> {
  const [from, to] = [versionRef(args[0]), versionRef(args[1])];
  const { output, format = /\.(md|markdown)$/i.test(output ?? '') ? 'markdown' : 'text' } = options;
  const json = await callMaster(options, 'getNotes', { from, to });
  const text =
    format === 'json' ? JSON.stringify(json) : { text: notesText, markdown: notesMarkdown }[format](json, options);
  return { json, text: output === undefined ? text : writeOutput(output, `${text}\n`) };
}
