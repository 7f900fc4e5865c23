/** Queries and events of `mud app` itself. */

import { keepPreviousData, type Query, useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import {
  type FolderStatus,
  LOCAL_EVENTS_PATH,
  type LocalEvent,
  type LocalInput,
  type LocalName,
  type ProposalInfo,
} from '../../browser.ts';
import { client, invalidate, mayHaveChanged, useAnswer } from '../app/api.ts';
import { useSharedRequest } from '../app/repeats.ts';
import { IS_LOCAL } from '../app/root.ts';
import { useUser } from '../app/session.tsx';
import { createStore } from '../app/store.ts';

/** A query of the app. It is refetched on each return from the editor, since a network share may not report a save. */
export function useLocalAnswer<Name extends LocalName>(name: Name, input: LocalInput<Name>, { keep = false } = {}) {
  return useQuery({
    queryKey: [name, input],
    queryFn: () => client.callLocal(name, input),
    enabled: IS_LOCAL,
    staleTime: 0,
    placeholderData: keep ? keepPreviousData : undefined,
  });
}

/** A mutation that calls one of the app's operations. */
export function useLocalAction<Name extends LocalName>(name: Name) {
  const mutationFn = useSharedRequest((input: LocalInput<Name>) => client.callLocal(name, input));
  return useMutation({ mutationFn, onSettled: refetchWithoutWaiting });
}

/** Refetches everything, and waits only for the app's own answers, since the server may hang. */
export function refetchWithoutWaiting(): Promise<void> {
  const isOwn = ({ queryKey: [name] }: Query) => name === 'getApp' || name === 'getStatus';
  void invalidate((query) => !isOwn(query) && mayHaveChanged(query));
  return invalidate(isOwn);
}

/** A lookup of the user's folder for a checkout's id. On the server's own page it finds none. */
export function useFolderOf(): (checkout: string) => string | undefined {
  const folders = useLocalAnswer('getApp', {}).data?.folders;
  return (checkout) => folders?.find(({ id }) => id === checkout)?.folder;
}

interface AppState {
  hasEnded: boolean;
  progress: Extract<LocalEvent, { type: 'progress' }> | undefined;
}

const appState = createStore<AppState>({ hasEnded: false, progress: undefined });

export function setAppState(change: Partial<AppState>): void {
  appState.update((old) => ({ ...old, ...change }));
}

export function useAppState<Key extends keyof AppState>(key: Key): AppState[Key] {
  return appState.use()[key];
}

/** Listens for the editor's saves and a checkout's progress. A closed socket is reopened, unless the app has ended. */
export function useLocalEvents(): void {
  useEffect(() => {
    const refetchStatus = (folder?: string) =>
      void invalidate(
        ({ queryKey: [name, input] }) => name === 'getStatus' && (!folder || Object(input).folder === folder),
      );
    const connect = () => {
      const socket = new WebSocket(client.url.replace(/^http/, 'ws') + LOCAL_EVENTS_PATH);
      socket.onopen = () => refetchStatus();
      socket.onmessage = ({ data }) => {
        const event: LocalEvent = JSON.parse(data);
        event.type === 'folder' ? refetchStatus(event.folder) : setAppState({ progress: event });
      };
      socket.onclose = () =>
        client.callLocal('getApp', {}).then(
          () => setTimeout(connect, 1000),
          () => setAppState({ hasEnded: true }),
        );
    };
    connect();
    addEventListener('focus', () => refetchStatus());
  }, []);
}

/** The error of `whoAmI`, if any. It is kept during a refetch, which clears the query's own error. */
export function useServerError(): Error | null {
  const { error, isFetching } = useAnswer('whoAmI', {});
  const last = useRef(error);
  if (error || !isFetching) last.current = error;
  return last.current;
}

/** The user's proposals to a checkout's branch, newest first. */
export function useOwnProposals({ master, branch }: FolderStatus): ProposalInfo[] {
  return useAnswer('listProposals', { master, branch, author: useUser().name, which: 'all' }).data?.proposals ?? [];
}
