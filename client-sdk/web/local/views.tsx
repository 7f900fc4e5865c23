import { Route, Switch } from 'wouter';
import { MudError } from '../../browser.ts';
import { FOLDER_PATH, useQueryState } from '../app/urls.ts';
import { pageHint } from '../parts/widgets/states.tsx';
import { useTrouble } from './api.ts';
import { FolderPage } from './folder.tsx';
import { Folders } from './folders.tsx';
import { NewCheckout } from './new-checkout.tsx';

export const LOCAL_PATHS = /^\/folders(\/new|\/one)?$/;

export function LocalViews() {
  const { path = '' } = useQueryState().query;
  const trouble = useTrouble();
  return (
    <>
      {trouble && (
        <div className="notice warning" role="status">
          <strong className="text">{trouble.message}</strong>
          {trouble instanceof MudError && <span className="text">{pageHint(trouble)}</span>}
          You can go on editing, and see and undo your changes here. The rest works again when the server is back.
        </div>
      )}
      <Switch>
        <Route path="/folders/new">
          <NewCheckout />
        </Route>
        <Route path={FOLDER_PATH}>
          <FolderPage key={path} folder={path} isAway={trouble !== null} />
        </Route>
        <Route>
          <Folders />
        </Route>
      </Switch>
    </>
  );
}
