import { groupBy, isDefined, unique, uniqueBy } from '../../collections.ts';
import { describeProperty, describeVersions } from '../../diff/describe.ts';
import { propertyLabel, propertyRule, typeRule } from '../../format/table.ts';
import { leaderOf } from '../../model/meaning/followers.ts';
import { groupOf, keysWith, propertyOf } from '../../model/meaning/groups.ts';
import { membersOf, pairingApplies, pairingOf } from '../../model/meaning/pairs.ts';
import { type Model, namedOwnerOf } from '../../model/model.ts';
import { fallbackView } from '../../model/names.ts';
import type { ConflictingFact } from '../combine/combine.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptFacts } from '../decide/adopt.ts';
import { acceptsValue, applyValue, textKindOf } from '../decide/own-value.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES } from '../three-way.ts';

/** The conflicts over facts: one for each property group, and none for a follower whose leader has the same. */
export function propertyConflicts(sides: Sides, conflictingFacts: ConflictingFact[]): FoundConflict[] {
  const conflicting = new Set(conflictingFacts.map(({ id, key }) => `${id} ${key}`));
  const followsAnother = ({ id, key }: ConflictingFact) =>
    SIDES.every((side) => {
      const follower = sides[side].object(id);
      const leader = leaderOf(follower, key) ?? '';
      return (
        conflicting.has(`${leader} ${key}`) &&
        follower?.facts.get(key)?.meaning === sides[side].object(leader)?.facts.get(key)?.meaning
      );
    });
  const groups = groupBy(
    conflictingFacts.filter((conflictingFact) => !followsAnother(conflictingFact)),
    ({ id, key }) => `${id} ${causeOf(sides.ours.object(id)?.type ?? '', key)}`,
  );
  return [...groups.values()].map((group) => conflictOf(sides, group)).filter(isDefined);
}

/** The properties that are decided together with a key. An init block's queries all fill one list of variables. */
function causeOf(type: string, key: string): readonly string[] {
  const { pairing } = typeRule(type);
  const properties = groupOf(type, key)?.properties ?? [key];
  const isLead = pairing && !pairing.of && properties.some((each) => pairing.lead.includes(propertyOf(each)));
  return isLead ? pairing.lead : properties;
}

function conflictOf(sides: Sides, conflictingFacts: ConflictingFact[]): FoundConflict | undefined {
  const id = conflictingFacts[0]?.id ?? '';
  const versions = SIDES.map((side) => sides[side].object(id));
  const type = versions[0]?.type ?? '';
  const conflicting = new Set(conflictingFacts.map(({ key }) => key));
  // In a group that is one value, every fact in which the sides differ is in conflict.
  const keys = unique([...conflicting].sort().flatMap((key) => keysWith(key, ...versions))).filter(
    (key) => conflicting.has(key) || groupOf(type, key)?.mayBlend,
  );
  const shown = keys.filter((key) => conflicting.has(key));
  const [key = ''] = shown;
  const fact = versions[0]?.facts.get(key) ?? versions[1]?.facts.get(key);
  if (!fact) return undefined;
  const names = fallbackView([sides.ours, sides.theirs, sides.original]);
  const {
    values: [original = null, ours = null, theirs = null],
    isOneValue,
  } = valuesOf([sides.original, sides.ours, sides.theirs], names, id, shown);
  const property = describeProperty(fact, names);
  const labels = unique(shown.map((each) => propertyLabel(type, propertyOf(each)))).join(' and ');
  const isTypable = acceptsValue(fact) && (isOneValue || groupOf(type, key)?.mayBlend) && !hasTwoLists(sides, id, key);
  return {
    kind: 'property',
    subject: id,
    identity: [id, keys[0]],
    shown,
    property,
    summary: property.entry && isOneValue ? `${labels} of ${property.entry}` : labels,
    original,
    ours,
    theirs,
    involved: [namedOwnerOf(names, id), ...(fact.entry === undefined ? [] : fact.targets.slice(0, 1))],
    evidence: keys.map((each) => versions.map((object) => object?.facts.get(each)?.meaning ?? '')),
    take: (target, side) => adoptFacts(target[opposite(side)], target[side], id, keys, target.isOutside),
    custom: isTypable
      ? {
          accepts: 'value',
          expects: textKindOf(fact),
          apply: (target, text) => applyValue(target, id, unique([key, ...keys]), text),
        }
      : undefined,
  };
}

/** Describes these facts in each model, with labels unless they only repeat one value, as an init block's SQL does. */
function valuesOf(models: Model[], names: Model, id: string, keys: string[]) {
  const type = names.outline(id)?.type ?? '';
  const rows = keys.map((key) => {
    const versions = models.map((model) => [model.object(id)?.facts.get(key), fallbackView([model, names])] as const);
    const texts = describeVersions(versions, id).map((text) => text ?? propertyRule(type, key).default ?? null);
    const entry = key.slice(propertyOf(key).length + 1);
    return { label: propertyLabel(type, propertyOf(key)), entry, texts };
  });
  const distinct = uniqueBy(rows, ({ label, texts }) => JSON.stringify([label, texts]));
  const isOneValue = distinct.length === 1;
  const values = models.map((_, place) => {
    if (isOneValue) return rows[0]?.texts[place];
    return (
      distinct
        .flatMap(({ label, entry, texts }) =>
          texts[place] ? `${label}${entry && ` for ${entry}`}: ${texts[place]}` : [],
        )
        .join('\n') || null
    );
  });
  return { values, isOneValue };
}

/** Whether the sides pair a query with different lists. Nothing would say which of them a typed query is for. */
function hasTwoLists({ ours, theirs }: Sides, id: string, key: string): boolean {
  const pairing = pairingOf(ours, id);
  if (!pairing?.lead.includes(propertyOf(key)) || !pairingApplies(ours, id)) return false;
  const [one, other] = [ours, theirs].map((side) => membersOf(side, id, pairing));
  return String(pairing.by === 'name' ? one?.sort() : one) !== String(pairing.by === 'name' ? other?.sort() : other);
}
