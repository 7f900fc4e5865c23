import { Link } from 'wouter';
import {
  type AttributedChanges,
  broughtByText,
  firstLine,
  groupChanges,
  type Output,
  type PropertyChange,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { ChangeGroupList } from '../../parts/changes/change-groups.tsx';
import { ArrivalLink, type ArrivalOutcome, VersionRow } from '../../parts/versions/versions.tsx';
import { Paged, usePage } from '../../parts/widgets/paging.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import type { ObjectProps } from './props.ts';

/** Every change that reached the branch, to the object or to something below it, and those that were rejected. */
export function Blame({ where, details }: ObjectProps) {
  const { master } = where;
  return (
    <Paged answer={useAnswer('blame', { ...where, object: details.object.id, page: usePage() })}>
      {({ entries, rejected = [] }) => (
        <>
          <BlameLog master={master} entries={entries} outcome="brought" />
          {rejected.length > 0 && <h2>Rejected, and so not on this branch</h2>}
          <BlameLog master={master} entries={rejected} outcome="rejected" />
        </>
      )}
    </Paged>
  );
}

function BlameLog({
  master,
  entries,
  outcome,
}: {
  master: string;
  entries: AttributedChanges[];
  outcome: ArrivalOutcome;
}) {
  return entries.map(({ changes, broughtBy, ...version }) => (
    <section key={`${version.version} ${broughtBy?.version}`} className="day stack">
      <VersionRow master={master} version={version} />
      {broughtBy && (
        <span className="byline muted">
          <ArrivalLink master={master} by={broughtBy} outcome={outcome} /> <Time of={broughtBy.time} />
        </span>
      )}
      {changes.length > 0 && (
        <div className="box">
          <ChangeGroupList
            groups={groupChanges(changes).flatMap(({ groups }) => groups)}
            between={{ master, before: version.parents[0], after: version.version }}
            first={5}
          />
        </div>
      )}
    </section>
  ));
}

interface LastChangedProps {
  master: string;
  blame: Output<'blame'>;
  property: Pick<PropertyChange, 'property' | 'entry' | 'subject'>;
}

/** A link to the version that last set a property, if that is on the first page of the object's history. */
export function LastChanged({ master, blame: { object, entries }, property: wanted }: LastChangedProps) {
  const isIt = ({ property, entry, subject }: PropertyChange) =>
    property === wanted.property && (subject ?? entry) === (wanted.subject ?? wanted.entry);
  const found = entries.find(
    ({ version, changes }) =>
      version === 1 ||
      changes.some(
        (change) => change.object.id === object.id && (change.kind === 'added' || change.properties.some(isIt)),
      ),
  );
  const way = found?.broughtBy ? ` (${broughtByText(found.broughtBy, 'brought')})` : '';
  return (
    found && (
      <Link className="muted" href={to.version(master, found.version)} title={firstLine(found.message) + way}>
        {found.author}, v{found.version}
      </Link>
    )
  );
}
