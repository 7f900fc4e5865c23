import { type AnalysesReport, analysesTone, type FolderStatus, isStopped } from '../../browser.ts';
import { useCatalog } from '../app/catalog.ts';
import type { FolderAction } from './folder-action.tsx';

export function concernsSavedItems(analyses: AnalysesReport | undefined): boolean {
  return analyses !== undefined && analysesTone(analyses) !== 'success';
}

/**
 * Where the master may have a catalog, Publish first previews. It goes on by itself if no saved item is concerned, and
 * otherwise at the next press. `publish` is told whether the server must hold it to that preview's edits.
 */
export function useLookBeforePublish({ master }: FolderStatus, action: FolderAction) {
  const catalog = useCatalog(master);
  const { data: last, isOutdated } = action;
  const shown = !isOutdated && (last?.name === 'preview' || last?.name === 'merge') ? last.result.analyses : undefined;
  return (options: { allowMassDelete: true | undefined }, publish: (onlyPreviewed?: true) => void) => {
    if (catalog === null) return publish();
    if (shown && shown.catalog.time === (catalog ?? shown.catalog).time) return publish(true);
    action.mutate(
      { name: 'preview', ...options },
      {
        onSuccess(done) {
          if (done.name !== 'preview' || isStopped(done.result) || concernsSavedItems(done.result.analyses)) return;
          publish(done.result.analyses && true);
        },
      },
    );
  };
}
