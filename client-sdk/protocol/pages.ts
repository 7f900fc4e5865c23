/** The pages of the web app that commands link to. */
import { ONLY_MASTER } from './routes.ts';
import { unlessMain } from './versions.ts';

export function overviewPage(server: string, master: string): string {
  return master === ONLY_MASTER ? `${server}/` : `${server}/?${new URLSearchParams({ master })}`;
}

export function conflictsPage(server: string, checkout: { master: string; id: string; branch: string }): string {
  const branch = unlessMain(checkout.branch);
  const query = branch ? `?${new URLSearchParams({ branch })}` : '';
  return `${server}/masters/${checkout.master}/checkouts/${checkout.id}${query}`;
}

/** Adds a one-time code to a page's URL, so that opening it signs the browser in. */
export function withSignInCode(page: string, code: string): string {
  return `${page}#code=${code}`;
}

export function proposalPage(server: string, { master, number }: { master: string; number: number }): string {
  return `${server}/masters/${master}/proposals/${number}`;
}

export function versionPage(server: string, master: string, version: number): string {
  return `${server}/masters/${master}/versions/${version}`;
}
