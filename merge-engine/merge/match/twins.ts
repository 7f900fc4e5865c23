import { unique } from '../../collections.ts';
import { FILE, hasGeneratedName, typeRule } from '../../format/table.ts';
import { sameButForSpacing, withoutSpacing } from '../../model/fact.ts';
import { propertiesClaimedBy } from '../../model/meaning/claims.ts';
import { definingFacts } from '../../model/meaning/columns.ts';
import { repeatsLeader, sourceColumnOf } from '../../model/meaning/followers.ts';
import type { Model } from '../../model/model.ts';
import { differingKeys, type ModelObject, withFactOf } from '../../model/object.ts';
import type { Outline } from '../../model/outline.ts';
import { replaceIds, retarget, retargetFact } from '../../model/retarget.ts';
import type { Sides } from '../sides.ts';
import type { Side } from '../three-way.ts';
import { matchByPlace } from './counterparts.ts';

/** Two ids of one object. */
export type Twins = readonly [string, string];

type Compared = Record<'original' | Side, Model> & Pick<Sides, 'isOutside'>;

/** Where both sides added the same thing under different ids, gives ours their id. References follow. */
export function unifyTwins(sides: Sides, changed: readonly string[]): Twins[] {
  const { ours, theirs } = sides;
  const pairs = findTwins(sides, [...changed, ...ours.touched]);
  replaceIds(ours, pairs);
  for (const id of pairs.values()) ours.update(id, (object) => withIdentityFrom(object, theirs));
  return [...pairs];
}

/** Maps our id to theirs for each of the `changed` objects that both sides added alike. */
export function findTwins(sides: Compared, changed: readonly string[]): Map<string, string> {
  const { original, ours, theirs } = sides;
  const added = unique(changed).flatMap((id) =>
    original.outline(id) || theirs.outline(id) ? [] : (ours.outline(id) ?? []),
  );
  const isTheirAddition = (outline: Outline) =>
    !original.outline(outline.id) && !ours.outline(outline.id) && mayReferTo(sides, outline);
  const pairs = matchByPlace({ candidates: added, from: ours, to: theirs, isEligible: isTheirAddition });
  // Twins may name each other, so all are assumed to be twins until one proves different.
  for (let size = -1; size !== pairs.size; ) {
    size = pairs.size;
    for (const [our, their] of pairs) if (!areTwins(sides, our, their, pairs)) pairs.delete(our);
  }
  return pairs;
}

/** Gives an object the `mdsid`, file name and generated name of the object with its id in `model`. */
export function withIdentityFrom(object: ModelObject, model: Model): ModelObject {
  const keys = ['@mdsid', FILE, ...(hasGeneratedName(object.type) ? ['@name'] : [])];
  return keys.reduce((named, key) => withFactOf(named, key, model.object(object.id)), object);
}

/** Whether our references may move to an object of theirs. A subset must not reach into another project's model. */
export function mayReferTo(sides: Pick<Sides, 'isOutside'>, { id, type }: Outline): boolean {
  const { layer, isPrivilegeContainer } = typeRule(type);
  return isPrivilegeContainer === true || layer === 'physical' || layer === 'variables' || !sides.isOutside(id);
}

function areTwins({ ours, theirs }: Compared, our: string, their: string, pairs: ReadonlyMap<string, string>): boolean {
  const [one, other] = [ours.object(our), theirs.object(their)];
  if (!one || !other) return false;
  const matched = retarget(one, pairs);
  const differences = differingKeys(matched, other).filter((key) => {
    const [own, others] = [matched.facts.get(key), other.facts.get(key)];
    const { rule, entry = '' } = own ?? others ?? {};
    if (rule?.incidental || (key === '@name' && hasGeneratedName(one.type))) return false;
    if (rule?.merge === 'children') return !isOneSidedAliasColumn({ ours, theirs }, entry, pairs);
    const isFromSource =
      sourceColumnOf(ours.outline(our)) && repeatsLeader(ours, our, key) && repeatsLeader(theirs, their, key);
    return !isFromSource && !sameButForSpacing(own, others);
  });
  if (typeRule(one.type).isPrivilegeContainer)
    return !differences.some((key) => propertiesClaimedBy(one.type).includes(key));
  const described = (model: Model, id: string, ids: ReadonlyMap<string, string>) =>
    definingFacts(model, id)
      .map(({ holder, fact }) => `${ids.get(holder) ?? holder} ${withoutSpacing(retargetFact(fact, ids)).meaning}`)
      .sort()
      .join();
  return differences.length === 0 && described(ours, our, pairs) === described(theirs, their, new Map());
}

/** Whether an alias has a column only because the other side lacks the source column. */
function isOneSidedAliasColumn(
  { ours, theirs }: Record<Side, Model>,
  id: string,
  pairs: ReadonlyMap<string, string>,
): boolean {
  const [our, their] = [ours, theirs].map((side) => sourceColumnOf(side.outline(id)));
  if (our !== undefined) return !pairs.has(our) && !theirs.outline(our);
  return their !== undefined && !ours.outline(their) && ![...pairs.values()].includes(their);
}
