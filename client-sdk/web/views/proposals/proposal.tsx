import { useState } from 'react';
import { Link } from 'wouter';
import {
  actionText,
  firstLine,
  laterLines,
  type ProposalDetails,
  type ProposalInfo,
  READING_TEXT,
  threadsOf,
  unlistedNotice,
  withCommas,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { EffectsAndFindings } from '../../parts/changes/effects.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { CommentedChanges } from './commented-changes.tsx';
import { ProposalConflicts } from './conflicts.tsx';
import { Conversation } from './conversation.tsx';
import { ReviewPanel, type ShownDetails } from './review-panel.tsx';
import { Revisions } from './revisions.tsx';
import { ProjectBadges, StateBadge } from './row.tsx';

export function ProposalPage({ master, number }: { master: string; number: number }) {
  useTitle(`Proposal ${number} to ${master}`);
  return (
    <Loaded answer={useAnswer('getProposal', { master, proposal: number })}>
      {(newest) => <Proposal newest={newest} />}
    </Loaded>
  );
}

function Proposal({ newest }: { newest: ProposalDetails }) {
  const { shown, unread, acknowledge } = useShownProposal(newest);
  const { master, number, revision } = shown.proposal;
  const isOutdated = unread !== undefined;
  const next = unread?.kind === 'decided' ? { tab: 'conflicts' } : { tab: 'revisions', since: revision };
  return (
    <>
      <Heading proposal={shown.proposal} />
      {unread && (
        <div className="pinned notice row warning" role="alert">
          <span className="grow">
            <b>
              {unread.user} {actionText(unread, 'this proposal')} while you were reading.
            </b>{' '}
            You still see it as it was, and cannot approve, decline or publish that.
          </span>
          <Link
            className="button primary"
            href={to.proposal(master, number, next)}
            onClick={() => {
              acknowledge();
              scrollTo(0, 0);
            }}
          >
            Show what changed
          </Link>
        </div>
      )}
      <ClosedNotice details={shown} />
      {newest.proposal.waitsFor === 'reading' && <p className="notice info">{READING_TEXT}</p>}
      <div className="with-aside">
        <ProposalTabs details={shown} isOutdated={isOutdated} />
        <ReviewPanel details={shown} isOutdated={isOutdated} />
      </div>
    </>
  );
}

function Heading({ proposal }: { proposal: ProposalInfo }) {
  const { number, message, author, branch, opened, projects } = proposal;
  const rest = laterLines(message);
  return (
    <header className="stack heading">
      <h1>
        {firstLine(message)} <span className="muted">#{number}</span>
      </h1>
      <span className="byline muted">
        <StateBadge proposal={proposal} />
        <span>
          <b>{author}</b> proposed it to <b>{branch}</b> <Time of={opened} />
        </span>
        <ProjectBadges projects={projects} />
      </span>
      {rest && <p className="text">{rest}</p>}
    </header>
  );
}

/** How a closed proposal ended, and what has become of its changes. */
function ClosedNotice({ details: { proposal, entries } }: { details: ProposalDetails }) {
  const { master, branch, status, version, author } = proposal;
  const entry = entries.findLast(({ kind }) => kind === status);
  if (!entry) return null;
  const became = version ?? (entry.kind === 'withdrawn' ? entry.version : undefined);
  return (
    <div className={`notice ${status === 'declined' ? 'danger' : became ? 'success' : 'info'}`} role="status">
      <div className="row">
        <b className="grow">
          {entry.user} {actionText(entry)}.
        </b>
        {became && (
          <Link className="button" href={to.version(master, became, branch)}>
            See version {became}
          </Link>
        )}
      </div>
      {entry.kind === 'declined' && <span className="text">{entry.text}</span>}
      {status !== 'published' && !became && (
        <span>Closing it took nothing from the checkout, from which {author} can propose again.</span>
      )}
    </div>
  );
}

function ProposalTabs({ details, isOutdated }: ShownDetails) {
  const { proposal, changes, conflicts, decisions, entries } = details;
  const unsettled = threadsOf(entries).filter(({ isSettled }) => !isSettled).length;
  const views = [
    { tab: 'changes', title: 'Changes', note: withCommas(changes.length), view: <ProposedChanges details={details} /> },
    {
      tab: 'conversation',
      title: 'Conversation',
      note: unsettled > 0 && `${unsettled} unsettled`,
      view: <Conversation details={details} />,
    },
    proposal.revision > 1 && {
      tab: 'revisions',
      title: 'Revisions',
      note: proposal.revision,
      view: <Revisions details={details} />,
    },
    conflicts.length + decisions.length > 0 && {
      tab: 'conflicts',
      title: 'Conflicts',
      note: conflicts.length > 0 ? `${conflicts.length} open` : `${decisions.length} decided`,
      view: <ProposalConflicts details={details} isOutdated={isOutdated} />,
    },
  ].filter((each) => each !== false);
  const { query } = useQueryState();
  const current = views.find(({ tab }) => tab === query.tab) ?? views[0];
  return (
    <div className="stack">
      <nav className="tabs" aria-label="Parts of the proposal">
        {views.map(({ tab, title, note }) => (
          <Link
            key={tab}
            href={to.proposal(proposal.master, proposal.number, { tab })}
            aria-current={tab === current?.tab || undefined}
          >
            {title} {note && <span className="badge">{note}</span>}
          </Link>
        ))}
      </nav>
      {current?.view}
    </div>
  );
}

function ProposedChanges({ details }: { details: ProposalDetails }) {
  const { master, branch, standing, version } = details.proposal;
  const state = standing?.state;
  return (
    <>
      <EffectsAndFindings of={details} tense={version === null ? 'planned' : 'done'} />
      <NoticeView of={unlistedNotice(details.unlisted)} first={3} />
      {state === 'errors' && (
        <p className="muted">All that it does to access, analyses and results shows once the errors are mended.</p>
      )}
      {state === 'conflicts' && (
        <p className="notice warning">
          These are the changes as they were proposed. What they do to access, analyses and results shows once the
          conflicts with {branch} are decided.
        </p>
      )}
      {state === 'refused' && (
        <p className="notice danger">
          <b>It cannot be merged into {branch}. These are the changes as they were proposed.</b>
          <span className="text">
            {standing?.error ? `${standing.error.message} ${standing.error.plainHint}` : standing?.refusal}
          </span>
        </p>
      )}
      {details.changes.length === 0 && <Empty title={`It changes nothing in ${branch}`} />}
      <CommentedChanges details={details} changes={details.changes} between={{ master, after: version ?? undefined }} />
    </>
  );
}

/**
 * The proposal to show, and any `unread` entry by which someone else has changed its content. What the user was reading
 * stays until they acknowledge that entry. New comments still arrive.
 */
function useShownProposal(newest: ProposalDetails) {
  const { name } = useUser();
  const [read, setRead] = useState(newest);
  const lastRead = read.entries.at(-1)?.id ?? 0;
  const unread = newest.entries.findLast(
    ({ id, kind, user }) => id > lastRead && user !== name && (kind === 'proposed' || kind === 'decided'),
  );
  const acknowledge = () => setRead(newest);
  if (unread && newest.proposal.status === 'open')
    return { shown: { ...read, entries: newest.entries }, unread, acknowledge };
  if (read !== newest) setRead(newest);
  return { shown: newest, unread: undefined, acknowledge };
}
