/** The page's URLs. All that a view shows follows from its URL. */
import { useEffect } from 'react';
import { useLocation, useSearchParams } from 'wouter';
import { type CheckoutInfo, conflictsPage, MAIN, type VersionRef } from '../../browser.ts';
import { ROOT } from './root.ts';

type Query = Record<string, string | number | undefined>;

function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** The master that the page's URL names, in its path or else its query, and the branch of it that is picked. */
export function masterAndBranchInUrl(): { master: string | undefined; branch: string | undefined } {
  const query = new URLSearchParams(location.search);
  const inPath = /^\/masters\/([^/]+)/.exec(location.pathname.slice(ROOT.length))?.[1];
  return { master: inPath ?? query.get('master') ?? undefined, branch: query.get('branch') || undefined };
}

/** Adds the picked branch to the query of a link within a master, unless the query names another. */
function onBranch(master: string, query: Query = {}): Query {
  const now = masterAndBranchInUrl();
  const branch = query.branch ?? (now.master === master ? now.branch : undefined);
  return { ...query, branch: branch === MAIN ? undefined : branch };
}

function inMaster(master: string, view: string, query?: Query): string {
  return withQuery(`/masters/${master}/${view}`, onBranch(master, query));
}

export const FOLDER_PATH = '/folders/one';

export const to = {
  folders: () => '/folders',
  newCheckout: () => '/folders/new',
  folder: (path: string, state?: 'new') => withQuery(FOLDER_PATH, { path, state }),
  overview(master: string) {
    const { branch } = onBranch(master);
    return withQuery('/', branch ? { master, branch } : {});
  },
  history: (master: string, filter?: Query) => inMaster(master, 'history', filter),
  version: (master: string, version: number, branch?: string) => inMaster(master, `versions/${version}`, { branch }),
  revert: (master: string, version: number) => inMaster(master, `versions/${version}/revert`),
  pick: (master: string, version: number) => inMaster(master, `versions/${version}/pick`),
  picks: (master: string, query?: Query) => inMaster(master, 'pick', query),
  importCopy: (master: string, environment?: string) => inMaster(master, 'import', { environment }),
  compare: (master: string, from: number, until: number) => inMaster(master, 'compare', { from, to: until }),
  model: (master: string, query?: Query) => inMaster(master, 'model', query),
  question: (master: string, question: 'changes' | 'work' | 'access' | 'readers' | 'usage', query?: Query) =>
    inMaster(master, `questions/${question}`, query),
  catalog: (master: string, query?: Query) => inMaster(master, 'catalog', query),
  projects: (master: string) => inMaster(master, 'projects'),
  project: (master: string, id?: string) => inMaster(master, 'project', { id }),
  grants: (query: { master: string } | { user: string }) =>
    withQuery('/grants', 'master' in query ? onBranch(query.master, query) : query),
  proposals: (master: string) => inMaster(master, 'proposals'),
  proposal: (master: string, number: number, query?: Query) => inMaster(master, `proposals/${number}`, query),
  checkouts: (master: string) => inMaster(master, 'checkouts'),
  conflicts: (checkout: CheckoutInfo) => conflictsPage('', checkout),
  branches: (master: string) => inMaster(master, 'branches'),
  releases: (master: string) => inMaster(master, 'releases'),
  environment: (master: string, name: string) => inMaster(master, 'environment', { name }),
  notes: (master: string, from: VersionRef, until: VersionRef) => inMaster(master, 'notes', { from, to: until }),
  merge: (master: string, source: string, into?: string) => inMaster(master, 'merge', { source, into }),
};

/** The query of the URL, as a view's state. `href` gives the URL with some of it changed, and `go` goes there. */
export function useQueryState() {
  const [parameters] = useSearchParams();
  const [path, navigate] = useLocation();
  const query: Record<string, string | undefined> = Object.fromEntries(parameters);
  const href = (change: Query) => withQuery(path, { ...query, ...change });
  return { query, href, go: (change: Query, replace = false) => navigate(href(change), { replace }) };
}

export function wholeNumber(text: string | undefined): number | undefined {
  return /^[1-9]\d{0,8}$/.test(text ?? '') ? Number(text) : undefined;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · mud`;
  }, [title]);
}
