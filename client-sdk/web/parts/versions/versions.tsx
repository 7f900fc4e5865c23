import { Link } from 'wouter';
import { broughtByText, counted, firstLine, type Version } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { List } from '../widgets/lists.tsx';
import { Time } from '../widgets/time.tsx';

const VERBS: Record<Version['kind'], string> = {
  import: 'imported',
  publish: 'published',
  project: 'edited a project',
  revert: 'reverted',
  merge: 'merged',
  pick: 'picked',
};

export function Byline({ master, version }: { master: string; version: Version }) {
  const { author, kind, time, projects, changeCount, decisionCount, proposal } = version;
  return (
    <span className="byline muted">
      <span>
        <Link href={to.history(master, { author })}>{author}</Link> {VERBS[kind]} <Time of={time} />
      </span>
      {changeCount > 0 && <span>· {counted(changeCount, 'change')}</span>}
      {proposal && (
        <span>
          · <Link href={to.proposal(master, proposal.number)}>proposal {proposal.number}</Link>
          {proposal.approvers.length > 0 && `, approved by ${proposal.approvers.join(', ')}`}
        </span>
      )}
      {projects.map((project) => (
        <Link key={project} className="badge" href={to.history(master, { project })}>
          {project}
        </Link>
      ))}
      {decisionCount > 0 && <span className="badge info">{counted(decisionCount, 'decision')}</span>}
    </span>
  );
}

export type ArrivalOutcome = 'brought' | 'rejected';

interface ArrivalProps {
  master: string;
  by: Pick<Version, 'kind' | 'version'>;
  outcome: ArrivalOutcome;
}

/** A link to the merge or the pick that brought a change from another branch, or rejected it. */
export function ArrivalLink({ master, by, outcome }: ArrivalProps) {
  return <Link href={to.version(master, by.version)}>{broughtByText(by, outcome)}</Link>;
}

export function TagBadges({ tags = [] }: { tags: string[] | undefined }) {
  return tags.map((tag) => (
    <span key={tag} className="badge success">
      Tag {tag}
    </span>
  ));
}

export function VersionRow({ master, version }: { master: string; version: Version }) {
  return (
    <div className="row unbroken">
      <div className="grow">
        <Link className="title" href={to.version(master, version.version)}>
          {firstLine(version.message)}
        </Link>
        <Byline master={master} version={version} />
      </div>
      <TagBadges tags={version.tags} />
      <span className="number">v{version.version}</span>
    </div>
  );
}

/** A link to a version of which only the number is known. It fetches the message and the tags. */
export function NumberedVersion({ master, version }: { master: string; version: number }) {
  const [found] = useAnswer('listVersions', { master, at: version, limit: 1 }).data?.versions ?? [];
  return (
    <>
      <Link href={to.version(master, version)}>
        Version {version}
        {found && `: ${firstLine(found.message)}`}
      </Link>{' '}
      <TagBadges tags={found?.tags} />
    </>
  );
}

const MOST_NEWER = 3;

/** The versions that have come between two of a branch, in a line each. */
export function NewerVersions({ master, from, to: until }: { master: string; from: number; to: number }) {
  const { data } = useAnswer('listVersions', { master, at: until, limit: MOST_NEWER });
  return (
    <ul aria-label="Newer versions">
      {data?.versions
        .filter(({ version }) => version > from)
        .map(({ version, author, message }) => (
          <li key={version}>
            Version {version} by {author}: {firstLine(message)}
          </li>
        ))}
      <li>
        <Link href={to.compare(master, from, until)}>
          All that differs from version {from} to {until}
        </Link>
      </li>
    </ul>
  );
}

export function VersionList({ master, versions }: { master: string; versions: Version[] }) {
  return (
    <List className="box list" of={versions}>
      {(version) => (
        <li key={version.version}>
          <VersionRow master={master} version={version} />
        </li>
      )}
    </List>
  );
}
