import { Link } from 'wouter';
import { counted, type MasterInfo, type RemovedMaster } from '../../../browser.ts';
import { refetchIncludingVersions, useAction, useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useTitle } from '../../app/urls.ts';
import { Locks } from '../../parts/team/lock.tsx';
import { Confirm } from '../../parts/widgets/form.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Empty, ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { Import } from './import.tsx';

export function Masters() {
  useTitle('Masters');
  const [answer, isAdministrator] = [useAnswer('listMasters', {}), useIsAdministrator()];
  if (!isAdministrator) return <Empty title="This page is for administrators" />;
  return (
    <Loaded answer={answer}>
      {({ masters, removed = [] }) => (
        <>
          <h1>Masters and locks</h1>
          <List className="box list" label="Masters" of={masters} empty={<Empty title="There is no master yet" />}>
            {(master) => <MasterRow key={master.name} {...master} />}
          </List>
          <Import />
          {removed.length > 0 && (
            <>
              <h2>Removed</h2>
              <List className="box list" label="Removed masters" of={removed}>
                {(master) => <RemovedRow key={master.id} {...master} />}
              </List>
            </>
          )}
        </>
      )}
    </Loaded>
  );
}

function MasterRow({ name: master, head }: MasterInfo) {
  const remove = useAction('removeMaster');
  const checkouts = useAnswer('listCheckouts', { master }).data?.checkouts;
  const inUse = checkouts?.length
    ? ` Its ${counted(checkouts.length, 'open checkout')} cannot publish until then.`
    : '';
  return (
    <li className="stack">
      <div className="row unbroken">
        <div className="grow">
          <Link className="title" href={to.history(master)}>
            {master}
          </Link>
          <span className="byline muted">
            Version {head.version} · {head.author} · <Time of={head.time} />
          </span>
        </div>
        {checkouts && (
          <Link className="button" href={to.question(master, 'work')}>
            {counted(checkouts.length, 'checkout')}
          </Link>
        )}
        <Link className="button" href={to.grants({ master })}>
          Grants
        </Link>
        <Confirm
          question={`Remove ${master}? Nothing is deleted, and you can restore it here.${inUse}`}
          // Do not wait for a lock: it can be broken right here.
          onConfirm={() => remove.mutate({ master, wait: 0 })}
        >
          Remove
        </Confirm>
      </div>
      <Locks master={master} />
      <ErrorNotice error={remove.error} />
    </li>
  );
}

function RemovedRow({ id, name, removed }: RemovedMaster) {
  const restore = useAction('restoreMaster');
  return (
    <li className="stack">
      <div className="row unbroken">
        <div className="grow">
          <b>{name}</b>
          <span className="byline muted">
            Removed <Time of={removed} /> · kept with its grants and checkouts
          </span>
        </div>
        <button
          type="button"
          disabled={restore.isPending}
          onClick={() => restore.mutateAsync({ master: id }).then(refetchIncludingVersions, () => undefined)}
        >
          Restore
        </button>
      </div>
      <ErrorNotice error={restore.error} />
    </li>
  );
}
