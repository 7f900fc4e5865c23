import { Link } from 'wouter';
import type { Environment } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useTitle } from '../../app/urls.ts';
import { NumberedVersion } from '../../parts/versions/versions.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { SetConnections } from './connections.tsx';
import { Tags } from './tags.tsx';

interface ReleasesProps {
  master: string;
  branch: string;
  head: number;
}

export function Releases(newest: ReleasesProps) {
  const { master, branch, head } = newest;
  useTitle(`Releases of ${master}`);
  const [answer, isAdministrator] = [useAnswer('listEnvironments', { master }), useIsAdministrator()];
  const tags = useAnswer('listTags', { master }).data?.tags;
  const latest = tags?.find(({ version }) => version.branch === branch && version.version < head);
  return (
    <>
      <div className="row">
        <h1 className="grow">Releases</h1>
        {isAdministrator && (
          <Link className="button" href={to.importCopy(master)}>
            Import a copy…
          </Link>
        )}
        <Link className="button" href={to.notes(master, latest?.name ?? 1, branch)}>
          Release notes
        </Link>
      </div>
      <h2>What is deployed where</h2>
      <Loaded answer={answer}>
        {({ environments }) => (
          <Table
            label="Environments"
            columns={['Environment', 'Deployed', 'Marked', `Against ${branch}`]}
            of={environments}
            empty={
              <Empty title="There is no environment yet">
                An environment, such as production, has its own connections, and a record of what is deployed there.
              </Empty>
            }
          >
            {(environment) => <EnvironmentRow key={environment.name} {...newest} environment={environment} />}
          </Table>
        )}
      </Loaded>
      {isAdministrator && (
        <details className="box">
          <summary>Add an environment</summary>
          <SetConnections master={master} at={branch} />
        </details>
      )}
      <Tags master={master} />
    </>
  );
}

function EnvironmentRow({
  master,
  branch,
  head,
  environment: { name, deployed },
}: ReleasesProps & { environment: Environment }) {
  return (
    <tr>
      <td>
        <Link href={to.environment(master, name)}>
          <b>{name}</b>
        </Link>
      </td>
      {deployed ? (
        <>
          <td>
            <NumberedVersion master={master} version={deployed.version} />
          </td>
          <td className="muted">
            {deployed.by}, <Time of={deployed.time} />
          </td>
          <td>
            {deployed.version === head ? (
              <span className="badge success">Has the newest version</span>
            ) : (
              <Link href={to.notes(master, deployed.version, branch)}>What version {head} would change</Link>
            )}
          </td>
        </>
      ) : (
        <td className="muted" colSpan={3}>
          No version is marked as deployed
        </td>
      )}
    </tr>
  );
}
