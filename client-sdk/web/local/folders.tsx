import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { counted, type FolderStatus, hasRole } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { to, useTitle } from '../app/urls.ts';
import { branchText } from '../parts/team/lock.tsx';
import { List } from '../parts/widgets/lists.tsx';
import { Empty, ErrorNotice, Loaded } from '../parts/widgets/states.tsx';
import { useLocalAction, useLocalAnswer } from './api.ts';
import { ForgetButton } from './forget.tsx';
import { OtherInvitation } from './invitation.tsx';
import { FolderPicker } from './picker.tsx';

export function Folders() {
  useTitle('My checkouts');
  const role = useAnswer('whoAmI', {}).data?.role;
  if (!role || hasRole(role, 'developer')) return <OwnFolders />;
  return (
    <>
      <h1>My checkouts</h1>
      <Empty title={`Your role, ${role}, is for looking and has no checkouts`}>
        <Link href="/">Go to the overview</Link>. To edit the model, ask your administrator to make you a developer.
      </Empty>
      <OtherInvitation />
    </>
  );
}

function OwnFolders() {
  const [isAdding, setAdding] = useState(false);
  const [add, [, navigate]] = [useLocalAction('addFolder'), useLocation()];
  return (
    <>
      <div className="row">
        <h1 className="grow">My checkouts</h1>
        <button type="button" aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
          Add one that you have…
        </button>
        <Link className="button primary" href={to.newCheckout()}>
          Check out…
        </Link>
      </div>
      <ErrorNotice error={add.error} />
      {isAdding && (
        <FolderPicker
          action="Add this checkout"
          onPick={(folder) => add.mutate({ folder }, { onSuccess: (added) => navigate(to.folder(added.folder)) })}
        />
      )}
      <Loaded answer={useLocalAnswer('getApp', {})}>
        {({ folders }) => (
          <List
            className="box list"
            of={folders}
            empty={
              <Empty title="You have no checkout yet">
                A checkout is a folder with your project’s part of the model, to edit in the Administration Tool.
              </Empty>
            }
          >
            {({ folder }) => <FolderRow key={folder} folder={folder} />}
          </List>
        )}
      </Loaded>
      <OtherInvitation />
    </>
  );
}

function FolderRow({ folder }: { folder: string }) {
  const { data, error } = useLocalAnswer('getStatus', { folder });
  return (
    <li className="row">
      <div className="grow">
        <Link className="title" href={to.folder(folder)}>
          {data ? `${data.projects?.join(', ') ?? 'Everything'} in ${branchText(data.master, data.branch)}` : folder}
        </Link>
        <div className="muted">{error?.message ?? (data && folder)}</div>
      </div>
      {data && !error && <Badges {...data} />}
      {error && <ForgetButton folder={folder} />}
    </li>
  );
}

function Badges({ id, master, changes, mustReopen, unreadable, isPublishUnanswered }: FolderStatus) {
  const { data, error } = useAnswer('listCheckouts', { master });
  const checkout = data?.checkouts.find((each) => each.id === id);
  const { behind = 0, conflictCount = 0, stopped } = checkout ?? {};
  return (
    <>
      {data && !error && !checkout && <span className="badge warning">not open on this server</span>}
      {isPublishUnanswered && <span className="badge warning">a publish has had no answer</span>}
      {mustReopen && <span className="badge warning">reopen it in the editor</span>}
      {conflictCount > 0 && <span className="badge danger">{counted(conflictCount, 'open conflict')}</span>}
      {stopped && conflictCount === 0 && <span className="badge warning">finish your {stopped.action}</span>}
      {behind > 0 && <span className="badge info">{counted(behind, 'new version')}</span>}
      {unreadable ? (
        <span className="badge danger">a file cannot be read</span>
      ) : (
        <span className={changes.length > 0 ? 'badge success' : 'badge'}>
          {changes.length > 0 ? counted(changes.length, 'change') : 'no changes'}
        </span>
      )}
    </>
  );
}
