import { Link } from 'wouter';
import { type CheckoutInfo, counted, MAIN, projectsText } from '../../../browser.ts';
import { useAction } from '../../app/api.ts';
import { useBranch } from '../../app/refs.ts';
import { mayDecide, useUser } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { Confirm } from '../widgets/form.tsx';
import { List } from '../widgets/lists.tsx';
import { ErrorNotice } from '../widgets/states.tsx';
import { Time } from '../widgets/time.tsx';

export function CheckoutList({ checkouts }: { checkouts: CheckoutInfo[] }) {
  return (
    <div className="box">
      <List
        className="list"
        of={checkouts.toSorted(
          (one, other) => other.conflictCount - one.conflictCount || Number(!one.stopped) - Number(!other.stopped),
        )}
        first={8}
      >
        {(checkout) => (
          <li key={checkout.id}>
            <CheckoutRow {...checkout} />
          </li>
        )}
      </List>
    </div>
  );
}

export function CheckoutRow(checkout: CheckoutInfo) {
  const { id, master, branch, user, projects, opened, version, behind, conflictCount, stopped } = checkout;
  const [me, close] = [useUser(), useAction('closeCheckout')];
  const head = useBranch(master, branch)?.head;
  const conflicts = counted(conflictCount, 'conflict');
  const awaited = `Decided: ${user} must ${stopped?.action} again`;
  const canDecide = mayDecide(me, checkout);
  return (
    <>
      <div className="row unbroken">
        <div className="grow">
          <b>{user}</b> has {projectsText(projects)}
          {branch !== MAIN && ` on ${branch}`}
          <span className="byline muted">
            <span>
              Opened <Time of={opened} /> · version {version}
            </span>
            {behind > 0 && head && (
              <Link className="badge" href={to.compare(master, version, head.version)}>
                {behind} behind
              </Link>
            )}
            {stopped &&
              conflictCount === 0 &&
              (canDecide ? (
                <Link className="badge info" href={to.conflicts(checkout)}>
                  {awaited}
                </Link>
              ) : (
                <span className="badge info">{awaited}</span>
              ))}
          </span>
        </div>
        {conflictCount > 0 && !canDecide && <span className="badge danger">{conflicts}</span>}
        {conflictCount > 0 && canDecide && (
          <Link className="button primary" href={to.conflicts(checkout)}>
            Decide {conflicts}
          </Link>
        )}
        {me.role === 'admin' && (
          <Confirm
            question={`Close this checkout of ${user}? The folder stays as it is, but can no longer be published.`}
            onConfirm={() => close.mutate({ checkout: id })}
          >
            Close
          </Confirm>
        )}
      </div>
      <ErrorNotice error={close.error} />
    </>
  );
}
