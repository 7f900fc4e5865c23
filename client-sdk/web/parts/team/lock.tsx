import { type BranchInfo, holderName, holderSentence, type Lock, MAIN, queueText } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { useBranches } from '../../app/refs.ts';
import { useIsAdministrator } from '../../app/session.tsx';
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
            question={`Break the lock? ${holderName(holder)} loses no work.`}
            onConfirm={() => breakLock.mutate({ master, branch })}
          >
            Break the lock
          </Confirm>
        )}
      </div>
      <ErrorNotice error={breakLock.error} />
    </section>
  );
}
