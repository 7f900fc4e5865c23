/** What the format means, for every object type in Oracle's schema. The algorithms ask here and name few types. */
import { reachable, rememberedByName } from '../collections.ts';
import { LOGICAL } from './logical.ts';
import { MARKETING, PROJECTS, VARIABLES } from './others.ts';
import { PHYSICAL } from './physical.ts';
import { PRESENTATION } from './presentation.ts';
import {
  type Layer,
  labelled,
  oneValue,
  type PropertyGroup,
  type PropertyRule,
  secret,
  type TypeRule,
  value,
  withDefault,
} from './rule.ts';
import { SECURITY } from './security.ts';

/** The layers in order of dependency, the one that others depend on first. */
export const LAYERS: readonly Layer[] = [
  'physical',
  'variables',
  'logical',
  'presentation',
  'marketing',
  'security',
  'projects',
  'other',
];

const TYPES = new Map(
  Object.entries({ ...PHYSICAL, ...VARIABLES, ...LOGICAL, ...PRESENTATION, ...MARKETING, ...SECURITY, ...PROJECTS }),
);
const UNKNOWN_TYPE: TypeRule = { layer: 'other', parent: ['@containerRef'], claims: [], properties: {} };

/** The properties for a nested object's owner, and for a top-level object's path. They merge like any attribute. */
export const OWNER = '#owner';
export const FILE = '#file';

const cosmetic: PropertyRule = { merge: 'cosmetic' };
const translated: PropertyRule = { merge: 'value', translated: true };
const flag = withDefault('false');
const everyone: PropertyRule = { merge: 'value', trait: true, access: 'default' };

const COMMON: Record<string, PropertyRule> = {
  [OWNER]: labelled('place'),
  [FILE]: cosmetic,
  '@mdsid': cosmetic,
  '@id': cosmetic,
  '@iconIndex': withDefault('0'),
  '@name': { ...value, prose: true },
  '@isDefaultReadable': { ...everyone, default: 'true' },
  '@isDefaultReadWriteable': everyone,
  '@isDefaultAll': everyone,
  '@dispName': labelled('display name', translated),
  '@dispDescription': labelled('display description', translated),
  '@extName': labelled('external name'),
  Description: { ...value, prose: true },
};
const COMMON_GROUP = oneValue('@isDefaultReadable', '@isDefaultReadWriteable', '@isDefaultAll');

/** A type's property rules, with the common ones. They are built on first use, as most commands need few types. */
const rulesOf = rememberedByName((type): Map<string, PropertyRule> => {
  const entries = Object.entries({ ...COMMON, ...typeRule(type).properties });
  return new Map(entries.map(([name, rule]) => [name, isFlag(name) ? { ...flag, ...rule } : rule]));
});

function isFlag(property: string): boolean {
  return /^@(is|has|can)[A-Z]/.test(property);
}

/** The types in which a type can be nested. */
const ownersOf = rememberedByName((type) => typesWhere(({ properties }) => properties[type]?.merge === 'children'));

export function typeRule(type: string): TypeRule {
  return TYPES.get(type) ?? UNKNOWN_TYPE;
}

/** The rule of a type's property. A property that the table does not know is kept, and merges as one value. */
export function propertyRule(type: string, property: string): PropertyRule {
  return rulesOf(type).get(property) ?? ruleByName(property);
}

const ruleByName = rememberedByName((property) => {
  if (/^@(xmlns|xsi:)/.test(property)) return cosmetic;
  if (/password/i.test(property)) return secret;
  return isFlag(property) ? flag : value;
});

export function layerOf(type: string): Layer {
  return typeRule(type).layer;
}

export function groupsOf(type: string): PropertyGroup[] {
  return [...(typeRule(type).groups ?? []), COMMON_GROUP];
}

export function typesWhere(holds: (rule: TypeRule) => boolean | undefined): string[] {
  return [...TYPES].filter(([, rule]) => holds(rule)).map(([type]) => type);
}

/** The types that have a property whose rule passes the test. */
export function typesWith(holds: (rule: PropertyRule) => boolean | undefined): string[] {
  return typesWhere(({ properties }) => Object.values(properties).some(holds));
}

/** The top-level types in whose files objects of these types are. */
export function fileTypesOf(types: readonly string[]): string[] {
  return [...reachable(types, ownersOf)].filter((type) => !isNestedType(type));
}

export function isKnownType(type: string): boolean {
  return TYPES.has(type);
}

/** Whether objects of this type live in their owner's file. */
export function isNestedType(type: string): boolean {
  return ownersOf(type).length > 0;
}

/** The tags that the schema allows in an object, in the order it demands. */
export function elementOrder(type: string): string[] {
  return [...rulesOf(type).keys()].filter((property) => !/^[@#]/.test(property));
}

/** Whether Oracle's tools make up the names of this type, so that people know its objects by something else. */
export function hasGeneratedName(type: string): boolean {
  return isKnownType(type) && typeRule(type).claims[0]?.by !== 'name';
}

/** Whether a type is part of a measure's definition, which people think of as the column itself. */
export function isAggregationType(type: string): boolean {
  return isNestedType(type) && typeRule(type).claims[0]?.by === 'slot';
}

export function isJoinType(type: string): boolean {
  return typeRule(type).claims[0]?.by === 'ends';
}

export function typeLabel(type: string): string {
  const words = inWords(type);
  return typeRule(type).label ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** A type's label in lower case, for use within a sentence. */
export function typeInWords(type: string): string {
  return typeLabel(type).toLowerCase();
}

/** The types that go by this tag or label, in any letter case. */
export function typesCalled(name: string): string[] {
  return [...TYPES.keys()].filter((type) =>
    [type, typeLabel(type)].some((each) => each.toLowerCase() === name.toLowerCase()),
  );
}

export function propertyLabel(type: string, property: string): string {
  const { label, merge } = propertyRule(type, property);
  if (merge === 'children') return `order of ${typeInWords(property)}s`;
  return label ?? (property === 'Expr' ? 'formula' : inWords(property.replace(/^(@|Ref)|Ref$/g, '')));
}

/** The label of a change in the order of a list. */
export function orderLabel(type: string, property: string): string {
  return propertyLabel(type, property).replace(/^(order of )?/, 'order of ');
}

function inWords(identifier: string): string {
  return identifier
    .replace(/([a-z])(?=[A-Z\d])|([A-Z])(?=[A-Z][a-z])/g, '$& ')
    .replace(/\b[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase());
}

/** The types of object that a formula can name. */
export const OPERAND_TYPES = [
  'LogicalColumn',
  'PhysicalColumn',
  'CubeColumn',
  'AWColumn',
  'LogicalLevel',
  'Dimension',
  'Variable',
];
