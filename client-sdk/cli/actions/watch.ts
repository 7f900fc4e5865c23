import { type WatchEvent, watchCheckout } from '../../checkout/watch.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt } from '../context.ts';
import { say, untilStopped } from '../terminal.ts';
import { changeList, findingList } from '../text/changes.ts';
import { firstLine, indented, lines, mentioned } from '../text/layout.ts';
import { lockText } from '../text/reports.ts';

export async function watch({ options }: Invocation<{ poll?: boolean }>): Promise<Result> {
  const show = (event: WatchEvent) => {
    if (options.json) process.stdout.write(`${JSON.stringify(event)}\n`);
    else say(`${new Date().toTimeString().slice(0, 8)}  ${eventText(event)}`);
  };
  const stop = await watchCheckout(checkoutAt(options), show, { poll: options.poll });
  await untilStopped();
  await stop();
  return { json: undefined, text: '' };
}

function eventText(event: WatchEvent): string {
  switch (event.type) {
    case 'status':
      return event.changes.length === 0
        ? 'No changes.'
        : lines('Your changes:', changeList(event.changes, 20), indented(findingList(event.findings)));
    case 'overlap': {
      const { object, user, version } = event.overlap;
      return version === undefined
        ? `Warning: ${user} is editing ${mentioned(object)} too. Agree on who changes what.`
        : `Warning: ${user} changed ${mentioned(object)} too, in version ${version}. Next: mud refresh`;
    }
    case 'lock':
      return lockText(event.lock);
    case 'version':
      return `${event.version.author} published version ${event.version.version}: "${firstLine(event.version.message)}"`;
    case 'connection':
      return event.isConnected ? 'Connected to the server.' : 'The server cannot be reached. Still trying.';
    case 'problem':
      return [event.message, event.hint].filter(Boolean).join(' ');
  }
}
