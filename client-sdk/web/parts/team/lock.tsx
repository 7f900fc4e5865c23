import { type BranchInfo, holderName, holderSentence, type Lock, MAIN, queueText } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { useBranch, useBranches } from '../../app/refs.ts';
import { useIsAdministrator, useUser } from '../../app/session.tsx';
import { Confirm } from '../widgets/form.tsx';
import { SentenceView } from '../widgets/sentences.tsx';
import { ErrorNotice } from '../widgets/states.tsx';

export function LockBadge({ lock: { holder } }: { lock: Lock }) {
  return (
    <span className={`badge ${holder ? 'warning' : 'success'}`}>
      {holder ? `Locked by ${holderName(holder)}` : 'Unlocked'}
    </span>
  );
}

/** The locks that are held: on any branch, or only on one. */
export function Locks({ master, only }: { master: string; only?: string }) {
  const branches = useBranches(master);
  return branches
    .filter(({ name }) => !only || name === only)
    .map((branch) => <LockPanel key={branch.name} master={master} branch={branch} />);
}

/** Why a button that makes a version will wait. `checkout` is one whose own lock does not hold it up. */
export function LockWait({ master, branch, checkout }: { master: string; branch: string; checkout?: string }) {
  const [holder, { name }] = [useBranch(master, branch)?.lock.holder, useUser()];
  const isOwn = holder?.user === name && (holder.purpose !== 'merge' || holder.checkout === checkout);
  if (!holder || isOwn) return null;
  return (
    <p className="with-icon warning aside" role="status">
      {holderName(holder)} has the lock of {branch}. This waits up to a minute for it.
    </p>
  );
}

/** A branch in words: "sales" for that master's `main`, or else "the branch hotfix of sales". */
export function branchText(master: string, branch: string): string {
  return branch === MAIN ? master : `the branch ${branch} of ${master}`;
}

function LockPanel({ master, branch: { name: branch, lock } }: { master: string; branch: BranchInfo }) {
  const { holder } = lock;
  const [breakLock, isAdministrator] = [useAction('breakLock'), useIsAdministrator()];
  if (!holder) return null;
  return (
    <section className="notice warning" aria-label={`Lock of ${branchText(master, branch)}`}>
      <div className="row">
        <span className="grow">
          The lock of {branchText(master, branch)} is held by <SentenceView of={holderSentence(holder)} />.{' '}
          {queueText(lock)}
        </span>
        {isAdministrator && (
          <Confirm
            question={`Break the lock that ${holderName(holder)} holds? No work is lost.`}
            onConfirm={() => breakLock.mutate({ master, branch, fingerprint: lock.fingerprint })}
          >
            Break the lock
          </Confirm>
        )}
      </div>
      <ErrorNotice error={breakLock.error} />
    </section>
  );
}
