/** A name by which a saved item refers to something of the model. It is read without a model. */
import { isSystemVariable, mentionOf } from '../format/mentions.ts';
import { quoted } from '../formula/tokens.ts';

/** What a name can lead to, by where it stands. The last two lead to nothing in any repository. */
export const NAME_ROLES = [
  'subject area',
  'table',
  'column',
  'hierarchy',
  'level',
  'dimension',
  'variable',
  'session variable',
  'pool',
  'physical',
  'presentation variable',
  'data set',
] as const;

type NameRole = (typeof NAME_ROLES)[number];

/**
 * How far an item depends on a name, from most to least.
 * - `certain`: the item fails without it.
 * - `if found`: the same, if the model has it. Otherwise it may be something else, such as a query's own alias.
 * - `possible`: the item may do without it, as it does without a variable's default once a prompt sets that.
 */
export const CERTAINTIES = ['certain', 'if found', 'possible'] as const;

export type Certainty = (typeof CERTAINTIES)[number];

/** How many parts of a name are kept, and how many characters of each. No object's name comes near. */
export const [MOST_PARTS, MOST_PART_LENGTH] = [6, 256];

export interface CatalogName {
  role: NameRole;
  certainty: Certainty;
  /** The first parts, which the name takes from its surroundings. `null` is one that could be any. */
  within: (string | null)[];
  /** The parts that are written. */
  parts: string[];
}

/** One value of an item's XML: an attribute or the text of an element, which is counted in document order. */
export interface ValueRef {
  element: number;
  attribute?: string | undefined;
}

/** Where one part of a name is written, without its quotes. A `word` has none, but may have them. */
export interface Place extends ValueRef {
  start: number;
  end: number;
  form: 'quoted' | 'word' | 'plain';
}

export interface WrittenName extends CatalogName {
  /** The place of each part. A name that cannot safely be rewritten has none. */
  places?: Place[] | undefined;
  /** Whether the parts of `within` may be written in front of it, as they may in a formula. */
  canBeQualified?: boolean | undefined;
  /** Whether it gives a subquery's column its name, by which the query around may know that. */
  namesColumn?: boolean | undefined;
}

export function leastCertain(one: Certainty, other: Certainty): Certainty {
  return CERTAINTIES.indexOf(one) > CERTAINTIES.indexOf(other) ? one : other;
}

/** Whether a name is that of a variable which the BI Server sets, whether or not the model declares it. */
export function isSetByServer({ role, parts: [name = ''] }: CatalogName): boolean {
  return role === 'session variable' && isSystemVariable(mentionOf(name));
}

export function withoutPlaces({ role, certainty, within, parts }: CatalogName): CatalogName {
  return { role, certainty, within, parts };
}

export function nameKey(name: CatalogName): string {
  return JSON.stringify(withoutPlaces(name));
}

/** The words under which an index finds a name: each of its parts, in lower case. */
export function wordsOf({ within, parts }: CatalogName): string[] {
  return [...within, ...parts].flatMap((part) => part?.toLowerCase() ?? []);
}

const FULL_LENGTHS: Partial<Record<NameRole, number>> = { table: 2, column: 3, hierarchy: 3, level: 4 };

/** A name as reports show it: as it is written, after the parts that its surroundings give. `*` is any part. */
export function nameText({ role, within, parts }: CatalogName): string {
  if (role === 'presentation variable' || role === 'data set') return parts.join('.');
  const own = parts.map(quoted).join('.');
  if (role === 'dimension') return `logical dimension ${own}`;
  if (role === 'session variable') return `NQ_SESSION.${own}`;
  const given = parts.length < (FULL_LENGTHS[role] ?? Number.POSITIVE_INFINITY) ? within : [];
  return [...given.map((part) => (part === null ? '*' : quoted(part))), own].join('.');
}
