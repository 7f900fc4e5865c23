import { remembered } from '../collections.ts';
import { MAPPING } from '../format/logical.ts';
import { ANY_ROW_WISE_MENTION, MAY_MENTION, mentionOf, mentionsIn } from '../format/mentions.ts';
import { isReference } from '../format/references.ts';
import { FILE, propertyRule, typeRule } from '../format/table.ts';
import type { XmlElement } from '../xml/element.ts';
import { type Fact, type FactValue, formulaText, isFormula, operandsOf } from './fact.ts';
import { type ModelObject, parentOf, textOf } from './object.ts';

/** A formula as it is stored. */
export interface StoredFormula {
  readonly text: string;
  readonly operands: readonly string[];
}

/** What a subset may know of a link. */
export interface LinkStructure {
  readonly property: string;
  readonly targets: readonly string[];
  /** The variables that the fact names in text. */
  readonly mentions?: readonly string[] | undefined;
}

/** One fact that refers to other objects, or holds a formula. */
export interface Link extends LinkStructure {
  /** The mentions that the fact reads only as session variables. */
  readonly sessionMentions?: readonly string[] | undefined;
  /** The fact's formulas. A mapping to a bare column has none, as its second target says it all. */
  readonly formulas?: readonly StoredFormula[] | undefined;
}

/** What a subset may know of an object: no formula and no data type. Subsets are reused while this is unchanged. */
export interface Structure {
  readonly id: string;
  readonly type: string;
  readonly name: string;
  readonly parent?: string | undefined;
  /** The path of the object's file. Only a top-level object has one. */
  readonly file?: string | undefined;
  readonly aliases?: readonly string[] | undefined;
  /** The object's traits. They hold the data type too, so only `structuralTraits` reads them. */
  readonly traits?: object | undefined;
  readonly links: readonly LinkStructure[];
}

/**
 * What an index keeps of an object: enough for names, subsets, lineage and the consistency check,
 * so that only the files that change are ever parsed. It is plain JSON.
 */
export interface Outline extends Structure {
  readonly traits?: Readonly<Record<string, string>> | undefined;
  readonly links: readonly Link[];
}

export interface Use<User extends Structure = Outline> {
  readonly user: User;
  readonly link: User['links'][number];
}

const outlines = new WeakMap<ModelObject, Outline>();

export function outlineOf(object: ModelObject): Outline {
  return remembered(outlines, object, () => newOutline(object));
}

export function newOutline(object: ModelObject): Outline {
  const links: Link[] = [];
  let aliases: string[] | undefined;
  let traits: Record<string, string> | undefined;
  for (const fact of object.facts.values()) {
    const { property, entry, value } = fact;
    const link = isPlainValue(value) ? undefined : linkOf(fact);
    if (link) links.push(link);
    if (property === 'Alias' && entry !== undefined && typeRule(object.type).layer === 'presentation')
      aliases = [...(aliases ?? []), entry];
    if (fact.rule.trait && typeof value === 'string' && fact.meaning) traits = { ...traits, [property]: value };
  }
  const { id, type } = object;
  return {
    id,
    type,
    name: textOf(object, '@name') ?? '',
    parent: parentOf(object),
    file: textOf(object, FILE),
    aliases,
    traits,
    links,
  };
}

/** Whether a value is text with no reference or mention. Most are, so this is a fast path. */
function isPlainValue(value: FactValue): boolean {
  return typeof value === 'string' && !isReference(value) && !MAY_MENTION.test(value);
}

function linkOf(fact: Fact): Link | undefined {
  const { property, targets, mentions } = fact;
  const formulas = formulasIn(fact);
  const link = formulas ? { property, targets, formulas } : { property, targets };
  if (mentions.length === 0) return formulas || targets.length > 0 ? link : undefined;
  const unscoped = fact.mentioningTexts.flatMap((text) => mentionsIn(text, 'repository'));
  return { ...link, mentions, sessionMentions: mentions.filter((mention) => !unscoped.includes(mention)) };
}

function formulasIn({ value, rule, property }: Fact): StoredFormula[] | undefined {
  if (typeof value === 'string' || rule.wrapped || rule.merge === 'copy' || rule.merge === 'children') return undefined;
  const formulas: StoredFormula[] = [];
  const add = (formula: XmlElement) => {
    const text = formulaText(formula);
    if (text.trim() !== '') formulas.push({ text, operands: operandsOf(formula) });
  };
  for (const node of value) {
    if (isFormula(node)) add(node);
    else for (const child of node.children) if (child.tag === 'Expr' && isFormula(child)) add(child);
  }
  const [first, second] = formulas;
  const isBare = property === MAPPING && !second && first?.text.trim() === '"%1"' && first.operands.length === 1;
  return first && !isBare ? formulas : undefined;
}

/** The objects' structure as text. Equal texts give the same subsets. */
export function structureOf(outlines: readonly Structure[] | undefined): string | undefined {
  const bare = ({ property, targets, mentions }: LinkStructure) =>
    ({ property, targets, mentions }) satisfies Record<keyof LinkStructure, unknown>;
  // Traits and links stand apart, since a stored outline lacks the keys that are undefined in a parsed one.
  return JSON.stringify(
    outlines?.map((each) => [
      { ...each, traits: undefined, links: undefined },
      structuralTraits(each),
      each.links.map(bare),
    ]),
  );
}

/** An object's traits, without its data type. */
export function structuralTraits({ traits }: Structure): Record<string, string | undefined> {
  return { ...traits, '@dataType': undefined };
}

export function targetsOf(outline: Structure | undefined, property: string): string[] {
  return (outline?.links ?? []).flatMap((link) => (link.property === property ? link.targets : []));
}

/** The ids of an object's parent, and of all that it refers to. */
export function neededBy(outline: Outline | undefined): string[] {
  const targets = (outline?.links ?? []).flatMap((link) => link.targets);
  return outline?.parent === undefined ? targets : [outline.parent, ...targets];
}

/** The session variables in a link that a row-wise init block may set, unless they only translate a label. */
export function rowWiseMentionsOf({ user, link: { property, sessionMentions } }: Use): string[] {
  if (!sessionMentions || propertyRule(user.type, property).translated) return [];
  return sessionMentions.filter((mention) => mention !== mentionOf('USER'));
}

/** The ids and mentions under which `usesOf` finds a link. */
export function keysOf(use: Use): readonly string[] {
  const { targets, mentions } = use.link;
  if (!mentions) return targets;
  return [...targets, ...mentions, ...(rowWiseMentionsOf(use).length > 0 ? [ANY_ROW_WISE_MENTION] : [])];
}

export function mentionsOf(outline: Outline | undefined): string[] {
  return (outline?.links ?? []).flatMap((link) => link.mentions ?? []);
}

export function isSet(outline: Outline | undefined, flag: string): boolean {
  return outline?.traits?.[flag] === 'true';
}

/** The uses that these objects make, by target or mention. */
export function usesByTarget(users: Iterable<Outline>): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  for (const user of users) {
    for (const link of user.links) {
      const use = { user, link };
      for (const key of keysOf(use)) remembered(uses, key, (): Use[] => []).push(use);
    }
  }
  return uses;
}
