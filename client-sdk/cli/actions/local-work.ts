import type { Status } from '../../checkout/checkout.ts';
import type { UnfoldOption } from '../../text/changes.ts';
import { checkoutText, discardedText, REOPEN, restoredText } from '../../text/checkouts.ts';
import { counted, indented, lines, named, paragraphs } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt } from '../context.ts';

/** Loads the lists of changes lazily, since the status of a clean checkout, the commonest run, needs none. */
const changeTexts = () => import('../../text/changes.ts');

export async function status({ options }: Invocation<UnfoldOption>): Promise<Result> {
  const json = await checkoutAt(options).status();
  return { json, text: () => statusText(json, options) };
}

async function statusText(status: Status, options: UnfoldOption): Promise<string> {
  const { changes, withheld = [], conflicts = [] } = status;
  const list = changes.length > 0 && (await changeTexts()).changeList(changes, options);
  return paragraphs(
    lines(checkoutText(status), list || 'No changes.'),
    withheld.length > 0 && (await import('../../text/reports.ts')).withheldList(withheld),
    conflicts.length > 0 &&
      lines(
        `${counted(conflicts.length, 'conflict was', 'conflicts were')} open when the server was last asked:`,
        conflicts.map(({ id, object, summary }) => indented(`${id}  ${named(object)}: ${summary}`)),
        'Next: `mud conflicts`, then `mud resolve`.',
      ),
  );
}

export async function restore({ args: [name = ''], options }: Invocation<UnfoldOption>): Promise<Result> {
  const json = await checkoutAt(options).restore(name);
  const changes = (await changeTexts()).changeList(json.changes, options);
  return { json, text: lines(restoredText(changes, json.copy), REOPEN) };
}

export async function discard({ options }: Invocation<{ close?: boolean }>): Promise<Result> {
  const json = await checkoutAt(options).discard({ close: options.close });
  const next = options.close ? 'The checkout is closed.' : json.files > 0 && REOPEN;
  return { json, text: lines(discardedText(json), next) };
}
