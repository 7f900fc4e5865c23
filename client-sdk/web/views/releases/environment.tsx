import { Link, useLocation } from 'wouter';
import { useAction, useAnswer } from '../../app/api.ts';
import { IS_LOCAL } from '../../app/root.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { NumberedVersion } from '../../parts/versions/versions.tsx';
import { Confirm } from '../../parts/widgets/form.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { Empty, ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { momentOf } from '../../parts/widgets/time.tsx';
import { Drift } from '../imports/drift.tsx';
import { type EnvironmentRef, NextDeployment } from './next-deployment.tsx';

const MOST_DEPLOYMENTS = 1000;

export function EnvironmentPage({ master, branch }: { master: string; branch: string }) {
  const [{ query }, [, navigate]] = [useQueryState(), useLocation()];
  const [remove, isAdministrator] = [useAction('removeEnvironment'), useIsAdministrator()];
  const { name: environment = '', at = branch } = query;
  const target = { master, environment };
  useTitle(`${environment} · ${master}`);
  const answer = useAnswer('listEnvironments', { master });
  const { fingerprint, deployed } = answer.data?.environments.find(({ name }) => name === environment) ?? {};
  const onRemove = () =>
    remove.mutateAsync({ ...target, fingerprint }).then(
      () => navigate(to.releases(master)),
      () => undefined,
    );
  return (
    <Loaded answer={answer}>
      {({ environments }) =>
        environments.some(({ name }) => name === environment) ? (
          <>
            <div className="row">
              <h1 className="grow">
                {environment} <span className="muted">an environment of {master}</span>
              </h1>
              {isAdministrator && (
                <Confirm
                  question={`Remove ${environment}? Its connections and its record of deployments are deleted for good.`}
                  onConfirm={onRemove}
                >
                  Remove
                </Confirm>
              )}
            </div>
            <ErrorNotice error={remove.error} />
            <Deployments {...target} fingerprint={fingerprint} />
            {isAdministrator && <NextDeployment key={environment} target={target} at={at} />}
            {isAdministrator && !IS_LOCAL && deployed && <Drift key={fingerprint} {...target} />}
          </>
        ) : (
          <Empty title="There is no such environment">
            <Link href={to.releases(master)}>See what is deployed where</Link>
          </Empty>
        )
      }
    </Loaded>
  );
}

function Deployments({ master, environment, fingerprint }: EnvironmentRef & { fingerprint: string | undefined }) {
  const [unmark, isAdministrator] = [useAction('unmarkDeployed'), useIsAdministrator()];
  return (
    <Loaded answer={useAnswer('listDeployments', { master, environment, limit: MOST_DEPLOYMENTS })}>
      {({ deployments }) => (
        <Table
          label="Deployments"
          columns={['Deployed', 'Marked', 'What it changed']}
          of={deployments}
          first={5}
          empty={<Empty title="No version is marked as deployed" />}
        >
          {({ version, time, by }, index) => {
            const before = deployments[index + 1]?.version ?? version;
            return (
              <tr key={`${time} ${version}`}>
                <td>
                  <NumberedVersion master={master} version={version} />{' '}
                  {index === 0 && <span className="badge warning">In {environment} now</span>}{' '}
                  {index === 0 && isAdministrator && (
                    <Confirm
                      className="small danger"
                      question={`Take back the mark of version ${version} in ${environment}? ${deployments[1] ? `Version ${before}` : 'No version'} then counts as deployed.`}
                      disabled={unmark.isPending}
                      onConfirm={() => unmark.mutate({ master, environment, version, fingerprint })}
                    >
                      Take the mark back
                    </Confirm>
                  )}
                  {index === 0 && <ErrorNotice error={unmark.error} />}
                </td>
                <td className="muted">
                  {by}, {momentOf(time)}
                </td>
                <td>
                  {before !== version && (
                    <Link href={to.notes(master, before, version)}>Notes since version {before}</Link>
                  )}
                </td>
              </tr>
            );
          }}
        </Table>
      )}
    </Loaded>
  );
}
