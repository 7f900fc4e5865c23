/** The page of one of the user's checkouts: their changes, and all that they can do with it. */

import { useEffect } from 'react';
import { Link } from 'wouter';
import {
  type Change,
  closedText,
  discardedText,
  type FolderStatus,
  type LocalOutput,
  MudError,
  UNANSWERED_PUBLISH,
  unlessMain,
  withheldNotice,
} from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { to, useQueryState, useTitle } from '../app/urls.ts';
import { Changes } from '../parts/changes/changes.tsx';
import { Findings } from '../parts/changes/findings.tsx';
import { splitName } from '../parts/changes/names.tsx';
import { branchText } from '../parts/team/lock.tsx';
import { Copyable } from '../parts/widgets/copyable.tsx';
import { NoticeView } from '../parts/widgets/sentences.tsx';
import { Empty, ErrorNotice, pageHint } from '../parts/widgets/states.tsx';
import { useLocalAction, useLocalAnswer } from './api.ts';
import { ActionButton, type FolderProps, useFolderAction } from './folder-action.tsx';
import { FolderSidebar } from './folder-sidebar.tsx';
import { ForgetButton } from './forget.tsx';
import { Outcome } from './outcome.tsx';
import { SendPanel } from './send-panel.tsx';

export function FolderPage({ folder, isOffline }: { folder: string; isOffline: boolean }) {
  const { data, error, refetch } = useLocalAnswer('getStatus', { folder });
  // The cached status of a folder that has gone must not be offered for publishing.
  const status = error ? undefined : data;
  const [action, isNew] = [useFolderAction(folder, status), useQueryState().query.state === 'new'];
  const refusal = useRefusal(status?.id, isOffline);
  const isServed = !isOffline && !refusal;
  const title = status ? (status.projects?.join(', ') ?? 'Everything') : 'Checkout';
  useTitle(title);
  useBranchInUrl(status);
  if (action.data?.name === 'discard' && action.variables?.name === 'discard' && action.variables.close)
    return <Closed folder={folder} discarded={action.data.result} />;
  return (
    <>
      <h1>
        <Link href={to.folders()}>My checkouts</Link> › {title}{' '}
        {status && (
          <span className="muted">
            at version {status.version} of {branchText(status.master, status.branch)}
          </span>
        )}
      </h1>
      <ErrorNotice error={error} />
      {error && (
        <div className="row">
          <button type="button" onClick={() => refetch()}>
            Look again
          </button>
          <ForgetButton folder={folder} />
        </div>
      )}
      {status?.mustReopen && <ReopenNotice folder={folder} />}
      {status && (
        <div className="columns own-folder">
          <div className="stack">
            {refusal && <Refusal folder={folder} status={status} refusal={refusal} />}
            {isNew && isServed && !status.unreadable && status.changes.length === 0 && !action.data && (
              <HowToOpen folder={folder} />
            )}
            {status.isPublishUnanswered && action.task !== 'publish' && (
              <UnansweredPublish action={action} isServed={isServed} />
            )}
            <Outcome status={status} action={action} />
            {isServed && <SendPanel status={status} action={action} />}
            <Findings findings={status.findings ?? []} />
            {status.unreadable ? <Unreadable {...status.unreadable} /> : <OwnChanges status={status} action={action} />}
          </div>
          <div className="stack">
            <section className="stack" aria-label="Folder">
              <h2>Folder</h2>
              <Copyable what="the path" text={folder} />
            </section>
            {isServed && <FolderSidebar status={status} action={action} />}
          </div>
        </div>
      )}
    </>
  );
}

function Closed({ folder, discarded }: { folder: string; discarded: LocalOutput<'discard'> }) {
  return (
    <Empty title={closedText(discarded)}>
      {discardedText(discarded)} mud no longer uses {folder}, and leaves that folder in place.{' '}
      <Link href={to.folders()}>Back to my checkouts</Link>
    </Empty>
  );
}

