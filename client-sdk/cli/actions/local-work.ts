import type { Status } from '../../checkout/checkout.ts';
import { changeList, type UnfoldOption } from '../../text/changes.ts';
import {
  checkoutText,
  closedText,
  discardedText,
  OUTDATED_CONFLICTS,
  REOPEN,
  restoredText,
  UNANSWERED_PUBLISH,
} from '../../text/checkouts.ts';
import { counted, indented, lines, named, paragraphs } from '../../text/layout.ts';
import { withheldList } from '../../text/reports.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt } from '../context.ts';

export async function status({ options }: Invocation<UnfoldOption>): Promise<Result> {
  const json = await checkoutAt(options).status();
  return { json, text: statusText(json, options) };
}

function statusText(status: Status, options: UnfoldOption): string {
  const { changes, withheld = [], conflicts = [] } = status;
  const list = changes.length > 0 && changeList(changes, options);
  return paragraphs(
    lines(checkoutText(status), list || 'No changes.'),
    status.isPublishUnanswered && `${UNANSWERED_PUBLISH} Next: \`mud refresh\` finds out, and so does \`mud publish\`.`,
    withheld.length > 0 && withheldList(withheld),
    conflicts.length > 0 &&
      lines(
        `${counted(conflicts.length, 'conflict was', 'conflicts were')} open when the server was last asked:`,
        conflicts.map(({ id, object, summary }) => indented(`${id}  ${named(object)}: ${summary}`)),
        status.areConflictsOutdated
          ? `${OUTDATED_CONFLICTS} Next: repeat the command that stopped.`
          : 'Next: `mud conflicts`, then `mud resolve`.',
      ),
  );
}

export async function restore({ args: [name = ''], options }: Invocation<UnfoldOption>): Promise<Result> {
  const json = await checkoutAt(options).restore(name);
  const changes = changeList(json.changes, options);
  return { json, text: lines(restoredText(changes, json), REOPEN) };
}

export async function discard({ options }: Invocation<{ close?: boolean }>): Promise<Result> {
  const json = await checkoutAt(options).discard({ close: options.close });
  const next = options.close ? closedText(json) : json.files > 0 && REOPEN;
  return { json, text: lines(discardedText(json), next) };
}
