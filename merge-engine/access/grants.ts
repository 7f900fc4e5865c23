/** Reads a repository's permissions, row filters and role memberships from whichever files hold them. */
import type { PropertyRule } from '../format/rule.ts';
import { PERMISSIONS } from '../format/security.ts';
import { propertyRule } from '../format/table.ts';
import { isFormula, withoutSpacing } from '../model/fact.ts';
import { principalOf } from '../model/meaning/privilege-containers.ts';
import { type Model, usesThrough } from '../model/model.ts';
import { isSet, type Link, type Outline } from '../model/outline.ts';
import type { XmlElement } from '../xml/element.ts';

/** The principal that stands for all who have no grant of their own on an object. */
export const EVERYONE = 'everyone';

/** One permission, row filter or setting for a database, of a role or user on an object. It may be a denial. */
export interface Grant {
  to: string;
  on: string;
  effect: 'none' | 'read' | 'write' | 'filter' | 'direct' | 'not direct' | 'populate' | 'not populate';
  /** A row filter's normalized formula, its XML, and its functional group, within which filters are alternatives. */
  filter?: { formula: string; elements: XmlElement[]; group: string };
  /** The id of the object that stores the grant. */
  holder: string;
}

/** The effect of each value of the settings among a role's query limits. */
const DATABASE_SETTINGS: Record<string, Record<string, Grant['effect']>> = {
  '@execPhysicalPrivilege': { enable: 'direct', disable: 'not direct' },
  '@populatePrivilege': { enable: 'populate', disable: 'not populate' },
};

export function isGranting({ access }: PropertyRule): boolean {
  return access === 'permission' || access === 'filter' || access === 'limits';
}

export const grantingUses = usesThrough(isGranting);
const memberUses = usesThrough(({ access }) => access === 'members');
const roleUses = usesThrough(({ access }) => access === 'roles');

export function grantsOn(model: Model, on: string): Grant[] {
  const object = model.outline(on);
  if (!object) return [];
  const held = grantingUses(model, on).flatMap(({ user, link }) => {
    const to = link.targets[0] === on ? principalOf(model, user.id) : undefined;
    return to === undefined ? [] : grantsIn(model, user, link).map((grant) => ({ ...grant, to, on, holder: user.id }));
  });
  const effect = defaultOf(object);
  return effect ? [...held, { to: EVERYONE, on, effect, holder: on }] : held;
}

export function sameGrant(one: Grant, other: Grant): boolean {
  const keyOf = ({ to, on, effect, filter }: Grant) => JSON.stringify([to, on, effect, filter?.formula, filter?.group]);
  return keyOf(one) === keyOf(other);
}

/** The roles that a role or a user is a direct member of. */
export function rolesOf(model: Model, id: string): string[] {
  return [...targetsThrough(model.outline(id), 'roles'), ...memberUses(model, id).map(({ user }) => user.id)];
}

export function membersIn(model: Model, role: string): string[] {
  return [...targetsThrough(model.outline(role), 'members'), ...roleUses(model, role).map(({ user }) => user.id)];
}

/** The ids that an object refers to through properties with this `access` rule. */
export function targetsThrough(outline: Outline | undefined, access: PropertyRule['access']): string[] {
  return (outline?.links ?? []).flatMap(({ property, targets }) =>
    propertyRule(outline?.type ?? '', property).access === access ? targets : [],
  );
}

/** The logical object behind a presentation object. A table or a subject area has none. */
export function shownBy(outline: Outline | undefined): string | undefined {
  return targetsThrough(outline, 'shows')[0];
}

function defaultOf(object: Outline): Grant['effect'] | undefined {
  if (isSet(object, '@isDefaultReadWriteable') || isSet(object, '@isDefaultAll')) return 'write';
  return object.traits?.['@isDefaultReadable'] === 'false' ? 'none' : undefined;
}

function grantsIn(model: Model, holder: Outline, { property, targets }: Link): Pick<Grant, 'effect' | 'filter'>[] {
  const { access } = propertyRule(holder.type, property);
  if (access !== 'filter') {
    const limits = model.outline(targets[1] ?? '')?.traits ?? {};
    const effects =
      access === 'limits'
        ? Object.entries(DATABASE_SETTINGS).map(([setting, effectOf]) => effectOf[limits[setting] ?? ''])
        : [PERMISSIONS[holder.traits?.['@type'] ?? '']];
    return effects.flatMap((effect) => (effect ? { effect } : []));
  }
  const fact = model.object(holder.id)?.facts.get(`${property}:${targets[0]}`);
  return (fact?.elements ?? []).flatMap(({ attributes: { status = 'enable', functionalGroup = '' }, children }) => {
    const elements = children.filter(isFormula);
    const formula = fact && status === 'enable' && withoutSpacing(fact.with(elements)).meaning;
    return formula ? { effect: 'filter', filter: { formula, elements, group: functionalGroup } } : [];
  });
}
