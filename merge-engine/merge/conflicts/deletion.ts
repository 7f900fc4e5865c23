import { compareText, groupBy, reachable, unique } from '../../collections.ts';
import { describeProperty } from '../../diff/describe.ts';
import { hasGeneratedName, LAYERS, propertyRule, typeRule } from '../../format/table.ts';
import type { Fact } from '../../model/fact.ts';
import { followedKeys } from '../../model/meaning/followers.ts';
import { mentionFor, resolverFor } from '../../model/meaning/variables.ts';
import { type Model, namedOwnerOf, withAncestors } from '../../model/model.ts';
import { objectInWords, refTo } from '../../model/names.ts';
import { factsIn, factsSetIn } from '../../model/object.ts';
import { mentionsOf, neededBy } from '../../model/outline.ts';
import type { Combined, ConflictingFact } from '../combine/combine.ts';
import type { LostParent } from '../combine/nested-folders.ts';
import type { FoundConflict } from '../conflict.ts';
import { removeFromBoth } from '../decide/remove.ts';
import { deletedTogetherWith, isDeletedBy, undoDeletion } from '../decide/restore.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** Why the other side still needs an object that `deleter` deleted. */
interface Objection {
  deleter: Side;
  deleted: string;
  how: 'edits' | 'adds to' | 'nests in' | 'uses' | 'keeps';
  /** The object that is edited, is the new child, or is the user. */
  by: string;
  facts: Fact[];
}

/** The conflicts over deleted objects that the other side needs. The `disputed` ones conflict even if nothing does. */
export function deletionConflicts(
  sides: Sides,
  combined: Combined,
  disputed: readonly string[],
  lostParents: readonly LostParent[],
): FoundConflict[] {
  const kept = disputed.flatMap((id) =>
    SIDES.filter((side) => isDeletedBy(sides, side, id)).map(
      (deleter): Objection => ({ deleter, deleted: id, how: 'keeps', by: id, facts: [] }),
    ),
  );
  const nested = lostParents.flatMap(({ folder, parent }) =>
    SIDES.filter((side) => isDeletedBy(sides, side, parent)).map(
      (deleter): Objection => ({ deleter, deleted: parent, how: 'nests in', by: folder, facts: [] }),
    ),
  );
  const waiting = [...objections(sides, combined), ...kept, ...nested].sort((one, other) =>
    compareText(`${one.deleted} ${one.by}`, `${other.deleted} ${other.by}`),
  );
  const deletions = new Map<string, Set<string>>();
  for (const { deleter, deleted } of waiting) {
    if (deletions.has(deleted)) continue;
    const members = deletedTogetherWith(sides, deleter, deleted);
    for (const member of members) deletions.set(member, members);
  }
  return [...groupBy(waiting, ({ deleted }) => deletions.get(deleted))].flatMap(([members, reasons]) =>
    members && reasons[0] ? conflictOf(sides, reasons[0].deleter, members, reasons) : [],
  );
}

/** Whether a side dropped a fact because it deleted the fact's target. That belongs to the deletion's conflict. */
export function followsDeletion(sides: Sides, conflictingFact: ConflictingFact): boolean {
  return objectionsFromFact(sides, conflictingFact).length > 0;
}

function objections(sides: Sides, { result, deltas, conflictingFacts }: Combined): Objection[] {
  const found = conflictingFacts.flatMap((conflictingFact) => objectionsFromFact(sides, conflictingFact));
  const missing = new Set<string>();
  for (const { id, before, after } of deltas) {
    const theirs = sides.theirs.object(id);
    const [deleter, kept] = after ? (['theirs', after] as const) : (['ours', theirs] as const);
    if (before && kept && !(after && theirs)) {
      const followed = followedKeys(sides.original, sides[opposite(deleter)], id);
      const facts = factsSetIn(before, kept).filter(({ key }) => !followed.includes(key));
      if (facts.length > 0) found.push({ deleter, deleted: id, how: 'edits', by: id, facts });
      missing.add(id);
    }
  }
  for (const target of result.touched.flatMap((id) => neededBy(result.outline(id))))
    if (!result.outline(target)) missing.add(target);
  const [inResult, ...inSides] = [result, sides.ours, sides.theirs].map(resolverFor);
  const isLost = (mention: string) => inResult?.(mention) === undefined;
  for (const mention of unique(result.touched.flatMap((id) => mentionsOf(result.outline(id)))).filter(isLost))
    for (const id of inSides.flatMap((resolve) => resolve(mention) ?? [])) missing.add(id);
  for (const deleted of missing) {
    const deleter = SIDES.find((side) => isDeletedBy(sides, side, deleted));
    if (!deleter) continue;
    const mention = mentionFor(sides[opposite(deleter)].outline(deleted));
    const handles = mention !== undefined && isLost(mention) ? [deleted, mention] : [deleted];
    found.push(...objectionsFromUses(sides, result, deleter, deleted, handles));
  }
  return found;
}

