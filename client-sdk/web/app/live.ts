import { useEffect, useState } from 'react';
import { client, refetch, refetchAll, refetchVersion } from './api.ts';

/** Refetches the page's data on the server's events. Returns whether it is connected, or undefined until known. */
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
