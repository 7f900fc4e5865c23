import { Link, useLocation } from 'wouter';
import { type EnvironmentDetails, missingValuesNotice } from '../../../browser.ts';
import { useAction, useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { VersionRefField } from '../../parts/versions/version-fields.tsx';
import { NumberedVersion } from '../../parts/versions/versions.tsx';
import { download } from '../../parts/widgets/download.ts';
import { Confirm, Form } from '../../parts/widgets/form.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';
import { Empty, ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { momentOf, Time } from '../../parts/widgets/time.tsx';
import { Connections, SetConnections, Warnings } from './connections.tsx';

interface EnvironmentRef {
  master: string;
  environment: string;
}

const MOST_DEPLOYMENTS = 1000;

export function EnvironmentPage({ master, branch }: { master: string; branch: string }) {
  const [{ query }, [, navigate]] = [useQueryState(), useLocation()];
  const [remove, isAdministrator] = [useAction('removeEnvironment'), useIsAdministrator()];
  const { name: environment = '', at = branch } = query;
  const target = { master, environment };
  useTitle(`${environment} · ${master}`);
  const onRemove = () =>
    remove.mutateAsync(target).then(
      () => navigate(to.releases(master)),
      () => undefined,
    );
  return (
    <Loaded answer={useAnswer('listEnvironments', { master })}>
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
            <Deployments {...target} />
            {isAdministrator && <NextDeployment key={environment} target={target} at={at} />}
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

function Deployments({ master, environment }: EnvironmentRef) {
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
                  {index === 0 && <span className="badge warning">In {environment} now</span>}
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

function NextDeployment({ target, at }: { target: EnvironmentRef; at: string }) {
  const { go } = useQueryState();
  const answer = useAnswer('getEnvironment', { ...target, at }, { keep: true });
  return (
    <>
      <div className="row">
        <h2 className="grow">Next deployment</h2>
        <Form className="row" onSubmit={(fields) => go({ at: fields.at?.trim() })}>
          <VersionRefField master={target.master} label="Version" name="at" value={at} />
          <button type="submit">Show</button>
        </Form>
      </div>
      <Loaded answer={answer}>
        {(details) => (
          <>
            <DeploymentActions
              key={details.version}
              target={target}
              details={details}
              isStale={answer.isPlaceholderData}
            />
            <div className="row">
              <h2>Connections</h2>
              <span className="muted">
                Set by {details.changedBy} <Time of={details.changed} />
              </span>
            </div>
            <details className="box">
              <summary>Change them</summary>
              <SetConnections {...target} at={at} />
            </details>
            <Connections details={details} />
          </>
        )}
      </Loaded>
    </>
  );
}

function DeploymentActions({
  target,
  details,
  isStale,
}: {
  target: EnvironmentRef;
  details: EnvironmentDetails;
  isStale: boolean;
}) {
  const [{ master, environment }, { version, deployed, gaps }] = [target, details];
  const [patch, mark, { go }] = [useAction('makeDeploymentPatch'), useAction('markDeployed'), useQueryState()];
  const savePatch = () => {
    // What is marked afterwards must be this version, though its branch moves on meanwhile.
    go({ at: version }, true);
    patch.mutate(
      { ...target, at: version },
      { onSuccess: ({ from, xudml }) => download([master, environment, from, 'to', version], 'xml', xudml) },
    );
  };
  return (
    <>
      <div className="box padded stack">
        <div className="row">
          <span className="grow">
            <NumberedVersion master={master} version={version} />
          </span>
          {deployed && deployed.version !== version && (
            <Link className="button" href={to.notes(master, deployed.version, version)}>
              Release notes
            </Link>
          )}
          {deployed && (
            <button type="button" disabled={isStale || patch.isPending || gaps.length > 0} onClick={savePatch}>
              Download the patch from version {deployed.version}
            </button>
          )}
          <button
            type="button"
            className="primary"
            disabled={isStale || mark.isPending}
            onClick={() => mark.mutate({ ...target, version })}
          >
            Mark version {version} as deployed
          </button>
        </div>
        <p className="muted">
          mud deploys nothing itself: mark a version once Oracle’s tools have.{' '}
          {deployed && 'The patch holds passwords. '}
          For the whole repository, run{' '}
          <code>
            mud export PATH --environment {environment} --at {version}
          </code>
          .
        </p>
      </div>
      <ErrorNotice error={patch.error ?? mark.error} />
      <Warnings title="Before you apply the patch" warnings={patch.data?.warnings ?? []} />
      <NoticeView of={missingValuesNotice(details)} first={5} />
    </>
  );
}
