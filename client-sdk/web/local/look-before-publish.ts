import { useState } from 'react';
import { analysesTone, type FolderStatus, isStopped } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { useBranch } from '../app/refs.ts';
import type { FolderAction } from './folder-action.tsx';

/**
 * Where the master has a catalog, Publish first previews. It goes on by itself if no saved item is concerned, and
 * otherwise at the next press. The server holds a publish to its preview.
 */
export function useLookBeforePublish({ master, branch }: FolderStatus, action: FolderAction) {
  const answer = useAnswer('getCatalog', { master });
  const head = useBranch(master, branch)?.head.version;
  const [held, setHeld] = useState<{ result: unknown; head: number | undefined }>();
  const { data: last, isOutdated } = action;
  const shown = !isOutdated && (last?.name === 'preview' || last?.name === 'merge') ? last.result : undefined;
  // An older server has no catalogs, and refuses the question.
  const mayHaveCatalog = answer.isPending || Boolean(answer.data?.catalog);
  return {
    isHeldBack: shown !== undefined && held?.result === shown && held.head === head,
    afterLooking(options: { allowMassDelete: true | undefined }, publish: () => void) {
      if (!mayHaveCatalog || shown?.analyses) return publish();
      action.mutate(
        { name: 'preview', ...options },
        {
          onSuccess(done) {
            if (done.name !== 'preview' || isStopped(done.result)) return;
            const { analyses } = done.result;
            if (analyses && analysesTone(analyses) !== 'success') setHeld({ result: done.result, head });
            else publish();
          },
        },
      );
    },
  };
}
