import { useEffect } from 'react';
import { client, refetch, refetchAll, refetchIncludingVersions, refetchVersion } from './api.ts';
import { createStore } from './store.ts';

const liveness = createStore<boolean | undefined>(undefined);

/** Whether the page follows the server, or undefined until that is known. It is false until it has caught up again. */
export const useIsLive = liveness.use;

/** Refetches the page's data on the server's events. */
export function useLiveUpdates(): void {
  useEffect(() => {
    let isConnected = false;
    return client.subscribe({
      allBranches: true,
      onEvent(event) {
        const { type } = event;
        if (event.type === 'version') void refetchVersion(event.version.parents[0]);
        if (type === 'lock') void refetch('listMasters', 'listBranches');
        else if (type === 'checkout')
          void refetch('listCheckouts', 'listConflicts', 'listOverlaps', 'listWork', 'listBranches', 'getProposal');
        else if (type === 'names') void Promise.all([refetchAll(), refetch('getVersion', 'compareVersions')]);
        else void refetchAll();
      },
      onAccessChange: () => void refetchIncludingVersions(),
      onConnection(now) {
        isConnected = now;
        liveness.update((wasLive) => now && wasLive !== false);
        void (now ? refetchAll().then(() => liveness.update(() => isConnected)) : refetch('whoAmI'));
      },
      onRefusal: () => void refetch('whoAmI'),
    });
  }, []);
}
