/** The version that an administrator is about to deploy, with its patch, its mark and the connections. */
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { type EnvironmentDetails, missingValuesNotice } from '../../../browser.ts';
import { client, queryFor, useAction } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { useShown } from '../../app/shown.ts';
import { to, useQueryState } from '../../app/urls.ts';
import { VersionRefField } from '../../parts/versions/version-fields.tsx';
import { NewerVersions, NumberedVersion } from '../../parts/versions/versions.tsx';
import { download } from '../../parts/widgets/download.ts';
import { Form } from '../../parts/widgets/form.tsx';
import { OutdatedNotice, ReconnectingNote } from '../../parts/widgets/outdated.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';
import { ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { Connections, SetConnections, Warnings } from './connections.tsx';

export interface EnvironmentRef {
  master: string;
  environment: string;
}

/** A branch, a tag or a number, and the version that it stands for. */
interface ResolvedRef {
  at: string;
  version: number;
}

export function NextDeployment({ target, at }: { target: EnvironmentRef; at: string }) {
  const [{ master }, { go }] = [target, useQueryState()];
  const answer = useQuery({
    queryKey: ['resolvedRef', master, at],
    async queryFn(): Promise<ResolvedRef> {
      const { versions } = await client.call('listVersions', { master, at, limit: 1 });
      return { at, version: versions[0]?.version ?? 1 };
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <>
      <div className="row">
        <h2 className="grow">Next deployment</h2>
        <Form className="row" onSubmit={(fields) => go({ at: fields.at?.trim() })}>
          <VersionRefField master={master} label="Version" name="at" value={at} />
          <button type="submit">Show</button>
        </Form>
      </div>
      <Loaded answer={answer}>{(newest) => <ShownVersion target={target} newest={newest} />}</Loaded>
    </>
  );
}

/** The version that a branch was at when the page showed it. It is the one that is marked, though the branch moves on. */
function ShownVersion({ target, newest }: { target: EnvironmentRef; newest: ResolvedRef }) {
  const isAlike = (one: ResolvedRef, other: ResolvedRef) => one.at !== other.at || one.version === other.version;
  const { shown, isOutdated, acknowledge } = useShown(newest, isAlike);
  const answer = useQuery({ ...queryFor('getEnvironment', { ...target, at: shown.version }), gcTime: 0 });
  return (
    <>
      {isOutdated && (
        <OutdatedNotice
          title={`${newest.at} has moved on. This page stays at version ${shown.version}.`}
          action={`Show version ${newest.version}`}
          onAcknowledge={acknowledge}
        >
          <NewerVersions master={target.master} from={shown.version} to={newest.version} />
        </OutdatedNotice>
      )}
      <Loaded answer={answer}>
        {(details) => <ShownEnvironment key={details.version} target={target} newest={details} />}
      </Loaded>
    </>
  );
}

/** What has happened to an environment since it was shown, but for the values and marks that `user` has set. */
function newsFor(user: string, shown: EnvironmentDetails, { changed, changedBy, deployed }: EnvironmentDetails) {
  if (changed !== shown.changed && changedBy !== user) return `${changedBy} has changed the connections`;
  if (shown.deployed && shown.deployed.time > (deployed?.time ?? ''))
    return `The mark of version ${shown.deployed.version} has been taken back`;
  const isMarkedSince = deployed && deployed.time > (shown.deployed?.time ?? '') && deployed.by !== user;
  return isMarkedSince ? `${deployed.by} has marked version ${deployed.version} as deployed` : undefined;
}

function ShownEnvironment({ target, newest }: { target: EnvironmentRef; newest: EnvironmentDetails }) {
  const { name } = useUser();
  const { shown, isOutdated, acknowledge } = useShown(newest, (one, other) => !newsFor(name, one, other));
  return (
    <>
      {isOutdated && (
        <OutdatedNotice
          title={`${newsFor(name, shown, newest)}.`}
          action="Show it as it is"
          onAcknowledge={acknowledge}
        >
          A patch that you downloaded before does not know of that.
        </OutdatedNotice>
      )}
      <DeploymentActions key={shown.fingerprint} target={target} details={shown} isOutdated={isOutdated} />
      <div className="row">
        <h2>Connections</h2>
        <span className="muted">
          Set by {shown.changedBy} <Time of={shown.changed} />
        </span>
      </div>
      <details className="box">
        <summary>Change them</summary>
        <SetConnections {...target} at={String(shown.version)} fingerprint={shown.fingerprint} />
      </details>
      <Connections details={shown} />
    </>
  );
}

interface ActionsProps {
  target: EnvironmentRef;
  details: EnvironmentDetails;
  isOutdated: boolean;
}

function DeploymentActions({ target, details, isOutdated }: ActionsProps) {
  const [{ master, environment }, { version, deployed, changed, fingerprint, gaps }] = [target, details];
  const [patch, mark, { go }] = [useAction('makeDeploymentPatch'), useAction('markDeployed'), useQueryState()];
  const isMarked = deployed?.version === version && deployed.time >= changed;
  const savePatch = () => {
    // What is marked afterwards must be this version, also after a reload.
    go({ at: version }, true);
    patch.mutate(
      { ...target, at: version, fingerprint },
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
            <button type="button" disabled={isOutdated || patch.isPending || gaps.length > 0} onClick={savePatch}>
              Download the patch from version {deployed.version}
            </button>
          )}
          <button
            type="button"
            className="primary"
            disabled={isOutdated || isMarked || mark.isPending}
            onClick={() => mark.mutate({ ...target, version, fingerprint })}
          >
            {isMarked ? `Version ${version} is marked as deployed` : `Mark version ${version} as deployed`}
          </button>
        </div>
        <ReconnectingNote />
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
      <Warnings
        title={patch.data ? 'Before you apply the patch' : 'Before you deploy'}
        warnings={patch.data?.warnings ?? details.warnings ?? []}
      />
      <NoticeView of={missingValuesNotice(details)} first={5} />
    </>
  );
}
