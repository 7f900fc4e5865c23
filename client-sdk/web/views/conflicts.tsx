import { Redirect } from 'wouter';
import { type CheckoutInfo, checkoutLabels, counted, projectsText, SIDES } from '../../browser.ts';
import { useAction, useAnswer } from '../app/api.ts';
import { useUser } from '../app/session.tsx';
import { to, useTitle } from '../app/urls.ts';
import { useFolderOf } from '../local/api.ts';
import { mayTake } from '../parts/merges/conflict.tsx';
import { ConflictList } from '../parts/merges/conflict-list.tsx';
import { NextStep } from '../parts/merges/next-step.tsx';
import { useConflictsWithTypedValues } from '../parts/merges/typed-values.tsx';
import { CheckoutList } from '../parts/team/checkouts.tsx';
import { VersionList } from '../parts/versions/versions.tsx';
import { Empty, Loaded } from '../parts/widgets/states.tsx';

export function PendingMerges({ master }: { master: string }) {
  useTitle(`Conflicts in ${master}`);
  return (
    <>
      <h1>Conflicts</h1>
      <p className="muted">
        The checkouts whose publish or refresh has stopped. The owner or an administrator decides, and then the owner
        repeats the command.
      </p>
      <Loaded answer={useAnswer('listCheckouts', { master })}>
        {({ checkouts }) => {
          const waiting = checkouts.filter(({ stopped }) => stopped);
          if (waiting.length > 0) return <CheckoutList checkouts={waiting} />;
          return (
            <Empty title="No conflict is open">When a merge, publish or refresh needs a decision, it shows here.</Empty>
          );
        }}
      </Loaded>
    </>
  );
}

export function Conflicts({ checkout: id }: { checkout: string }) {
  useTitle('Conflicts');
  const [me, decide] = [useUser(), useAction('decide')];
  const [answer, folder] = [useAnswer('listConflicts', { checkout: id }), useFolderOf()(id)];
  const typed = useConflictsWithTypedValues(answer.data?.decisions ?? []);
  if (folder) return <Redirect to={to.folder(folder)} replace />;
  return (
    <Loaded answer={answer}>
      {({ checkout, conflicts, decisions }) => {
        const { master, user, projects, version, stopped } = checkout;
        const reserved = conflicts.filter((conflict) =>
          SIDES.some((side) => !mayTake(conflict, side, me.role === 'admin')),
        );
        const isOwn = user === me.name;
        return (
          <>
            <h1>
              Conflicts in {isOwn ? 'your' : `${user}’s`} checkout{' '}
              <span className="muted">
                of {projectsText(projects)}, at version {version}
              </span>
            </h1>
            {stopped && (
              <p className="muted">
                These conflicts are of the folder as {isOwn ? 'you' : user} last sent it. Later saves count once the
                command is repeated.
              </p>
            )}
            {!isOwn && conflicts.length > 0 && (
              <p className="notice info">You decide for {user}. History will name you both.</p>
            )}
            {reserved.length > 0 && (
              <p className="notice info">
                In {counted(reserved.length, 'conflict')}, one side is an administrator’s to take. If you want that
                side, send an administrator the address of this page. They do not need your folder.
              </p>
            )}
            {stopped && conflicts.length === 0 && (
              <div className="pinned stack">
                <NextStep checkout={checkout} stopped={stopped} typed={typed} />
              </div>
            )}
            {conflicts.length + decisions.length === 0 ? (
              <NoPendingMerge {...checkout} />
            ) : (
              <ConflictList
                master={master}
                open={conflicts}
                decided={decisions}
                labels={checkoutLabels(checkout.branch, isOwn ? undefined : user)}
                onDecide={(taken) => decide.mutateAsync({ checkout: id, decisions: taken })}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}

/** Says that no merge is pending, with the user's latest version, for someone who left the page open meanwhile. */
function NoPendingMerge({ master, branch, user, opened }: CheckoutInfo) {
  const versions =
    useAnswer('listVersions', { master, at: branch, author: user, since: opened, limit: 1 }).data?.versions ?? [];
  return (
    <>
      <Empty title="No merge is pending">It has been carried out or dropped, or met no conflict.</Empty>
      {versions.length > 0 && (
        <>
          <h2>The latest version by {user}</h2>
          <VersionList master={master} versions={versions} />
        </>
      )}
    </>
  );
}
