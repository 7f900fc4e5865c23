/**
 * Matches privilege containers by purpose. The Administration Tool deletes one with its last entry, and makes a new
 * one, with a new id, for the next. So a container never counts as deleted while the other side has something to put in
 * it.
 */
import { isDefined, unique } from '../../collections.ts';
import type { Delta } from '../../diff/deltas.ts';
import { idFrom, standardPath } from '../../format/references.ts';
import { FILE, typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { type Fact, sameMeaning } from '../../model/fact.ts';
import {
  emptyContainer,
  isWeakEntry,
  principalOf,
  privilegeContainersOf,
} from '../../model/meaning/privilege-containers.ts';
import type { Model } from '../../model/model.ts';
import { factsIn, factsSetIn, sameObject, withoutFacts, withText } from '../../model/object.ts';
import { replaceIds } from '../../model/retarget.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES } from '../three-way.ts';
import { withIdentityFrom } from './twins.ts';

type Inputs = Pick<Sides, 'ours' | 'theirs'> & Record<'original' | 'whole', Draft>;

export function matchPrivilegeContainers(sides: Inputs, deltas: readonly Delta[]): void {
  const changed = deltas.filter(({ before, after }) => typeRule((before ?? after)?.type ?? '').isPrivilegeContainer);
  const principals = changed.map(({ id }) =>
    [sides.original, sides.ours].flatMap((model) => principalOf(model, id) ?? []),
  );
  // Where theirs has changed nothing, our files stand as they are.
  const shared = unique(principals.filter((owners) => owners.some((each) => isChangedByTheirs(sides, each))).flat());
  const doubled = shared.filter((principal) => hasDoubledPrivilegeContainers(sides, principal));
  giveOneId(
    sides,
    shared.filter((principal) => !doubled.includes(principal)),
  );
  for (const principal of doubled) dropRemovedEntries(sides, principal);
  for (const principal of shared) restoreFilledContainers(sides, principal);
}

function isChangedByTheirs({ original, theirs }: Inputs, principal: string): boolean {
  const ids = [original, theirs].flatMap((model) => privilegeContainersOf(model, principal).map(({ id }) => id));
  return ids.some((id) => !sameObject(original.object(id), theirs.object(id)));
}

/** Whether a model has two containers for one purpose. That is a fault of the repository: only one could be matched. */
function hasDoubledPrivilegeContainers({ original, whole, ours, theirs }: Inputs, principal: string): boolean {
  return [original, whole, ours, theirs].some((model) => {
    const purposes = privilegeContainersOf(model, principal).map(({ purpose }) => purpose);
    return new Set(purposes).size < purposes.length;
  });
}

/** Takes the entries that we removed out of those privilege containers of theirs which no id ties to ours. */
function dropRemovedEntries({ original, ours, theirs }: Inputs, principal: string): void {
  const entriesIn = (model: Model, wanted: string) =>
    privilegeContainersOf(model, principal)
      .filter(({ purpose }) => purpose === wanted)
      .flatMap(({ id }) => factsIn(model.object(id)).filter(isWeakEntry));
  for (const { id, purpose } of privilegeContainersOf(theirs, principal)) {
    const kept = new Set(entriesIn(ours, purpose).map(({ key }) => key));
    const removed = entriesIn(original, purpose).filter(({ key }) => !kept.has(key));
    const isRemoved = (fact: Fact) =>
      !original.object(id)?.facts.has(fact.key) &&
      removed.some((each) => each.key === fact.key && sameMeaning(each, fact));
    if (factsIn(theirs.object(id)).some(isRemoved))
      theirs.update(id, (container) => withoutFacts(container, isRemoved));
  }
}

/** Gives the privilege containers for one purpose one id in all the inputs: that of theirs, if it has one. */
function giveOneId({ original, whole, ours, theirs }: Inputs, principals: string[]): void {
  const models = unique([theirs, original, whole, ours]);
  const held = models.map((model) => principals.flatMap((principal) => privilegeContainersOf(model, principal)));
  const ids = new Map((held[0] ?? []).map(({ purpose, id }) => [purpose, id]));
  for (const { purpose, id } of held.flat()) {
    if (!ids.has(purpose))
      ids.set(purpose, theirs.outline(id) || [...ids.values()].includes(id) ? idFrom(purpose, id) : id);
  }
  models.forEach((model, place) => {
    const pairs = new Map(
      (held[place] ?? []).flatMap(({ purpose, id }) => (ids.get(purpose) === id ? [] : [[id, ids.get(purpose) ?? id]])),
    );
    replaceIds(model, pairs);
    for (const id of pairs.values()) {
      const namesake = models.slice(0, place).find((other) => other.outline(id));
      model.update(id, (container) =>
        namesake ? withIdentityFrom(container, namesake) : withText(container, FILE, standardPath(container.type, id)),
      );
    }
  });
}

/** Restores, empty, a container that one side deleted and the other filled: only the entries seen were deleted. */
function restoreFilledContainers(sides: Inputs, principal: string): void {
  const { original } = sides;
  for (const side of SIDES.filter((each) => sides[each].outline(principal))) {
    const other = sides[opposite(side)];
    for (const { id, within } of privilegeContainersOf(other, principal).filter(({ id }) =>
      isFilled(original, other, id),
    )) {
      for (const container of [...within, id].map((each) => original.object(each)).filter(isDefined))
        if (!sides[side].outline(container.id)) sides[side].put(emptyContainer(container));
    }
  }
}

function isFilled(original: Model, side: Model, id: string): boolean {
  const [before, after] = [original.object(id), side.object(id)];
  return !before || (after !== undefined && factsSetIn(before, after).length > 0);
}
