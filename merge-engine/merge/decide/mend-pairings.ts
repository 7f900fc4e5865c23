/** Makes the lead and the list of a pairing come from one side, whatever was decided about either. */
import { unique } from '../../collections.ts';
import type { Pairing } from '../../format/rule.ts';
import { propertyRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { keysOf, keysWith } from '../../model/meaning/groups.ts';
import {
  leadFacts,
  leadHolderOf,
  membersOf,
  pairedBy,
  pairingApplies,
  pairingOf,
  pairsOf,
} from '../../model/meaning/pairs.ts';
import type { Model } from '../../model/model.ts';
import { factsByProperty, objectOf, withFact, withFactOf } from '../../model/object.ts';
import type { Sides } from '../sides.ts';
import { opposite, type Side } from '../three-way.ts';
import { adoptFacts } from './adopt.ts';
import { removeFromBoth } from './remove.ts';
import { undoDeletionOf } from './restore.ts';

/** Whether an object has a pair in `model` that neither side has, nor their original. */
export function hasNewPair({ ours, theirs, whole }: Sides, model: Model, id: string): boolean {
  const pairing = pairingOf(model, id);
  if (!pairing) return false;
  const leadIn = (side: Model) => leadOf(side, id, pairing);
  // Names do not slip as places do, so under one query both sides may add and take out.
  if (pairing.by === 'name' && [ours, theirs].every((side) => leadIn(side) === leadIn(model))) return false;
  const known = new Set([ours, theirs, whole].flatMap((side) => pairsOf(side, id)));
  return pairsOf(model, id).some((pair) => !known.has(pair));
}

function leadOf(model: Model, id: string, pairing: Pairing): string {
  return leadFacts(model, id, pairing)
    .map(({ meaning }) => meaning)
    .sort()
    .join();
}

/** Mends the pairs that a decision has broken. `decided` are drafts on top of `sides`. */
export function mendPairings(sides: Sides, decided: Sides, winner: Side): void {
  const [draft, source] = [decided[opposite(winner)], decided[winner]];
  for (const id of unique(source.touched.flatMap((each) => pairedBy(source, each)))) truncateList(sides, source, id);
  // A list that stops early has no wrong pair, but a lead that wins still brings all of its own.
  const lacksMembers = (id: string) => {
    const pairing = pairingOf(draft, id);
    if (pairing?.by !== 'position' || pairing.of || !pairingApplies(draft, id)) return false;
    const isOverruled = leadOf(draft, id, pairing) !== leadOf(sides[opposite(winner)], id, pairing);
    return isOverruled && membersOf(draft, id, pairing).length < membersOf(source, id, pairing).length;
  };
  const mended = new Set<string>();
  // To mend one list can take a member out of another.
  for (let size = -1; size < mended.size; ) {
    size = mended.size;
    for (const id of unique(draft.touched.flatMap((each) => pairedBy(draft, each)))) {
      if (mended.has(id) || !(hasNewPair(sides, draft, id) || lacksMembers(id))) continue;
      mended.add(id);
      adoptPairs(sides, decided, winner, id);
    }
  }
}

/** Cuts a list off where even the winner has lost a member, so that later members do not slip into its place. */
function truncateList(sides: Sides, draft: Draft, id: string): void {
  const pairing = pairingOf(draft, id);
  const mirrors = pairing && propertyRule(draft.outline(id)?.type ?? '', pairing.list).mirrors;
  if (!pairing || !mirrors) return;
  for (const member of membersOf(draft, id, pairing).toReversed()) {
    if (!hasNewPair(sides, draft, id)) return;
    draft.update(id, (object) => withFactOf(object, `${pairing.list}:${member}`, undefined));
    draft.update(member, (object) => withFactOf(object, mirrors, undefined));
  }
}

/** Gives the loser the winner's lead and list. A list that the winner lacks follows the lead, or its object goes. */
export function adoptPairs(sides: Sides, decided: Sides, winner: Side, id: string): void {
  const [draft, source] = [decided[opposite(winner)], decided[winner]];
  const owner = source.outline(id) ? source : draft;
  const [pairing, leader] = [pairingOf(owner, id), leadHolderOf(owner, id)];
  if (!pairing || leader === undefined) return;
  const versions = [draft, source].map((side) => side.object(leader));
  const keys = unique(keysOf(pairing.lead, versions).flatMap((key) => keysWith(key, ...versions)));
  if (source.outline(leader)) adoptFacts(draft, source, leader, keys, decided.isOutside);
  if (owner === source) adoptList(decided, winner, id, pairing);
  else if (hasNewPair(sides, draft, id)) {
    reorder(sides[opposite(winner)], draft, id, pairing);
    if (hasNewPair(sides, draft, id)) removeFromBoth(decided, [id]);
  }
}

function adoptList(sides: Sides, winner: Side, id: string, pairing: Pairing): void {
  const losing = opposite(winner);
  const [draft, source] = [sides[losing], sides[winner]];
  const { list } = pairing;
  const object = draft.object(id);
  if (!object) return;
  const { merge, mirrors } = propertyRule(object.type, list);
  if (merge === 'value') {
    adoptFacts(draft, source, id, keysWith(list, object), sides.isOutside);
    return;
  }
  for (const member of unique([draft, source].flatMap((side) => membersOf(side, id, pairing)))) {
    undoDeletionOf(sides, losing, member);
    // A new variable can stay without an init block. A column cannot stay without its table.
    if (!source.outline(member) && (!mirrors || sides.original.outline(member))) removeFromBoth(sides, [member]);
    else adoptFacts(draft, source, member, [mirrors ?? '@name'], sides.isOutside);
  }
  if (!mirrors) return;
  draft.update(id, ({ type, facts }) => {
    const others = [...facts.values()].filter(({ property }) => property !== list);
    return objectOf(id, type, [...others, ...(factsByProperty(source.object(id)).get(list) ?? [])]);
  });
}

/** Reorders a foreign key's columns along with those of its key, if these only changed places. */
function reorder(before: Model, draft: Draft, id: string, pairing: Pairing): void {
  const [was = [], now = []] = [before, draft].map((model) =>
    leadFacts(model, leadHolderOf(model, id), pairing).flatMap(({ targets }) => targets),
  );
  const fact = draft.object(id)?.facts.get(pairing.list);
  const [wrapper] = fact?.elements ?? [];
  const children = now.flatMap((column) => wrapper?.children[was.indexOf(column)] ?? []);
  if (fact && wrapper && pairing.of && [now, was, wrapper.children].every(({ length }) => length === children.length))
    draft.update(id, (object) => withFact(object, fact.with([{ ...wrapper, children }])));
}
