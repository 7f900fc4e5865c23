import { typeLabel } from '../../../merge-engine/basics.ts';
import type { Aspect, ObjectDetails } from '../../../merge-engine/index.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import { indented, lines, named, paragraphs, table } from '../../text/layout.ts';
import { lineageText } from '../../text/lineage.ts';
import { readerRows, readersText } from '../../text/readers.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor } from '../context.ts';
import { type TableOptions, tableResult } from '../documents.ts';

export async function search({
  args: [text = ''],
  options,
}: Invocation<{ type?: string; limit?: number }>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('search', { master, text, type: options.type, limit: options.limit, at });
  const more = json.total - json.objects.length;
  const found = table(json.objects.map(({ type, name }) => [typeLabel(type), name]));
  return {
    json,
    text: lines(
      found || `No name${options.type ? ` of the type ${options.type}` : ''} holds "${text}".`,
      more > 0 && `and ${more} more. Next: give more of the name, or --type, or --limit`,
    ),
  };
}

export async function object({ args: [name = ''], options }: Invocation): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('getObject', { master, object: name, at });
  return { json, text: () => objectText(json) };
}

export async function lineage({ args: [name = ''], options }: Invocation<UnfoldOption>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('getLineage', { master, object: name, at });
  return { json, text: () => lineageText(json, options) };
}

export async function access({ args: [name = ''], options }: Invocation<TableOptions>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('listReaders', { master, object: name, at });
  return tableResult(
    json,
    () => readersText(json),
    () => readerRows(json),
    options,
  );
}

/** An object's definition, sources and other aspects, followed by the properties that its file holds. */
function objectText({ object, aspects = [], properties }: ObjectDetails): string {
  const stored = properties.map(({ label, entry, value }) => [label, entry ? `${entry}: ${value}` : value]);
  return paragraphs(
    named(object),
    aspects.map(aspectText),
    stored.length > 0 && lines('Properties', indented(table(stored))),
  );
}

function aspectText({ title, headings, rows }: Aspect): string {
  const texts = rows.map((row) => row.map(({ text }) => text));
  return lines(title, indented(table((headings.length > 1 ? [headings, ...texts] : texts).flatMap(splitIntoLines))));
}

/** Splits a row whose cells have several lines into rows of one line. */
function splitIntoLines(row: string[]): string[][] {
  const cells = row.map((text) => text.split(/\r?\n/));
  const height = Math.max(...cells.map(({ length }) => length));
  return Array.from({ length: height }, (_, index) => cells.map((own) => own[index] ?? ''));
}
