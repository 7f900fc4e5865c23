/** Pairings: lists that must match a lead, as variables or columns do a query, and a foreign key does its key. */
import { isDefined } from '../../collections.ts';
import type { Pairing } from '../../format/rule.ts';
import { fileTypesOf, propertyRule, typeRule, typesWhere } from '../../format/table.ts';
import type { Fact } from '../fact.ts';
import type { Model, ModelStructure } from '../model.ts';
import { factsByProperty, textOf } from '../object.ts';
import { targetsOf } from '../outline.ts';

const PAIRED_TYPES = typesWhere(({ pairing }) => pairing !== undefined);

export function pairingOf(model: ModelStructure, id: string | undefined): Pairing | undefined {
  return id === undefined ? undefined : typeRule(model.outline(id)?.type ?? '').pairing;
}

/** The types whose lists pair with a lead in objects of this type. */
export function typesLedBy(type: string): string[] {
  return PAIRED_TYPES.filter((each) => typeRule(each).pairing?.of?.type === type);
}

/** The objects whose pairs an edit of this one can change. */
export function pairedBy(model: ModelStructure, id: string): string[] {
  const outline = model.outline(id);
  if (!outline) return [];
  const users = fileTypesOf(typesLedBy(outline.type)).flatMap((folder) => model.usesOf(id, folder));
  return [
    pairingOf(model, id) && id,
    pairingOf(model, outline.parent)?.list === outline.type ? outline.parent : undefined,
    ...users.map(({ user, link }) =>
      typeRule(user.type).pairing?.of?.property === link.property ? user.id : undefined,
    ),
  ].filter(isDefined);
}

/** The id of the object that has the lead for this one's list. */
export function leadHolderOf(model: Model, id: string): string | undefined {
  const pairing = pairingOf(model, id);
  return pairing && (pairing.of ? targetsOf(model.outline(id), pairing.of.property)[0] : id);
}

export function leadFacts(model: Model, leader: string | undefined, { lead }: Pairing): Fact[] {
  const facts = factsByProperty(model.object(leader ?? ''));
  return lead.flatMap((property) => facts.get(property) ?? []).filter(({ meaning }) => meaning !== '');
}

/** The ids of the list's members, in its order. */
export function membersOf(model: Model, id: string, { list, by }: Pairing): string[] {
  if (by === 'name') return model.childrenOf(id, list).map((child) => child.id);
  return targetsOf(model.outline(id), list);
}

/** Whether an object's pairing applies. That of a plain table or of a row-wise init block does not. */
export function pairingApplies(model: Model, id: string): boolean {
  const pairing = pairingOf(model, id);
  if (!pairing?.when) return pairing !== undefined;
  const { property, values } = pairing.when;
  const object = model.object(id);
  return values.includes(textOf(object, property) ?? propertyRule(object?.type ?? '', property).default ?? '');
}

/** An object's pairs of lead and member, as keys that are equal for equal pairs. */
export function pairsOf(model: Model, id: string): string[] {
  const pairing = pairingOf(model, id);
  if (!pairing) return [];
  const leads = leadFacts(model, leadHolderOf(model, id), pairing);
  // A query that was written for a list is as wrong without one, where its rows are read as names and values.
  if (!pairingApplies(model, id)) return leads.map(({ meaning }) => `${meaning} alone`);
  const members = membersOf(model, id, pairing);
  return leads.flatMap(({ targets, meaning }) => {
    if (pairing.by === 'name') return `${meaning} ${members.map((member) => model.outline(member)?.name).sort()}`;
    if (!pairing.of) return members.map((member, place) => `${meaning} ${place} ${member}`);
    // A column that is left over on either side is a pair too: one that nobody may make up.
    return Array.from(
      { length: Math.max(targets.length, members.length) },
      (_, place) => `${targets[place]} ${members[place]}`,
    );
  });
}
