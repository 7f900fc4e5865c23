import { Link, Redirect, Route, Switch } from 'wouter';
import { LOCAL_PATHS, LocalViews } from '../local/views.tsx';
import { Empty, Loaded } from '../parts/widgets/states.tsx';
import { Administration } from '../views/administration/administration.tsx';
import { Audit } from '../views/administration/audit.tsx';
import { Grants } from '../views/administration/grants.tsx';
import { Masters } from '../views/administration/masters.tsx';
import { Tokens } from '../views/administration/tokens.tsx';
import { Users } from '../views/administration/users.tsx';
import { Webhooks } from '../views/administration/webhooks.tsx';
import { Branches } from '../views/branches/branches.tsx';
import { Merge } from '../views/branches/merge.tsx';
import { Pick, Picks } from '../views/branches/pick.tsx';
import { Catalog } from '../views/catalog/catalog.tsx';
import { Compare } from '../views/compare.tsx';
import { Conflicts, PendingMerges } from '../views/conflicts.tsx';
import { History } from '../views/history.tsx';
import { ImportCopy } from '../views/imports/import-copy.tsx';
import { Model } from '../views/model/model.tsx';
import { Overview } from '../views/overview.tsx';
import { ProjectPage } from '../views/projects/project.tsx';
import { Projects } from '../views/projects/projects.tsx';
import { ProposalPage } from '../views/proposals/proposal.tsx';
import { Proposals } from '../views/proposals/proposals.tsx';
import { WhoCanRead } from '../views/questions/access.tsx';
import { WhatChanged } from '../views/questions/changes.tsx';
import { WhoReadsColumn } from '../views/questions/readers.tsx';
import { WhereUsed } from '../views/questions/usage.tsx';
import { WhoIsWorking } from '../views/questions/work.tsx';
import { EnvironmentPage } from '../views/releases/environment.tsx';
import { Notes } from '../views/releases/notes.tsx';
import { Releases } from '../views/releases/releases.tsx';
import { Revert } from '../views/revert.tsx';
import { VersionPage } from '../views/version.tsx';
import { useAnswer } from './api.ts';
import { type Branch, OnBranch } from './branch.tsx';
import { Frame } from './frame.tsx';
import { IS_LOCAL } from './root.ts';
import { useIsAdministrator } from './session.tsx';

type Views = Record<string, (parameters: Record<string, string | undefined>) => React.ReactNode>;

export function App() {
  const administration = {
    '/people': useIsAdministrator() ? <Users /> : <Redirect to="/tokens" replace />,
    '/grants': <Grants />,
    '/masters': <Masters />,
    '/webhooks': <Webhooks />,
    '/tokens': <Tokens />,
    '/audit': <Audit />,
  };
  return (
    <Loaded answer={useAnswer('listMasters', {})}>
      {({ masters }) => (
        <Frame masters={masters}>
          <Switch>
            <Route path="/">
              <Overview masters={masters} />
            </Route>
            {Object.entries(administration).map(([path, view]) => (
              <Route key={path} path={path}>
                <Administration>{view}</Administration>
              </Route>
            ))}
            {IS_LOCAL && (
              <Route path={LOCAL_PATHS}>
                <LocalViews />
              </Route>
            )}
            {masters.map((master) => (
              <Route key={master.name} path={`/masters/${master.name}/*`}>
                <OnBranch master={master}>{(branch) => <MasterViews master={master.name} branch={branch} />}</OnBranch>
              </Route>
            ))}
            <Route path="/masters/:name/*">
              {({ name }) => (
                <Empty title={`There is no master ${name}`}>
                  It may have been removed. <Link href="/">Go to the overview</Link>
                </Empty>
              )}
            </Route>
            <Route>
              <NoSuchPage />
            </Route>
          </Switch>
        </Frame>
      )}
    </Loaded>
  );
}

function viewsOf(master: string, { name: branch, head: newest }: Branch): Views {
  const head = newest.version;
  return {
    history: () => <History master={master} branch={branch} head={newest} />,
    compare: () => <Compare master={master} head={head} />,
    'versions/:version': ({ version }) => <VersionPage key={version} master={master} version={Number(version)} />,
    'versions/:version/revert': ({ version }) => <Revert master={master} branch={branch} version={Number(version)} />,
    'versions/:version/pick': ({ version }) => <Pick master={master} version={Number(version)} />,
    proposals: () => <Proposals master={master} />,
    'proposals/:number': ({ number }) => <ProposalPage key={number} master={master} number={Number(number)} />,
    branches: () => <Branches master={master} />,
    merge: () => <Merge master={master} />,
    pick: () => <Picks master={master} />,
    import: () => <ImportCopy master={master} branch={branch} />,
    releases: () => <Releases master={master} branch={branch} head={head} />,
    environment: () => <EnvironmentPage master={master} branch={branch} />,
    notes: () => <Notes master={master} branch={branch} />,
    model: () => <Model master={master} head={head} />,
    'questions/changes': () => <WhatChanged master={master} branch={branch} head={head} />,
    'questions/work': () => <WhoIsWorking master={master} />,
    'questions/access': () => <WhoCanRead master={master} head={head} />,
    'questions/readers': () => <WhoReadsColumn master={master} head={head} />,
    'questions/usage': () => <WhereUsed master={master} head={head} />,
    catalog: () => <Catalog master={master} head={head} />,
    projects: () => <Projects master={master} branch={branch} />,
    project: () => <ProjectPage key={branch} master={master} branch={branch} />,
    checkouts: () => <PendingMerges master={master} />,
    'checkouts/:checkout': ({ checkout = '' }) => <Conflicts key={checkout} checkout={checkout} />,
  };
}

function MasterViews({ master, branch }: { master: string; branch: Branch }) {
  return (
    <Switch>
      {Object.entries(viewsOf(master, branch)).map(([path, view]) => (
        <Route key={`${master}/${path}`} path={`/masters/${master}/${path}`}>
          {view}
        </Route>
      ))}
      <Route>
        <NoSuchPage />
      </Route>
    </Switch>
  );
}

function NoSuchPage() {
  return (
    <Empty title="There is no such page">
      <Link href="/">Go to the overview</Link>
    </Empty>
  );
}
