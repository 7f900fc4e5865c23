/** Finds objects that have another name as well as another id, by their content. Each is asked about, never assumed. */
import { groupBy, unique } from '../collections.ts';
import { hasGeneratedName, propertyRule, typeRule } from '../format/table.ts';
import { digest } from '../hash.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Search } from '../merge/match/counterparts.ts';
import type { MatchMore } from '../merge/match/equalize.ts';
import { conflictIdOf } from '../merge/report/report.ts';
import { withoutSpacing } from '../model/fact.ts';
import { leaderOf, sourceColumnOf } from '../model/meaning/followers.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { factsIn, parentProperty } from '../model/object.ts';
import { neededBy, type Outline } from '../model/outline.ts';
import { retargetFact } from '../model/retarget.ts';

/** The share of their features that two objects must have in common to be offered as one. */
const LEAST_SIMILARITY = 0.5;

/** Who has renamed the objects: the copy since the base, or the master since the base. */
export type Renamer = 'copy' | 'master';

/** One of the two models, and for each of its objects that is matched, the id that the pair goes by. */
interface Matched {
  model: Model;
  sharedId(id: string): string | undefined;
}

/**
 * Collects the questions about renames. It goes on as if each were answered yes, unless its id is among the `separate`
 * ones, so that those about an object's contents are asked at the same time.
 */
export class RenameOffers {
  readonly conflicts: Conflict[] = [];
  readonly #separate: ReadonlySet<string>;

  constructor(separate: readonly string[]) {
    this.#separate = new Set(separate);
  }

