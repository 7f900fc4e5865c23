/** Pairs objects that share a name or another claim, so that only their content can tell them apart. */
import { compareText, groupBy, reachable, unique } from '../../collections.ts';
import { hasGeneratedName, OWNER } from '../../format/table.ts';
import { digest } from '../../hash.ts';
import { withoutSpacing } from '../../model/fact.ts';
import { type Model, usersOf } from '../../model/model.ts';
import { factsIn } from '../../model/object.ts';
import { neededBy, type Outline } from '../../model/outline.ts';
import { retargetFact } from '../../model/retarget.ts';

/** The objects that hold one claim in each of two models, where at least one model has several. */
export interface Namesakes {
  own: Outline[];
  others: Outline[];
}

/** One of the two models, and for each of its objects that is matched, the id that the pair goes by. */
interface MatchState {
  model: Model;
  sharedId(id: string): string | undefined;
}

/** A pair of namesakes that is beyond doubt: only these two are spelled alike, or they have the same content. */
export function unambiguousPair(
  { own, others }: Namesakes,
  from: Model,
  to: Model,
  pairs: ReadonlyMap<string, string>,
): [Outline, Outline] | undefined {
  const byName = classesOf({ own, others }, [({ name }) => name, ({ name }) => name]);
  const alone = byName.find((each) => each.own.length === 1 && each.others.length === 1);
  if (alone) return firstPairOf(alone);
  const taken = new Set(pairs.values());
  const [here, there] = contentDigests([
    { model: from, start: own, sharedId: (id) => pairs.get(id) ?? to.outline(id)?.id },
    { model: to, start: others, sharedId: (id) => (taken.has(id) ? id : from.outline(id)?.id) },
  ]);
  const alike = classesOf({ own: inListedOrder(from, own), others: inListedOrder(to, others) }, [
    ({ id }) => here?.get(id),
    ({ id }) => there?.get(id),
  ]);
  // If some of several equal objects were edited, nothing says which. If only added or deleted, any pair will do.
  const isInterchangeable = (each: Namesakes) => each.own.length === each.others.length || alike.length === 1;
  return firstPairOf(alike.find(isInterchangeable));
}

type KeyOf = (outline: Outline) => string | undefined;

function classesOf({ own, others }: Namesakes, [ownKey, otherKey]: [KeyOf, KeyOf]): Namesakes[] {
  const [here, there] = [groupBy(own, ownKey), groupBy(others, otherKey)];
  return unique([...here.keys(), ...there.keys()]).map((key) => ({
    own: here.get(key) ?? [],
    others: there.get(key) ?? [],
  }));
}

function firstPairOf(namesakes: Namesakes | undefined): [Outline, Outline] | undefined {
  const [one, other] = [namesakes?.own[0], namesakes?.others[0]];
  return one && other && [one, other];
}

/** Sorts objects as their users list them, so that pairing them reorders no list. Nested ones are in order already. */
function inListedOrder(model: Model, outlines: Outline[]): Outline[] {
  const placesOf = ({ id, file }: Outline) =>
    (file === undefined ? [] : model.usesOf(id))
      .map(({ user, link }) => `${user.type} ${user.name} ${String(user.links.indexOf(link)).padStart(8)}`)
      .sort()
      .join();
  return outlines.toSorted((one, other) => compareText(placesOf(one), placesOf(other)));
}

/**
 * For each model, a content digest of each unmatched object near `start`. It leaves out their ids, and covers facts,
 * parts and users. Each round takes in the neighbours' digests, until that tells no more objects apart.
 */
function contentDigests(models: (MatchState & { start: Outline[] })[]): Map<string, string>[] {
  let contents = models.map(({ model, sharedId, start }) => {
    const near = (id: string) =>
      [...neededBy(model.outline(id)), ...model.nestedIn(id).map((part) => part.id), ...usersOf(model, [id])].filter(
        (other) => sharedId(other) === undefined && model.outline(other),
      );
    const ids = start.map(({ id }) => id);
    return new Map([...reachable(ids, near)].map((id) => [id, '']));
  });
  const distinctCount = () => new Set(contents.flatMap((each) => [...each.values()])).size;
  for (let known = 0; known < distinctCount(); ) {
    known = distinctCount();
    contents = models.map((matched, place) => {
      const earlier = contents[place] ?? new Map<string, string>();
      return new Map([...earlier.keys()].map((id) => [id, contentDigest(matched, earlier, id)]));
    });
  }
  return contents;
}

function contentDigest({ model, sharedId }: MatchState, earlier: ReadonlyMap<string, string>, id: string): string {
  const standIn = (other: string) => sharedId(other) ?? `m${earlier.get(other) ?? ''}`;
  const outline = model.outline(id);
  const ids = new Map(neededBy(outline).map((other) => [other, standIn(other)]));
  const facts = factsIn(model.object(id)).flatMap((fact) => {
    const { key, property, rule, meaning } = fact;
    const isGenerated = key === '@name' && hasGeneratedName(fact.type);
    if (meaning === '' || rule.incidental || rule.merge === 'children' || isGenerated) return [];
    return (
      property + (key === OWNER ? standIn(outline?.parent ?? '') : withoutSpacing(retargetFact(fact, ids)).meaning)
    );
  });
  const uses = model
    .usesOf(id)
    .map(({ user, link }) =>
      [standIn(user.id), link.property, link.targets.indexOf(id), link.targets.map(standIn)].join(),
    );
  const parts = model.nestedIn(id).map((part) => standIn(part.id));
  return digest(earlier.get(id), outline?.type, facts.sort(), uses.sort(), parts.sort());
}