/** The objections from a deleted object's users and children. `handles` are its id and, for a variable, its name. */
function objectionsFromUses(
  sides: Sides,
  result: Model,
  deleter: Side,
  deleted: string,
  handles: string[],
): Objection[] {
  const usesIn = (model: Model) => handles.flatMap((handle) => model.usesOf(handle));
  const ownFaults = new Set(usesIn(sides.given[deleter]).map(({ user, link }) => `${user.id} ${link.property}`));
  const uses = usesIn(result).filter(
    ({ user, link }) =>
      propertyRule(user.type, link.property).merge !== 'copy' && !ownFaults.has(`${user.id} ${link.property}`),
  );
  const users = unique(uses.map(({ user }) => user.id)).map((by): Objection => {
    const facts = factsIn(result.object(by)).filter(
      (fact) => fact.meaning && [...fact.targets, ...fact.mentions].some((each) => handles.includes(each)),
    );
    return { deleter, deleted, how: result.outline(by)?.parent === deleted ? 'adds to' : 'uses', by, facts };
  });
  return [
    ...users,
    ...result.nestedIn(deleted).map(({ id }): Objection => ({ deleter, deleted, how: 'adds to', by: id, facts: [] })),
  ];
}

function objectionsFromFact(sides: Sides, { id, key }: ConflictingFact): Objection[] {
  return SIDES.flatMap((deleter) => {
    const [dropped, kept] = [deleter, opposite(deleter)].map((side) => sides[side].object(id)?.facts.get(key));
    if (dropped?.meaning || !kept) return [];
    const deleted = kept.targets.filter((target) => isDeletedBy(sides, deleter, target));
    return deleted.map((target): Objection => ({ deleter, deleted: target, how: 'uses', by: id, facts: [kept] }));
  });
}

function conflictOf(sides: Sides, deleter: Side, members: Set<string>, reasons: Objection[]): FoundConflict {
  const keeper = sides[opposite(deleter)];
  const subject = causeOf(keeper, members, reasons);
  const named = (id: string) => namedOwnerOf(keeper, id);
  const lines = unique(reasons.map((reason) => describeObjection(sides, reason, subject)));
  const needs = [...lines.slice(0, 8), ...(lines.length > 8 ? [`and ${lines.length - 8} more`] : [])].join('\n');
  return {
    kind: 'deletion',
    subject,
    identity: subject,
    summary: summaryOf(reasons),
    original: 'present',
    ours: deleter === 'ours' ? 'deleted' : needs,
    theirs: deleter === 'theirs' ? 'deleted' : needs,
    involved: [named(subject), ...reasons.flatMap(({ deleted, by }) => [deleted, by, named(by)])],
    evidence: [
      deleter,
      reasons.map(({ deleted, by, facts }) => [deleted, by, facts.map(({ key, meaning }) => key + meaning).sort()]),
    ],
    take(target, side) {
      if (side === deleter) removeFromBoth(target, members);
      else undoDeletion(target, deleter, members);
    },
  };
}

function summaryOf(reasons: Objection[]): string {
  const has = (wanted: Objection['how']) => reasons.some(({ how }) => how === wanted);
  if (has('edits')) return 'deleted, but also edited';
  return has('keeps') ? 'deleted on one branch, and kept on the other' : 'deleted, but still needed';
}

/** The deleted object that the others most likely followed: one that they needed, in the lowest layer. */
function causeOf(model: Model, members: Set<string>, reasons: Objection[]): string {
  const needs = (id: string) => neededBy(model.outline(id)).filter((target) => members.has(target));
  const outermost = (id: string) => withAncestors(model, id).findLast((above) => members.has(above.id));
  const upstream = reachable(
    reasons.map(({ deleted }) => deleted),
    needs,
  );
  const ranked = unique([...upstream].flatMap((id) => outermost(id) ?? [])).map(({ id, type }) => {
    const isFollower = needs(id).some((target) => outermost(target)?.id !== id);
    return { id, rank: `${LAYERS.indexOf(typeRule(type).layer)} ${isFollower} ${hasGeneratedName(type)} ${id}` };
  });
  return ranked.sort((one, other) => compareText(one.rank, other.rank))[0]?.id ?? '';
}

function describeObjection(sides: Sides, { deleter, deleted, how, by, facts }: Objection, subject: string): string {
  const keeper = sides[opposite(deleter)];
  const object = objectInWords(refTo(by, keeper));
  const where = deleter === 'ours' && sides.isOutside(by) ? ', outside your subset' : '';
  if (how === 'keeps') return `keeps ${object}`;
  if (how === 'adds to') return `holds ${object}${where}`;
  if (how === 'nests in') return `shows ${object}${where}, which would otherwise show inside the table before`;
  if (how === 'uses')
    return `${deleted === subject ? '' : `${refTo(deleted, keeper).name} is `}used by ${object}${where}`;
  return `changed ${unique(facts.map((fact) => describeProperty(fact, keeper).label)).join(', ')}${by === subject ? '' : ` of ${object}`}`;
}