function UnansweredPublish({ action, isServed }: Pick<FolderProps, 'action'> & { isServed: boolean }) {
  return (
    <div className="notice row warning" role="status">
      <span className="grow">
        <b>{UNANSWERED_PUBLISH}</b> Changes below may be in the master already. It is safe to publish again: nothing is
        published twice.
      </span>
      {isServed && (
        <ActionButton action={action} request={{ name: 'settle' }}>
          Find out
        </ActionButton>
      )}
    </div>
  );
}

/** Puts the checkout's master and branch into the URL, from which the header and the links take them. */
function useBranchInUrl(status: FolderStatus | undefined): void {
  const { query, go } = useQueryState();
  const [master, branch] = [status?.master, unlessMain(status?.branch)];
  useEffect(() => {
    if (master && (query.master !== master || query.branch !== branch)) go({ master, branch }, true);
  });
}

/** The server's refusal of a checkout that is closed, someone else's, or of another server. */
function useRefusal(id: string | undefined, isOffline: boolean): MudError | undefined {
  const { error } = useAnswer('listConflicts', { checkout: id ?? '' }, { enabled: id !== undefined && !isOffline });
  return !isOffline && error instanceof MudError && ['not-found', 'forbidden'].includes(error.kind) ? error : undefined;
}

function Refusal({ folder, status: { url }, refusal }: { folder: string; status: FolderStatus; refusal: MudError }) {
  const server = useLocalAnswer('getApp', {}).data?.server;
  return (
    <section className="notice warning" aria-label="Not to be published">
      <strong>Nothing can be published from this folder now. Its files are as you saved them.</strong>
      <span className="text">
        {refusal.message} {pageHint(refusal)}
      </span>
      {server && server !== url && (
        <span>
          It is of {url}, and you are signed in to {server}. To work there, use an invitation to that server.
        </span>
      )}
      <div className="row">
        <Link className="button" href={to.newCheckout()}>
          Check out…
        </Link>
        <ForgetButton folder={folder} />
      </div>
    </section>
  );
}

function ReopenNotice({ folder }: { folder: string }) {
  const note = useLocalAction('noteReopened');
  return (
    <div className="notice row warning pinned" role="alert">
      <span className="grow">
        <b>Files in the folder were replaced. Reopen the model in the Administration Tool.</b> Close it there without
        saving, or the old model is written back.
      </span>
      <button type="button" onClick={() => note.mutate({ folder })}>
        I have reopened it
      </button>
    </div>
  );
}

function HowToOpen({ folder }: { folder: string }) {
  return (
    <section className="notice success" aria-label="How to open it">
      <strong>Your checkout is ready</strong>
      <span>
        In the Administration Tool, choose <b>File › Open › MDS XML</b>, and give it this folder. If it asks, the
        repository is <b>standalone</b>, and not under source control.
      </span>
      <Copyable what="the path" text={folder} />
      <span>Each time that you save there, your changes show here.</span>
    </section>
  );
}

function OwnChanges({ status: { master, changes, withheld = [] }, action }: FolderProps) {
  const undo = ({ object }: Change) => (
    <button
      type="button"
      className="undo"
      aria-label={`Undo ${splitName(object.name).own}`}
      disabled={action.isPending}
      onClick={() =>
        confirm(`Undo your edits to ${object.name}, and those that depend on them? A copy of the files is kept.`) &&
        action.mutate({ name: 'restore', object: object.id })
      }
    >
      Undo
    </button>
  );
  return (
    <section className="stack" aria-label="My changes">
      <h2>My changes</h2>
      <NoticeView of={withheldNotice(withheld)} />
      {changes.length > 0 ? (
        <Changes changes={changes} between={{ master }} beside={undo} />
      ) : (
        <Empty title="No changes">Save in the Administration Tool, and they show here.</Empty>
      )}
    </section>
  );
}

function Unreadable(unreadable: NonNullable<FolderStatus['unreadable']>) {
  return (
    <div className="notice danger" role="alert">
      <strong className="text">{unreadable.message}</strong>
      <span className="text">{pageHint(unreadable)}</span>
      <span>If the Administration Tool is still saving, this passes. If nothing mends it, discard your changes.</span>
    </div>
  );
}
