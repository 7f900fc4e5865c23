/**
 * Twins across branches. A merge makes one object of two that branches added alike under different ids. Each branch
 * keeps its own id, so that its checkouts, proposals and history stay valid, and whatever crosses over is translated.
 */
import { groupBy, isDefined, reachable, unique } from '../collections.ts';
import { takeIds } from '../merge/match/equalize.ts';
import type { Twins } from '../merge/match/twins.ts';
import { privilegeContainersOf } from '../model/meaning/privilege-containers.ts';
import type { Model } from '../model/model.ts';
import type { Repository } from '../model/repository.ts';
import type { VersionPair } from './version-pair.ts';

/** All the ids that one object has on different branches. */
export type TwinIds = readonly string[];

/** Groups the ids of twins by object, except where a model holds two of the ids: those are two objects again. */
export function joinTwins(twins: readonly Twins[], models: readonly Model[]): TwinIds[] {
  const pairsWith = groupBy(
    twins.flatMap((pair) => pair.map((id) => ({ id, pair }))),
    ({ id }) => id,
  );
  const seen = new Set<string>();
  return [...pairsWith.keys()].flatMap((first) => {
    if (seen.has(first)) return [];
    const ids = [...reachable([first], (id) => (pairsWith.get(id) ?? []).flatMap(({ pair }) => pair))];
    for (const id of ids) seen.add(id);
    return models.some((model) => ids.filter((id) => model.outline(id)).length > 1) ? [] : [ids];
  });
}

/** The privilege containers of these roles and users that are for one purpose, and have different ids in the models. */
export function privilegeContainerTwins(principals: readonly string[], models: readonly Model[]): Twins[] {
  const containers = models.flatMap((model) =>
    principals.flatMap((principal) => privilegeContainersOf(model, principal)),
  );
  return [...groupBy(containers, ({ purpose }) => purpose).values()].flatMap((alike) => {
    const [first = '', ...others] = unique(alike.map(({ id }) => id));
    return others.map((other): Twins => [first, other]);
  });
}

/** The id that an object has in the first of the models to have it. */
export function firstIdIn(models: readonly Model[], ids: TwinIds): string | undefined {
  return models.map((model) => ids.find((id) => model.outline(id))).find(isDefined);
}

/** Two versions in which these twins have the ids that `head` has for them, or else those that the later one has. */
export function withIdsOf(head: Repository, pair: VersionPair, objects: readonly TwinIds[]): VersionPair {
  const [fromChanges, toChanges] = [pair.from, pair.to].map((version) => {
    const newIds = objects.flatMap((ids) => {
      const [own, wanted] = [firstIdIn([version], ids), firstIdIn([head, pair.to], ids)];
      return own && wanted && own !== wanted ? [[own, wanted] as const] : [];
    });
    if (newIds.length === 0) return undefined;
    return takeIds(version, new Map(newIds), { object: (id) => head.object(id) ?? pair.to.object(id) });
  });
  return {
    from: fromChanges ? pair.from.with(fromChanges) : pair.from,
    to: toChanges ? pair.to.with(toChanges) : pair.to,
    paths: unique([...pair.paths, ...(fromChanges?.keys() ?? []), ...(toChanges?.keys() ?? [])]),
  };
}

/** Gives twins one id in two versions of different branches, so that they show as no deletion and addition. */
export function withTwinsJoined(pair: VersionPair, twins: readonly Twins[]): VersionPair {
  return withIdsOf(pair.to, pair, joinTwins(twins, [pair.from, pair.to]));
}