  matcherFor(renamer: Renamer): MatchMore {
    const refused = new Set<string>();
    return (search, pairs) => {
      const { from, to } = search;
      return alikePairs(search, pairs, refused).flatMap(([own, other]): [string, string][] => {
        if (followsName(from, own.id) && followsName(to, other.id)) return [[own.id, other.id]];
        const conflict = conflictOf(renamer, search, own, other);
        this.conflicts.push(conflict);
        if (!this.#separate.has(conflict.id)) return [[own.id, other.id]];
        refused.add(own.id).add(other.id);
        return [];
      });
    };
  }
}

function followsName(model: Model, id: string): boolean {
  return leaderOf(model.object(id), '@name') !== undefined;
}

/** The unmatched objects of one type and parent that are more alike than either is to any other. */
function alikePairs(
  { candidates, from, to, isEligible }: Search,
  pairs: ReadonlyMap<string, string>,
  refused: ReadonlySet<string>,
): [Outline, Outline][] {
  const taken = new Set(pairs.values());
  const here: Matched = { model: from, sharedId: (id) => pairs.get(id) ?? to.outline(id)?.id };
  const there: Matched = { model: to, sharedId: (id) => (taken.has(id) ? id : from.outline(id)?.id) };
  const isOpen = (side: Matched, outline: Outline) =>
    side.sharedId(outline.id) === undefined && !refused.has(outline.id) && mayBeRenamed(side, outline);
  const groups = groupBy(
    candidates.filter((outline) => isOpen(here, outline)),
    ({ type, parent }) => `${type} ${parent && here.sharedId(parent)}`,
  );
  return [...groups.values()].flatMap((own) => {
    const [{ type, parent }] = own;
    const siblings = parent === undefined ? to.ofType(type) : to.childrenOf(here.sharedId(parent) ?? '', type);
    const others = siblings.filter((outline) => isEligible(outline) && isOpen(there, outline));
    if (others.length === 0) return [];
    const described = (side: Matched, all: Outline[]) => all.map((each) => [each, featuresOf(side, each)] as const);
    return bestMatches(new Map(described(here, own)), new Map(described(there, others)));
  });
}

/** Whether people name an object, and its parent and any object whose name it takes are matched. */
function mayBeRenamed({ model, sharedId }: Matched, outline: Outline): boolean {
  if (!hasOwnName(outline)) return false;
  const needed = [outline.parent, leaderOf(model.object(outline.id), '@name')];
  return needed.every((id) => id === undefined || sharedId(id) !== undefined);
}

export function hasOwnName(outline: Outline): boolean {
  const { claims, isPrivilegeContainer } = typeRule(outline.type);
  return (
    claims[0]?.by === 'name' && !isPrivilegeContainer && !hasGeneratedName(outline.type) && !sourceColumnOf(outline)
  );
}

/**
 * What tells an object from its siblings, without its name: its texts, formulas and references, its parts' names, and
 * what matched objects use it for. One with none of those, as an unused column, has its attributes and its place.
 */
function featuresOf({ model, sharedId }: Matched, outline: Outline): string[] {
  const { id, parent = '' } = outline;
  const object = model.object(id);
  const standIn = (other: string) => sharedId(other) ?? `m${digest(other === id || model.outline(other)?.name)}`;
  const ids = new Map(neededBy(outline).map((other) => [other, standIn(other)]));
  const placing = ['@name', 'Alias', object && parentProperty(object)];
  const facts = factsIn(object).filter(
    ({ meaning, rule, property }) =>
      meaning !== '' && !rule.incidental && rule.merge !== 'children' && !placing.includes(property),
  );
  const telling = facts.filter(({ value, targets }) => typeof value !== 'string' || targets.length > 0);
  const uses = model.usesOf(id).filter(({ user, link }) => {
    const { weak, merge } = propertyRule(user.type, link.property);
    return sharedId(user.id) !== undefined && !weak && merge !== 'copy';
  });
  const features = [
    ...telling.map((fact) => fact.property + withoutSpacing(retargetFact(fact, ids)).meaning),
    ...model.childrenOf(id).flatMap((part) => (hasOwnName(part) ? `${part.type} ${part.name.toLowerCase()}` : [])),
    ...uses.map(({ user, link }) => [sharedId(user.id), link.property, link.targets.map(standIn)].join()),
  ];
  if (features.length > 0 || outline.file !== undefined) return unique(features);
  const siblings = model.childrenOf(parent, outline.type);
  const before = siblings[siblings.findIndex((each) => each.id === id) - 1];
  return [[before && standIn(before.id), ...facts.map(({ key, meaning }) => key + meaning).sort()].join()];
}

function bestMatches<T>(own: Map<T, string[]>, others: Map<T, string[]>): [T, T][] {
  const holders = groupBy(
    [...others].flatMap(([other, features]) => features.map((feature) => ({ other, feature }))),
    ({ feature }) => feature,
  );
  const scored = [...own].flatMap(([one, features]) => {
    const shared = groupBy(
      features.flatMap((feature) => holders.get(feature) ?? []),
      ({ other }) => other,
    );
    return [...shared].flatMap(([other, { length }]) => {
      const score = length / (features.length + (others.get(other)?.length ?? 0) - length);
      return score >= LEAST_SIMILARITY ? { one, other, score } : [];
    });
  });
  const [byOne, byOther] = [groupBy(scored, ({ one }) => one), groupBy(scored, ({ other }) => other)];
  return scored.flatMap((pair): [T, T][] => {
    const rivals = [...(byOne.get(pair.one) ?? []), ...(byOther.get(pair.other) ?? [])];
    return rivals.every((rival) => rival === pair || rival.score < pair.score) ? [[pair.one, pair.other]] : [];
  });
}

/** The question whether `own`, which has an outside id, is `other`, which has the master's. Ours is yes. */
function conflictOf(renamer: Renamer, { from, to }: Search, own: Outline, other: Outline): Conflict {
  const [outside, object] = [refTo(own.id, from), refTo(other.id, to)];
  const [former, current] = renamer === 'copy' ? [other.name, own.name] : [own.name, other.name];
  const id = conflictIdOf({}, { kind: 'rename', identity: [renamer, own.id, other.id] });
  const replacing = [
    { action: 'deletes' as const, object, properties: [] },
    { action: 'adds' as const, object: outside, properties: [] },
  ];
  return {
    id,
    fingerprint: digest(id, former, current).slice(0, 32),
    kind: 'rename',
    object,
    summary:
      renamer === 'copy'
        ? `the copy may have renamed it to "${current}"`
        : `it may be the one that the base calls "${former}"`,
    original: former,
    ours: `one object, now called "${current}", which keeps its id`,
    theirs: `two objects: "${former}" is gone, and "${current}" is new`,
    involved: [],
    choices: {
      ours: { effects: [], outside: [] },
      theirs: { effects: renamer === 'copy' ? replacing : [], outside: [] },
    },
  };
}
