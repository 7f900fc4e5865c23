import { useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import {
  actionText,
  firstLine,
  laterLines,
  type ProposalDetails,
  type ProposalEntry,
  type ProposalInfo,
  READING_TEXT,
  summaryVerdict,
  threadsOf,
  unlistedNotice,
  withCommas,
} from '../../../browser.ts';
import { queryFor } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { useShown } from '../../app/shown.ts';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { EffectsAndFindings } from '../../parts/changes/effects.tsx';
import { OutdatedNotice } from '../../parts/widgets/outdated.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { ClosedNotice } from './closed-notice.tsx';
import { CommentedChanges } from './commented-changes.tsx';
import { ProposalConflicts } from './conflicts.tsx';
import { Conversation } from './conversation.tsx';
import { ReviewPanel, type ShownDetails } from './review-panel.tsx';
import { Revisions } from './revisions.tsx';
import { ProjectBadges, StateBadge } from './row.tsx';

export function ProposalPage({ master, number }: { master: string; number: number }) {
  useTitle(`Proposal ${number} to ${master}`);
  const answer = useQuery({ ...queryFor('getProposal', { master, proposal: number }), gcTime: 0 });
  return <Loaded answer={answer}>{(newest) => <Proposal newest={newest} />}</Loaded>;
}

function Proposal({ newest }: { newest: ProposalDetails }) {
  const [{ name }, [, navigate]] = [useUser(), useLocation()];
  const { shown: read, isOutdated, acknowledge } = useShown(newest, (one, other) => isAlikeFor(name, one, other));
  // New comments arrive even while the content is held.
  const shown = isOutdated ? { ...read, entries: newest.entries } : read;
  const { master, number, revision, branch } = shown.proposal;
  const unread = contentEntriesSince(read, newest).findLast(({ user }) => user !== name);
  const { effects } = newest.proposal.standing ?? {};
  const showNewest = () => {
    acknowledge();
    navigate(
      to.proposal(
        master,
        number,
        unread?.kind === 'proposed' ? { tab: 'revisions', since: revision } : { tab: unread ? 'conflicts' : 'changes' },
      ),
    );
    scrollTo(0, 0);
  };
  const news = unread
    ? `${unread.user} ${actionText(unread, 'this proposal')}`
    : `New work on ${branch} changed what this proposal does`;
  return (
    <>
      <Heading proposal={shown.proposal} />
      {isOutdated && (
        <OutdatedNotice title={`${news} while you were reading.`} action="Show what changed" onAcknowledge={showNewest}>
          You still see it as it was, and cannot approve, decline or publish that.{' '}
          {effects && `Now: ${summaryVerdict(effects)}`}
        </OutdatedNotice>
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
      {state === 'conflicts' && (
        <p className="notice warning">
          These are the changes as they were proposed, before its conflicts with {branch} are decided.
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

/** The entries by which the content of a proposal has changed since it was read. */
function contentEntriesSince(read: ProposalDetails, { entries }: ProposalDetails): ProposalEntry[] {
  const lastRead = read.entries.at(-1)?.id ?? 0;
  return entries.filter(({ id, kind }) => id > lastRead && (kind === 'proposed' || kind === 'decided'));
}

/** Whether a proposal may be shown anew unasked: it does what it did, `user` changed it, or it offers nothing to act on. */
function isAlikeFor(user: string, read: ProposalDetails, newest: ProposalDetails): boolean {
  const [{ standing }, changed] = [newest.proposal, contentEntriesSince(read, newest)];
  if (!standing) return true;
  if (changed.length > 0) return changed.every((entry) => entry.user === user);
  const offersAction = standing.state === 'clean' || (standing.state === 'conflicts' && read.conflicts.length > 0);
  return !offersAction || standing.fingerprint === read.proposal.standing?.fingerprint;
}
