import { useState } from 'react';
import { Link } from 'wouter';
import { type BranchInfo, counted, firstLine, MAIN } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { masterAndBranchInUrl, to, useQueryState, useTitle } from '../../app/urls.ts';
import { LockBadge, Locks } from '../../parts/team/lock.tsx';
import { RefHeader, type RemovalOptions, useRefActions } from '../../parts/versions/ref-header.tsx';
import { Confirm } from '../../parts/widgets/form.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { colourOf, VersionGraph } from './graph.tsx';
import { ProtectionBadge, ProtectionForm } from './protection.tsx';

export function Branches({ master }: { master: string }) {
  useTitle(`Branches of ${master}`);
  const [refs, { go }] = [useRefActions(master, 'branch'), useQueryState()];
  const isAdministrator = useIsAdministrator();
  const onRemove = (name: string, abandon?: RemovalOptions) => {
    // Leave the branch first, or this view would vanish with it, and so would the button that restores it.
    if (masterAndBranchInUrl().branch === name) go({ branch: undefined }, true);
    refs.remove(name, abandon);
  };
  return (
    <Loaded answer={useAnswer('listBranches', { master })}>
      {({ branches }) => (
        <>
          <RefHeader refs={refs}>
            <h1 className="grow">Branches</h1>
            {isAdministrator && branches.length > 1 && (
              <Link className="button" href={to.picks(master)}>
                Pick versions…
              </Link>
            )}
          </RefHeader>
          <Locks master={master} />
          <List className="box list" label="Branches" of={branches}>
            {(branch) => (
              <BranchRow key={branch.name} master={master} branch={branch} all={branches} onRemove={onRemove} />
            )}
          </List>
          <h2>Versions of all branches</h2>
          <VersionGraph master={master} branches={branches} />
        </>
      )}
    </Loaded>
  );
}

interface RowProps {
  master: string;
  branch: BranchInfo;
  all: BranchInfo[];
  onRemove(name: string, abandon?: RemovalOptions): void;
}

function BranchRow({ master, branch, all, onRemove }: RowProps) {
  const { name, head, lock, ahead, behind, checkoutCount } = branch;
  const isAdministrator = useIsAdministrator();
  const [isProtecting, setProtecting] = useState(false);
  const names = all.map((each) => each.name);
  const unmerged = ahead > 0 ? ` It has ${counted(ahead, 'version')} that ${MAIN} lacks.` : '';
  return (
    <>
      <li className="row unbroken">
        <div className="grow">
          <span className={`mark ${colourOf(name, names)}`} />
          <Link className="title" href={to.history(master, { branch: name })}>
            {name}
          </Link>{' '}
          <ProtectionBadge protection={branch.protection} /> {lock.holder && <LockBadge lock={lock} />}
          <span className="byline muted">
            <span>
              <Link href={to.version(master, head.version, name)}>
                Version {head.version}: {firstLine(head.message)}
              </Link>{' '}
              · {head.author}, <Time of={head.time} />
              {checkoutCount > 0 && ` · ${counted(checkoutCount, 'checkout')}`}
            </span>
          </span>
        </div>
        {name !== MAIN && (
          <>
            <AheadBehind
              ahead={ahead}
              behind={behind}
              most={Math.max(1, ...all.flatMap((each) => [each.ahead, each.behind]))}
            />
            <Link className="button" href={to.compare(master, all[0]?.head.version ?? 1, head.version)}>
              Compare with {MAIN}
            </Link>
          </>
        )}
        {isAdministrator && (
          <button
            type="button"
            aria-label={`Protection of ${name}`}
            aria-expanded={isProtecting}
            onClick={() => setProtecting(!isProtecting)}
          >
            Protection…
          </button>
        )}
        {isAdministrator && name !== MAIN && (
          <>
            <Link
              className="button"
              href={ahead === 0 && behind > 0 ? to.merge(master, MAIN, name) : to.merge(master, name, MAIN)}
            >
              Merge…
            </Link>
            <Confirm
              question={`Remove the branch ${name}?${unmerged} Its versions stay in history.`}
              onConfirm={() => onRemove(name, ahead > 0 ? { unmerged: 'abandon', head: head.version } : undefined)}
            >
              Remove
            </Confirm>
          </>
        )}
      </li>
      {isProtecting && <ProtectionForm master={master} branch={branch} onClose={() => setProtecting(false)} />}
    </>
  );
}

/** Bars for how far a branch is behind and ahead of `main`, scaled to the farthest branch. */
function AheadBehind({ ahead, behind, most }: { ahead: number; behind: number; most: number }) {
  return (
    <span className="distance muted" title={`Versions, against ${MAIN}`}>
      <span>
        {behind} behind
        <i style={{ width: `${(100 * behind) / most}%` }} />
      </span>{' '}
      <span>
        {ahead} ahead
        <i style={{ width: `${(100 * ahead) / most}%` }} />
      </span>
    </span>
  );
}
