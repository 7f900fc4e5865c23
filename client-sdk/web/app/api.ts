import { keepPreviousData, type Query, QueryCache, QueryClient, useMutation, useQuery } from '@tanstack/react-query';
import { BrowserClient, type Input, type JsonOperationName, MudError } from '../../browser.ts';
import { useSharedRequest } from './repeats.ts';
import { IS_LOCAL, ROOT } from './root.ts';

export const client = new BrowserClient(location.origin + ROOT, { isRelayed: IS_LOCAL });

export function isSignedOut(error: unknown): boolean {
  return error instanceof MudError && error.kind === 'unauthenticated';
}

/** The cache of the server's answers. None goes stale by itself: the server's events say when one has. */
export const queries: QueryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, staleTime: Number.POSITIVE_INFINITY, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
  queryCache: new QueryCache({
    onError: (error, { queryKey }) => void (isSignedOut(error) && queryKey[0] !== 'whoAmI' && refetch('whoAmI')),
  }),
});

/**
 * Refetches the queries that match. A query that is loading its first answer is invalidated twice: React Query only
 * waits for that answer, which may be from before the change.
 */
export async function invalidate(predicate: (query: Query) => boolean): Promise<void> {
  const loading = queries.getQueryCache().findAll({ predicate, fetchStatus: 'fetching' });
  const first = new Set(loading.filter(({ state }) => state.data === undefined));
  await queries.invalidateQueries({ predicate });
  await queries.invalidateQueries({ predicate: (query) => first.has(query) });
}

export function refetch(...names: JsonOperationName[]): Promise<void> {
  return invalidate(({ queryKey }) => names.some((name) => name === queryKey[0]));
}

/** Refetches everything except the answers about numbered versions, which stay true. */
export function refetchAll(): Promise<void> {
  return invalidate(mayHaveChanged);
}

export function mayHaveChanged({ queryKey: [name], state }: Query): boolean {
  const isImmutable = name === 'getVersion' || name === 'compareVersions' || name === 'listChanges';
  return !isImmutable || state.error !== null;
}

/** Refetches a version that has just got a successor, since its answer names the next version. */
export function refetchVersion(version: number | undefined): Promise<void> {
  return invalidate(({ queryKey: [name, input] }) => name === 'getVersion' && Object(input).version === version);
}

/** Refetches everything, numbered versions too. Needed when a master's name has come to stand for another history. */
export function refetchIncludingVersions(): Promise<void> {
  return queries.invalidateQueries();
}

export function queryFor<Name extends JsonOperationName>(name: Name, input: Input<Name>) {
  return { queryKey: [name, input], queryFn: () => client.call(name, input) };
}

/** A query of one of the server's operations. With `keep`, the last answer is shown while the next one loads. */
export function useAnswer<Name extends JsonOperationName>(
  name: Name,
  input: Input<Name>,
  { enabled = true, keep = false } = {},
) {
  return useQuery({ ...queryFor(name, input), enabled, placeholderData: keep ? keepPreviousData : undefined });
}

/** A mutation after which the page's data is refetched. It is pending until the page shows the result. */
export function useRefetchingMutation<Variables, Data>(mutationFn: (variables: Variables) => Promise<Data>) {
  return useMutation({ mutationFn: useSharedRequest(mutationFn), onSettled: refetchAll });
}

/** A mutation that calls one of the server's operations. */
export function useAction<Name extends JsonOperationName>(name: Name) {
  return useRefetchingMutation((input: Input<Name>) => client.call(name, input));
}
