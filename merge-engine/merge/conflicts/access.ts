/** Access that the merge would give, and that nobody chose to give. */

import { affectedObjects } from '../../access/affected.ts';
import { Comparison, type RemovedRestriction } from '../../access/comparison.ts';
import { type Gain, gainKey, principalRef } from '../../access/gain.ts';
import { EVERYONE, type Grant, sameGrant } from '../../access/grants.ts';
import { isAsStrict } from '../../access/implication.ts';
import { accessKey, isRemoved, Policy, type Restriction, type Right } from '../../access/policy.ts';
import { groupBy, unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import { Draft } from '../../model/draft.ts';
import type { Model } from '../../model/model.ts';
import { objectInWords, refTo } from '../../model/names.ts';
import { combine } from '../combine/combine.ts';
import type { FoundConflict } from '../conflict.ts';
import { keepRestriction } from '../decide/keep-restriction.ts';
import { showingsOfSameColumn } from '../report/successors.ts';
import { undoneChanges } from '../report/undone.ts';
import { historyOf, isHidden, type Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** A restriction of one side that the result lacks. */
interface LostRestriction extends RemovedRestriction {
  side: Side;
}

/** The conflicts over access. `deltas` are our changes, and `acceptedGains` those that decisions have accepted. */
export function accessConflicts(
  sides: Sides,
  result: Model,
  deltas: readonly Delta[],
  acceptedGains: readonly Gain[],
): FoundConflict[] {
  const [merged, original, theirs] = [new Policy(result), new Policy(sides.whole), new Policy(sides.theirs)];
  const concerned = affectedObjects(deltas, [merged, theirs, new Policy(sides.ours)]);
  if (concerned.length === 0) return [];
  // What a subset hid restricts our side too, so that is judged as it would be in the whole.
  const ours = new Policy(
    sides.whole === sides.original ? sides.ours : combine(sides, deltas, new Draft(sides.whole)).result,
  );
  const policies = { ours, theirs };
  const accepted = new Set(acceptedGains.map(gainKey));
  const isAccepted = ({ who, right, id }: RemovedRestriction) =>
    merged.governingObjects(id).some((governingId) => accepted.has(accessKey({ who, right, id: governingId })));
  const objects = unique([
    ...concerned,
    ...concerned.flatMap((id) => showingsOfSameColumn(result, sides.ours.outline(id))),
  ]);
  const losses = SIDES.flatMap((side) => {
    const comparison = new Comparison(policies[side], merged, historyOf(sides, side));
    const policiesBySide = { original, merged, other: policies[opposite(side)] };
    return objects
      .flatMap((id) => comparison.removedOn(id))
      .map((removal) => ({
        ...removal,
        side,
        restrictions: removal.restrictions.filter((restriction) =>
          isLostUnintentionally(sides, side, policiesBySide, removal, restriction),
        ),
      }))
      .filter((loss) => loss.restrictions.length > 0 && !isAccepted(loss));
  });
  const causeOf = (both: LostRestriction[]) =>
    unique(both.flatMap(({ restrictions }) => restrictions.map(({ on }) => on))).sort();
  const byAccess = [...groupBy(losses, accessKey).values()];
  return [...groupBy(byAccess, (both) => String(causeOf(both))).values()].map((group) =>
    conflictOf(sides, result, causeOf(group.flat()), group.flat()),
  );
}

/** Whether the result lacks a side's restriction although the other side did not remove it, or did so unawares. */
function isLostUnintentionally(
  sides: Sides,
  side: Side,
  { original, merged, other }: Record<'original' | 'merged' | 'other', Policy>,
  { who, id, basis }: RemovedRestriction,
  restriction: Restriction,
): boolean {
  const { on, grants } = restriction;
  // To show a column in a second subject area is everyday work. Only a restriction on the column itself counts.
  if (basis.stillExist && !basis.ids.includes(on)) return false;
  if (side === 'theirs' && isHidden(sides, restriction)) return true;
  if (!other.model.outline(id))
    return grants.length > 0 && !isJoinedByOthers(restriction, merged.restrictions(who, id));
  if (!isRemoved(restriction, other.restrictions(who, id)))
    return !isJoinedByOthers(restriction, merged.restrictions(who, id));
  // A namesake that was deleted before either side began is no part of this merge.
  const isPast = !basis.ids.some((each) => sides.given[side].outline(each) ?? sides.whole.outline(each));
  if (grants.length === 0 || isPast) return false;
  const isNewGrant = grants.some((grant) => !original.grantsOn(on).some((old) => sameGrant(old, grant)));
  const isNewlyGoverning = !basis.ids.some((each) => original.governingObjects(each).includes(on));
  return isNewlyGoverning || (isNewGrant && !merged.governingObjects(id).includes(on));
}

/** Whether a row filter still stands, as it was or stricter, beside another role's. Then a side gave each row shown. */
function isJoinedByOthers({ right, grants }: Restriction, left: Restriction[]): boolean {
  const standsIn = ({ grants: later }: Restriction, grant: Grant) =>
    later.some(
      (each) =>
        each.to === grant.to &&
        each.on === grant.on &&
        each.filter?.group === grant.filter?.group &&
        isAsStrict(each, grant),
    );
  return right === 'rows' && left.some((other) => grants.every((grant) => standsIn(other, grant)));
}

function conflictOf(sides: Sides, result: Model, cause: string[], losses: LostRestriction[]): FoundConflict {
  const names = [result, sides.theirs, sides.ours, sides.whole];
  const lossesOf = (side: Side) => losses.filter((loss) => loss.side === side);
  const take = (target: Sides, side: Side) => {
    for (const loss of lossesOf(side)) keepRestriction(target, opposite(side), loss);
  };
  const [ours = null, theirs = null] = SIDES.map((side) => {
    const restrictions = lossesOf(side).flatMap(({ restrictions, basis }) =>
      restrictions.flatMap((restriction) => describeRestriction(restriction, [basis.policy.model, ...names])),
    );
    return (
      [...unique(restrictions), ...undoneChanges(sides, side, (scratch) => take(scratch, opposite(side)))].join('\n') ||
      null
    );
  });
  const gainers = unique(losses.map(({ who }) => who));
  const who = gainers
    .map((id) => principalRef(id, ...names).name)
    .sort()
    .join(', ');
  const isHiddenFromUs = lossesOf('theirs').some(({ restrictions }) =>
    restrictions.some((restriction) => isHidden(sides, restriction)),
  );
  const keptBy = (side: Side) => new Set(lossesOf(side).map(accessKey));
  const openedBy = (side: Side) => {
    const kept = keptBy(side);
    return lossesOf(opposite(side)).filter((loss) => !kept.has(accessKey(loss)));
  };
  const subjects = unique(losses.map(({ id }) => id)).sort();
  return {
    kind: 'access',
    subject: cause.find((id) => names.some((model) => model.outline(id))) ?? subjects[0] ?? '',
    identity: cause,
    summary: `${who} would ${isHiddenFromUs ? 'get past a restriction that the checkout hid' : 'gain access that the two changes only give together'}`,
    original: null,
    ours,
    theirs,
    involved: [
      ...subjects,
      ...gainers.filter((id) => id !== EVERYONE),
      ...lossesOf('theirs').flatMap(({ restrictions }) =>
        restrictions.flatMap(({ grants }) => grants.map(({ holder }) => holder)),
      ),
    ].filter((id) => names.some((model) => model.outline(id))),
    evidence: SIDES.map((side) => [...keptBy(side)].sort()),
    opens: { result, ours: openedBy('ours'), theirs: openedBy('theirs') },
    take,
  };
}

const RESTRICTIONS: Record<Right, string> = {
  read: 'may not read',
  write: 'may not write to',
  rows: 'has a row filter on',
  direct: 'may not send SQL straight to',
};

function describeRestriction({ right, on, grants }: Restriction, models: Model[]): string[] {
  const object = objectInWords(refTo(on, ...models));
  return grants.map(({ to }) => `${principalRef(to, ...models).name} ${RESTRICTIONS[right]} ${object}`);
}
