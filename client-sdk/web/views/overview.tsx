import { Link } from 'wouter';
import { MAIN, type MasterInfo, type Output } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { type Branch, OnBranch } from '../app/branch.tsx';
import { useIsAdministrator } from '../app/session.tsx';
import { to, useTitle } from '../app/urls.ts';
import { ObjectName } from '../parts/changes/names.tsx';
import { CheckoutList } from '../parts/team/checkouts.tsx';
import { Locks } from '../parts/team/lock.tsx';
import { VersionList } from '../parts/versions/versions.tsx';
import { List } from '../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../parts/widgets/states.tsx';
import { OpenProposals } from './proposals/proposals.tsx';

export function Overview({ masters }: { masters: MasterInfo[] }) {
  useTitle('Overview');
  const isAdministrator = useIsAdministrator();
  if (masters.length > 0)
    return masters.map((master) => (
      <OnBranch key={master.name} master={master}>
        {(branch) => <MasterOverview master={master.name} branch={branch} />}
      </OnBranch>
    ));
  return (
    <Empty title="There is no master yet">
      {isAdministrator ? <Link href="/masters">Import one</Link> : 'An administrator imports one.'}
    </Empty>
  );
}

function MasterOverview({ master, branch: { name: branch, head } }: { master: string; branch: Branch }) {
  const recent = useAnswer('listVersions', { master, at: branch, limit: 8 });
  const checkouts = useAnswer('listCheckouts', { master });
  return (
    <section className="stack">
      <h1>
        {master}{' '}
        <span className="muted">
          {branch !== MAIN && `on ${branch}, `}at version {head.version}
        </span>
      </h1>
      <Locks master={master} />
      <OpenProposals master={master} />
      <div className="columns">
        <section className="stack">
          <h2>Recent versions</h2>
          <Loaded answer={recent}>{({ versions }) => <VersionList master={master} versions={versions} />}</Loaded>
          <Link href={to.history(master)}>All history</Link>
        </section>
        <section className="stack">
          <h2>Open checkouts</h2>
          <Loaded answer={checkouts}>{(answer) => <Activity {...answer} />}</Loaded>
        </section>
      </div>
    </section>
  );
}

function Activity({ checkouts, overlaps }: Output<'listCheckouts'>) {
  if (checkouts.length === 0)
    return (
      <Empty title="Nobody has anything out">
        Start under My checkouts in the app, or with <code>mud checkout FOLDER --project NAME</code>.
      </Empty>
    );
  const owners = (ids: string[]) => ids.map((id) => checkouts.find((each) => each.id === id)?.user).join(' and ');
  return (
    <>
      <CheckoutList checkouts={checkouts} />
      <h2>Overlaps</h2>
      {overlaps.length === 0 && (
        <Empty title="No overlap is known">
          Objects show here when several people edit them while the app or <code>mud watch</code> runs.
        </Empty>
      )}
      <List className="box list" of={overlaps} first={8} empty={null}>
        {({ object, checkouts: ids }) => (
          <li key={`${object.id} ${ids}`}>
            <ObjectName object={object} />
            <span className="byline muted">{owners(ids)} are editing it</span>
          </li>
        )}
      </List>
    </>
  );
}
