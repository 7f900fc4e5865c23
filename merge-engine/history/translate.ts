/** Gives a version pair from another branch the ids that the target has for the same objects. */
import { isDefined, reachable, unique } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import { typeRule } from '../format/table.ts';
import { matchByPlace } from '../merge/match/counterparts.ts';
import { findTwins, type Twins } from '../merge/match/twins.ts';
import { usersOf } from '../model/model.ts';
import { differingKeys, factsIn, parentOf } from '../model/object.ts';
import { neededBy } from '../model/outline.ts';
import { Repository } from '../model/repository.ts';
import { type History, Provenance, principalIn, purposeOf } from './provenance.ts';
import type { Replay } from './replay-input.ts';
import { joinTwins, privilegeContainerTwins, withIdsOf } from './twins.ts';
import { deltasIn, type VersionPair } from './version-pair.ts';
import { PRESENCE } from './writes.ts';

export interface Translated {
  pair: VersionPair;
  changed: Delta[];
  /** All the pairs of ids that were taken for one object. */
  twins: Twins[];
  /** The `twins` that no earlier merge or pick has recorded, and that only this replay's objects reveal. */
  found: Twins[];
  /** The target's objects that stand in for namesakes without being twins. Any change to one is disputed. */
  namesakes: Set<string>;
}

/** Gives a replay's two versions the target's ids for twins, privilege containers and namesakes. */
export function translate(replay: Replay, history: History): Translated {
  const { kind, pair: given, theirs: target } = replay;
  const head = history.at(target);
  const twins = history.twins();
  let pair = withIdsOf(head, given, joinTwins(twins, [given.from, given.to, head]));
  let changed = deltasIn(pair);
  const ends = () => [head, pair.to, pair.from];
  const joinIds = (more: Twins[]) => {
    if (more.length === 0) return;
    twins.push(...more);
    pair = withIdsOf(head, pair, joinTwins(more, ends()));
    changed = deltasIn(pair);
  };

  const provenance = new Provenance(history, twins, ends());
  const purposes = [
    ...changed.flatMap(({ id }) => [pair.from, pair.to].map((end) => purposeOf(end, id))),
    // The source may have written to a privilege container, and then changed it back.
    ...(kind === 'merge' ? replay.written : []).map(({ purpose }) => purpose),
  ];
  const principals = unique(purposes.filter(isDefined).map((purpose) => provenance.currentId(principalIn(purpose))));
  joinIds(privilegeContainerTwins(principals, ends()));

  const wasHad = (id: string) => provenance.of(id, PRESENCE).wasApplied(target);
  const lacking = () => (kind === 'merge' ? [] : objectsNeverHad(head, pair, changed, wasHad));
  const found = twinsAmong(lacking(), pair, head);
  joinIds(found);
  const namesakes = kind === 'pick' ? namesakesOfRemoved(lacking(), pair, changed, head) : [];
  joinIds(namesakes);
  return { pair, changed, twins, found, namesakes: new Set(namesakes.map(([, their]) => their)) };
}

/** The objects that the changes build on, and that the target has never had. */
function objectsNeverHad(
  head: Repository,
  { from }: VersionPair,
  changed: Delta[],
  wasHad: (id: string) => boolean,
): string[] {
  const isLacking = (id: string) => {
    const outline = from.outline(id);
    return (
      outline !== undefined &&
      !head.outline(id) &&
      (typeRule(outline.type).isPrivilegeContainer === true || !wasHad(id))
    );
  };
  const around = (id: string) => [
    ...neededBy(from.outline(id)),
    ...from.nestedIn(id).map((child) => child.id),
    // Query limits are known only by the entry that holds them.
    ...(typeRule(from.outline(id)?.type ?? '').claims.length === 0 ? usersOf(from, [id]) : []),
  ];
  const used = changed.flatMap((delta) => [
    delta.id,
    ...[delta.before, delta.after].flatMap((object) => (object && parentOf(object)) ?? []),
    ...differingKeys(delta.before, delta.after).flatMap((key) =>
      [delta.before, delta.after].flatMap((object) => object?.facts.get(key)?.targets ?? []),
    ),
  ]);
  return [...reachable(unique(used).filter(isLacking), (id) => around(id).filter(isLacking))];
}

/** Pairs the `lacking` objects with those that the target has added alike, under another id. */
function twinsAmong(lacking: string[], { from, to }: VersionPair, head: Repository): Twins[] {
  const sides = { original: Repository.of([]), ours: from, theirs: head, isOutside: () => false };
  return [...findTwins(sides, lacking)].filter(([, their]) => !to.outline(their));
}

/**
 * Pairs the `lacking` objects with their namesakes in the target, if the changes delete one or take one off a list.
 * Otherwise the pick would do nothing and seem to succeed, as where a role keeps its access.
 */
function namesakesOfRemoved(lacking: string[], { from, to }: VersionPair, changed: Delta[], head: Repository): Twins[] {
  const candidates = lacking.flatMap((id) => from.outline(id) ?? []);
  const pairs = matchByPlace({
    candidates,
    from,
    to: head,
    isEligible: ({ id }) => !from.outline(id) && !to.outline(id),
  });
  const removesOne = ({ id, before, after }: Delta) =>
    (!after && pairs.has(id)) ||
    factsIn(before).some(
      ({ key, entry }) => entry !== undefined && !after?.facts.has(key) && (pairs.has(id) || pairs.has(entry)),
    );
  return changed.some(removesOne) ? [...pairs] : [];
}
