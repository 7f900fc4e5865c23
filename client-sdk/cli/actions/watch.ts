import { type WatchEvent, watchCheckout } from '../../checkout/watch.ts';
import type { Lock } from '../../protocol/schemas/resources.ts';
import { changeList, findingList } from '../../text/changes.ts';
import { firstLine, indented, lines } from '../../text/layout.ts';
import { proposalNews, waitsForText } from '../../text/proposals.ts';
import { lockText, overlapSentence } from '../../text/reports.ts';
import { sentenceText } from '../../text/sentences.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt } from '../context.ts';
import { print, say, untilStopped } from '../terminal.ts';

export async function watch({ options }: Invocation<{ poll?: boolean }>): Promise<Result> {
  const checkout = checkoutAt(options);
  const { branch } = checkout.info;
  const isNew = repeatFilter();
  const show = (event: WatchEvent) => {
    if (options.json) print(`${JSON.stringify(event)}\n`);
    else if (isNew(event)) say(`${new Date().toTimeString().slice(0, 8)}  ${eventText(event, branch)}`);
  };
  const stop = await watchCheckout(checkout, show, { poll: options.poll });
  if (!options.json) say(`Watching ${checkout.folder}. Ctrl+C stops it.`);
  await untilStopped();
  await stop();
  // A request to a server that hangs would keep the process until it gives up.
  setTimeout(() => process.exit(), 200).unref();
  return { json: undefined, text: '' };
}

/** A filter that drops what would read as before: a lock with the same holder, and a status with the same changes. */
function repeatFilter(): (event: WatchEvent) => boolean {
  const lastShown = new Map<WatchEvent['type'], string>();
  return (event) => {
    if (event.type === 'connection') lastShown.delete('lock');
    if (event.type === 'problem') lastShown.delete('status');
    if (event.type !== 'lock' && event.type !== 'status') return true;
    const [before, now] = [
      lastShown.get(event.type),
      event.type === 'lock' ? lockLine(event.lock) : JSON.stringify(event),
    ];
    lastShown.set(event.type, now);
    return now !== before;
  };
}

function lockLine({ holder }: Lock, branch?: string): string {
  return lockText(holder && { ...holder, expires: undefined }, branch);
}

function eventText(event: WatchEvent, branch: string): string {
  switch (event.type) {
    case 'status':
      return event.changes.length === 0
        ? 'No changes.'
        : lines('Your changes:', changeList(event.changes, { most: 20 }), indented(findingList(event.findings)));
    case 'overlap': {
      const next = event.overlap.version === undefined ? 'Agree on who changes what.' : 'Next: mud refresh';
      return `Warning: ${sentenceText(overlapSentence(event.overlap))} ${next}`;
    }
    case 'lock':
      return lockLine(event.lock, branch);
    case 'version':
      return `${event.version.author} published version ${event.version.version}: "${firstLine(event.version.message)}"`;
    case 'proposal':
      return `${proposalNews(event)}${event.entry.kind === 'published' ? ' Next: mud refresh' : ''}`;
    case 'waiting':
      return `Proposal ${event.proposal.number} by ${event.proposal.author}, "${firstLine(event.proposal.message)}", ${waitsForText(event.proposal)}. Next: mud proposal show ${event.proposal.number}`;
    case 'connection':
      return event.isConnected ? 'Connected to the server.' : 'The server cannot be reached. Still trying.';
    case 'problem':
      return [event.message, event.hint].filter(Boolean).join(' ');
  }
}
