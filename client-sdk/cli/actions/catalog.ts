/** The `catalog` commands that ask the server. */
import { brokenVerdict, damagedText, stateText, usesText } from '../../text/catalog-reports.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import { ITEM_COLUMNS, itemRows } from '../../text/items.ts';
import { counted, lines, named, paragraphs, withCommas } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, serverFor } from '../context.ts';
import { type TableOptions, tableResult } from '../documents.ts';
import { showProgress } from '../terminal.ts';

export async function set({ args: [folder = ''], options }: Invocation): Promise<Result> {
  const [{ client, master }, { setCatalog }] = await Promise.all([serverFor(options), import('../../catalog/set.ts')]);
  const json = await setCatalog(client, folder, { master, onProgress: showProgress('Reading', 'items') });
  const { catalog, root, sentCount, formerCount, damaged } = json;
  const text = async () => {
    // A catalog of another repository breaks by no change, since none of its names ever worked.
    const { version, broken } = await client.call('checkCatalog', { master });
    return paragraphs(
      damagedText(damaged),
      lines(
        `The catalog of ${catalog.master} now has the ${counted(catalog.itemCount, 'item')} in ${root}. Sent ${withCommas(sentCount)} of them.`,
        formerCount > catalog.itemCount &&
          `That is ${withCommas(formerCount - catalog.itemCount)} fewer than before. No report names an item that is left out.`,
        `At version ${version}: ${brokenVerdict(broken)}`,
        broken.length > 0 && 'Next: see them with `mud catalog show`.',
      ),
    );
  };
  return { json, text };
}

/** Text counts the personal items itself, and a table has no row for them. */
function leftOutOf({ personal = {} }: { personal?: Record<string, number> }, { format, output }: TableOptions) {
  const count = Object.values(personal).reduce((sum, each) => sum + each, 0);
  const isPrintedText = output === undefined && format !== 'csv';
  return count > 0 && !isPrintedText
    ? `${counted(count, 'personal item is', 'personal items are')} not listed.`
    : undefined;
}

export async function show({ options }: Invocation<TableOptions & UnfoldOption>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('checkCatalog', { master, at });
  const rows = () => [ITEM_COLUMNS, ...itemRows('broken', json.broken), ...itemRows('damaged', json.damaged)];
  return { ...tableResult(json, () => stateText(json, options), rows, options), remark: leftOutOf(json, options) };
}

export async function uses({ args: [object = ''], options }: Invocation<TableOptions & UnfoldOption>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const json = await client.call('listCatalogUses', { master, object, at });
  const text = () => lines(named(json.object), usesText(json, options));
  const rows = () => [ITEM_COLUMNS, ...itemRows('uses', json.uses)];
  return { ...tableResult(json, text, rows, options), remark: leftOutOf(json, options) };
}

export async function remove({ options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'removeCatalog', {});
  return { json, text: `${json.catalog.master} has no catalog now, so its reports name no saved analyses.` };
}
