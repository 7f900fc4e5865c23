import { findCheckout } from '../../checkout/store.ts';
import { conflictsPage, overviewPage, withSignInCode } from '../../protocol/pages.ts';
import { lines } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor } from '../context.ts';
import { openBrowser } from '../open-browser.ts';
import { isInteractive } from '../terminal.ts';

export async function open({ options }: Invocation<{ print?: boolean }>): Promise<Result> {
  const { client, master } = await serverFor(options);
  const here = findCheckout(options.C ?? '.') ? checkoutAt(options).info : undefined;
  const pending = here && (await client.call('listConflicts', { checkout: here.id }).catch(() => undefined));
  const page = pending?.conflicts.length
    ? conflictsPage(client.url, pending.checkout)
    : overviewPage(client.url, master);
  const url = withSignInCode(page, (await client.call('createLink', {})).code);
  if (isInteractive(options) && !options.print) openBrowser(url);
  return { json: { url }, text: lines('This link signs a browser in as you, once, within ten minutes:', url) };
}
