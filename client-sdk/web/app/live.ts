import { useEffect, useState } from 'react';
import { client, refetch, refetchAll, refetchVersion } from './api.ts';

/** Keeps all that is on show up to date. Returns whether the server is reached, and undefined before that is known. */
export function useLiveUpdates(): boolean | undefined {
  const [isConnected, setConnected] = useState<boolean>();
  useEffect(
    () =>
      client.subscribe({
        allBranches: true,
        onEvent(event) {
          const { type } = event;
          if (event.type === 'version') void refetchVersion(event.version.parents[0]);
          if (type === 'lock') void refetch('listMasters', 'listBranches');
          else if (type === 'checkout')
            void refetch('listCheckouts', 'listConflicts', 'listOverlaps', 'listWork', 'listBranches');
          else if (type === 'names') void Promise.all([refetchAll(), refetch('getVersion')]);
          else void refetchAll();
        },
        onConnection(now) {
          setConnected(now);
          void (now ? refetchAll() : refetch('whoAmI'));
        },
        onRefusal: () => void refetch('whoAmI'),
      }),
    [],
  );
  return isConnected;
}
