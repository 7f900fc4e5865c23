/** `master add`: a repository as a new master, alone or with its history. */
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { catalogRootsIn } from '../../catalog/find-root.ts';
import type { MudClient } from '../../client/client.ts';
import * as masters from '../../client/masters.ts';
import type { History } from '../../folder/history.ts';
import { isFolder } from '../../folder/layout.ts';
import { readOldCopies } from '../../folder/old-copies.ts';
import { readNonEmptyRepository } from '../../folder/repositories.ts';
import { readGitHistory } from '../../git/history.ts';
import { copiesInList, type ListedCopy } from '../../text/copy-list.ts';
import { counted, indented, lines, localTime } from '../../text/layout.ts';
import type { DateOrder } from '../../text/typed-dates.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor } from '../context.ts';
import { readSource, rpdPassword } from '../sources.ts';
import { showProgress, usageError } from '../terminal.ts';

interface Options {
  fromGit?: boolean;
  branch?: string;
  equalize?: boolean;
  dateOrder?: DateOrder;
}

const NEXT = 'Next: see its projects with `mud project list`, or define one with `mud project add`.';

export async function addMaster({ args: [name = '', source = ''], options }: Invocation<Options>): Promise<Result> {
  const isList = /\.csv$/i.test(source) && !isFolder(source) && !options.fromGit;
  if (options.branch !== undefined && !options.fromGit)
    throw usageError('--branch goes with --from-git.', 'Give both, or neither.');
  if ((options.equalize || options.dateOrder) && !isList)
    throw usageError('--equalize and --date-order go with a CSV list of old copies.', 'Name one, or leave them out.');
  const catalogs = isFolder(source) ? catalogRootsIn(source) : [];
  const add = options.fromGit ? fromGit : isList ? fromCopies : fromRepository;
  const { json, text } = await add(name, source, options);
  const leftOut = catalogs.map(
    (root) =>
      `${root} holds a catalog of saved analyses, which is no part of a master. To have changes checked against it, run \`mud catalog set\` on that folder.`,
  );
  return { json: { ...json, catalogs }, text: lines(text, leftOut, NEXT) };
}

async function fromRepository(name: string, source: string, options: Invocation<Options>['options']) {
  const repository = await readSource(source);
  const json = await masters.addMaster((await serverFor(options)).client, name, repository, showProgress('Importing'));
  return { json, text: `Imported ${counted(json.files, 'file')} as version 1 of ${json.name}.` };
}

async function fromCopies(name: string, list: string, options: Invocation<Options>['options']) {
  const copies = copiesInList(readFileSync(list), list, options.dateOrder);
  const { client } = await serverFor(options);
  let password: Promise<string> | undefined;
  const read = ({ path }: ListedCopy) => {
    showProgress(`Reading ${path}`);
    return readSource(resolve(dirname(list), path), readNonEmptyRepository, () => {
      password ??= rpdPassword(path);
      return password;
    });
  };
  const history = await readOldCopies(copies, read, { byName: options.equalize === true });
  const { json, text } = await send(client, name, history, ['copy', 'copies']);
  return { json, text: lines(text, `The newest, and so the master as it is now, is ${copies.at(-1)?.path}.`) };
}

async function fromGit(name: string, folder: string, options: Invocation<Options>['options']) {
  const { client } = await serverFor(options);
  showProgress('Reading the history');
  const { skipped, leftOut, ...history } = readGitHistory(folder, options.branch);
  const { json, text } = await send(client, name, history, ['commit', 'commits']);
  const count = (kind: string) => history.refs?.filter((ref) => ref.kind === kind).length ?? 0;
  const under = (title: string, items: string[]) => items.length > 0 && lines(title, indented(lines(items)));
  return {
    json: { ...json, skipped, leftOut },
    text: lines(
      text,
      !!history.refs?.length &&
        `Beside main it has ${counted(count('branch'), 'branch', 'branches')} and ${counted(count('tag'), 'tag')}.`,
      under(
        'These commits cannot be read, so their changes come with the next version of their branch, if there is one:',
        skipped.map(({ commit, cause }) => `${commit.slice(0, 8)}  ${cause}`),
      ),
      under(
        'These have other names here:',
        (json.renamed ?? []).map(({ kind, from, to, cause }) => `The ${kind} ${from} is ${to}. ${cause}`),
      ),
      under(
        'These are left out:',
        leftOut.map(({ kind, name, cause }) => `The ${kind} ${name}. ${cause}`),
      ),
    ),
  };
}

async function send(client: MudClient, name: string, { files, ...past }: History, [one, many]: [string, string]) {
  const { message: json } = await client.exchange(
    'addMaster',
    { name, ...past },
    files(showProgress('Importing', 'versions')),
  );
  const [{ length } = [], first] = [past.history, past.history?.[0] ?? json.head];
  return {
    json,
    text: `Imported ${counted(length, one, many)} as the versions of ${json.name}. The first is of ${localTime(first.time)}.`,
  };
}
