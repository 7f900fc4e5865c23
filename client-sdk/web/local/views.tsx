import { Route, Switch } from 'wouter';
import { MudError } from '../../browser.ts';
import { FOLDER_PATH, useQueryState } from '../app/urls.ts';
import { pageHint } from '../parts/widgets/states.tsx';
import { useServerError } from './api.ts';
import { FolderPage } from './folder.tsx';
import { Folders } from './folders.tsx';
import { NewCheckout } from './new-checkout.tsx';

export const LOCAL_PATHS = /^\/folders(\/new|\/one)?$/;

/** The views of the user's folders. Until the server has first answered, `isWaiting` or `error` says why it has not. */
export function LocalViews({ isWaiting = false, error }: { isWaiting?: boolean; error?: Error | null }) {
  const { path = '' } = useQueryState().query;
  const serverError = useServerError() ?? error;
  const isOffline = isWaiting || Boolean(serverError);
  return (
    <>
      {isOffline && (
        <div className="notice warning" role="status">
          <strong className="text">{serverError?.message ?? 'The server has not answered yet.'}</strong>
          {serverError instanceof MudError && <span className="text">{pageHint(serverError)}</span>}
          You can go on editing, and see and undo your changes here. The rest works again when the server is back.
        </div>
      )}
      <Switch>
        <Route path="/folders/new">
          <NewCheckout />
        </Route>
        <Route path={FOLDER_PATH}>
          <FolderPage key={path} folder={path} isOffline={isOffline} />
        </Route>
        <Route>
          <Folders />
        </Route>
      </Switch>
    </>
  );
}
