import { Link } from 'wouter';
import {
  emptyVersionText,
  firstLine,
  laterLines,
  MAIN,
  originSentence,
  sideLabelsOf,
  type VersionDetails,
} from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { useBranches } from '../app/refs.ts';
import { useIsAdministrator } from '../app/session.tsx';
import { to, useTitle } from '../app/urls.ts';
import { Changes } from '../parts/changes/changes.tsx';
import { EffectsAndFindings } from '../parts/changes/effects.tsx';
import { ConflictCard } from '../parts/merges/conflict.tsx';
import { Byline, TagBadges } from '../parts/versions/versions.tsx';
import { ShowMore } from '../parts/widgets/lists.tsx';
import { SentenceView } from '../parts/widgets/sentences.tsx';
import { Empty, Loaded } from '../parts/widgets/states.tsx';

export function VersionPage({ master, version }: { master: string; version: number }) {
  useTitle(`Version ${version} of ${master}`);
  return (
    <Loaded answer={useAnswer('getVersion', { master, version })}>
      {(details) => (
        <>
          <Heading master={master} details={details} />
          <EffectsAndFindings of={details} tense="done" />
          <Decisions master={master} details={details} />
          <OwnChanges master={master} details={details} />
        </>
      )}
    </Loaded>
  );
}

function OwnChanges({ master, details }: { master: string; details: VersionDetails }) {
  const { version, parents, changes } = details;
  if (version === 1)
    return (
      <Empty title="This is the import">
        All of it is new. <Link href={to.model(master, { at: 1 })}>Browse the model</Link> as it was then.
      </Empty>
    );
  if (changes.length === 0) return <Empty title="No object changed">{emptyVersionText(details)}</Empty>;
  return <Changes changes={changes} between={{ master, before: parents[0], after: version }} />;
}

function Heading({ master, details }: { master: string; details: VersionDetails }) {
  const { version, message, branch, tags, next, proposal } = details;
  const [parent] = details.parents;
  const isAdministrator = useIsAdministrator();
  const branches = useBranches(master);
  const rest = laterLines(message);
  return (
    <section className="box">
      <header className="stack">
        <div className="row">
          <h1 className="grow">{firstLine(message)}</h1>
          <Link className="button" href={to.model(master, { at: version })}>
            Browse the model
          </Link>
          {isAdministrator && version > 1 && branches.length > 1 && (
            <Link className="button" href={to.pick(master, version)}>
              Pick…
            </Link>
          )}
          {isAdministrator && version > 1 && (
            <Link className="button" href={to.revert(master, version)}>
              Revert…
            </Link>
          )}
        </div>
        {rest && <p className="text">{rest}</p>}
      </header>
      <div className="row padded">
        <Byline master={master} version={details} />
        {branch !== MAIN && <span className="badge">Branch {branch}</span>}
        <TagBadges tags={tags} />
        {proposal?.tests.map((test) => (
          <span key={test} className="badge success">
            Passed {test}
          </span>
        ))}
        <span className="muted grow">
          <SentenceView of={originSentence(details)} master={master} />
          {proposal && proposal.publisher !== details.author && ` It was published by ${proposal.publisher}.`}
        </span>
        {parent && <Link href={to.version(master, parent)}>← Older</Link>}
        <span className="number">v{version}</span>
        {next && <Link href={to.version(master, next)}>Newer →</Link>}
      </div>
    </section>
  );
}

function Decisions({ master, details }: { master: string; details: VersionDetails }) {
  const { decisions } = details;
  if (decisions.length === 0) return null;
  const labels = sideLabelsOf(details);
  return (
    <section className="stack">
      <h2>Decisions</h2>
      <ShowMore of={decisions} first={5}>
        {(each) => <ConflictCard key={each.id + each.fingerprint} master={master} conflict={each} labels={labels} />}
      </ShowMore>
    </section>
  );
}
