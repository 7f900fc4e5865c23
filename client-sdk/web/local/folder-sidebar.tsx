/** The sidebar of a checkout's page: overlaps, new versions, proposals, and the buttons to include and discard. */

import { useState } from 'react';
import { Link } from 'wouter';
import { counted, type FolderStatus, firstLine, overlapSentence, stateOf } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { to } from '../app/urls.ts';
import { ObjectName } from '../parts/changes/names.tsx';
import { VersionList } from '../parts/versions/versions.tsx';
import { Confirm, Select, useDebounced } from '../parts/widgets/form.tsx';
import { List } from '../parts/widgets/lists.tsx';
import { SearchBox } from '../parts/widgets/search-box.tsx';
import { NoticeView } from '../parts/widgets/sentences.tsx';
import { useOwnProposals } from './api.ts';
import { ActionButton, type FolderProps } from './folder-action.tsx';

const MOST_SHOWN = 5;
const INCLUDABLE = {
  PhysicalTable: 'Physical table',
  LogicalTable: 'Dimension table',
  Variable: 'Variable',
  InitBlock: 'Init block',
};

export function FolderSidebar({ status, action }: FolderProps) {
  return (
    <>
      <Overlaps checkout={status.id} />
      <NewVersions status={status} action={action} />
      <OwnProposals {...status} />
      {status.projects && <IncludeSearch status={status} action={action} />}
      <fieldset className="row bare" disabled={action.isPending} aria-label="Give up">
        <Confirm
          question="Throw away all your edits? A copy of the edited files is kept in the folder. A proposal stays open."
          onConfirm={() => action.mutate({ name: 'discard', close: false })}
        >
          Discard my changes
        </Confirm>
        <Confirm
          question="Close this checkout for good? Edits that are neither published nor proposed are thrown away."
          onConfirm={() => action.mutate({ name: 'discard', close: true })}
        >
          Close the checkout
        </Confirm>
      </fieldset>
    </>
  );
}

function Overlaps({ checkout }: { checkout: string }) {
  const overlaps = useAnswer('listOverlaps', { checkout }).data?.overlaps ?? [];
  const title = 'Others work on what you have changed';
  return <NoticeView of={{ tone: 'warning', title, items: overlaps.map(overlapSentence) }} first={MOST_SHOWN} />;
}

function NewVersions({ status: { master, branch, version }, action }: FolderProps) {
  const { data } = useAnswer('listVersions', { master, at: branch, limit: MOST_SHOWN + 1 });
  const newer = data?.versions.filter((each) => each.version > version) ?? [];

  return (
    <section className="stack" aria-label="New versions">
      <div className="row">
        <h2 className="grow">New on {branch}</h2>
        <ActionButton action={action} request={{ name: 'refresh' }}>
          {action.task === 'refresh' ? 'Refreshing…' : 'Refresh'}
        </ActionButton>
      </div>
      {newer.length > 0 && <VersionList master={master} versions={newer.slice(0, MOST_SHOWN)} />}
      {data && (
        <p className="muted">
          {newer.length === 0 && 'Your folder is up to date.'}
          {newer.length > MOST_SHOWN && 'There are more. '}
          {newer.length > 0 && 'Save in the editor first. A refresh brings these in, and keeps your edits.'}
        </p>
      )}
    </section>
  );
}

function OwnProposals(own: FolderStatus) {
  const [{ master }, all] = [own, useOwnProposals(own)];
  // This checkout's newest proposal is shown even if it is closed.
  const newest = all.find(({ checkout }) => checkout === own.id);
  const proposals = all.filter((each) => each.status === 'open' || each === newest);
  if (proposals.length === 0) return null;
  return (
    <section className="stack" aria-label="My proposals">
      <h2>My proposals</h2>
      <List className="box list" of={proposals}>
        {(proposal) => (
          <li key={proposal.number} className="row">
            <Link className="title grow" href={to.proposal(master, proposal.number)}>
              {proposal.number}. {firstLine(proposal.message)}
            </Link>
            {proposal.checkout && proposal.checkout !== own.id && <span className="muted">of another checkout</span>}
            {proposal.commentCount > 0 && <span className="muted">{counted(proposal.commentCount, 'comment')}</span>}
            <span className={`badge ${stateOf(proposal).tone ?? ''}`}>{stateOf(proposal).text}</span>
          </li>
        )}
      </List>
    </section>
  );
}

function IncludeSearch({ status: { master, branch }, action }: FolderProps) {
  const [[type, setType], [typed, setTyped]] = [useState('PhysicalTable'), useState('')];
  const text = useDebounced(typed.trim());
  const { data } = useAnswer('search', { master, at: branch, text, type, limit: MOST_SHOWN }, { enabled: text !== '' });
  return (
    <section className="stack" aria-label="Include">
      <h2>Include more of the master</h2>
      <div className="row unbroken">
        <Select
          label="Kind of object to include"
          value={type}
          options={Object.entries(INCLUDABLE)}
          onChange={setType}
        />
        <SearchBox className="grow" label="Name to include" placeholder="Name" value={typed} onChange={setTyped} />
      </div>
      {data?.objects.map((object) => (
        <div key={object.id} className="row unbroken">
          <span className="grow">
            <ObjectName object={object} />
          </span>
          <button
            type="button"
            aria-label={`Include ${object.name}`}
            disabled={action.isPending || action.typed.length > 0}
            onClick={() =>
              action.mutate(
                { name: 'refresh', include: [`${object.type}:${object.name}`] },
                { onSuccess: () => setTyped('') },
              )
            }
          >
            Include
          </button>
        </div>
      ))}
      {data && data.total !== data.objects.length && <p className="muted">There are more. Type more of the name.</p>}
      {data?.total === 0 && <p className="muted">The master has none of that name.</p>}
    </section>
  );
}
