/** Resolves mentions. Text names a variable without a reference, so which one it means depends on the model. */
import { remembered } from '../../collections.ts';
import { isIdentifying, isSystemVariable, mentionOf } from '../../format/mentions.ts';
import { FILLED_BY } from '../../format/others.ts';
import { propertyRule, typeRule, typesWhere } from '../../format/table.ts';
import type { Model, ModelStructure } from '../model.ts';
import { isSet, type Outline, type Structure, targetsOf } from '../outline.ts';

const TYPES = typesWhere((rule) => rule.isNamedInText);

/** Gives the id of the variable that a mention means, if there is one. */
export type Resolve = (mention: string) => string | undefined;

export function isRowWise(outline: Outline | undefined): boolean {
  return isSet(outline, '@isRowWiseInit');
}

/** Whether an object is a variable that tells the BI Server who a user is, or a row-wise init block, which can set one. */
export function canIdentifyUser(outline: Outline | undefined): boolean {
  return isRowWise(outline) || isIdentifying(mentionFor(outline) ?? '');
}

export function variablesOf(model: Model): Outline[] {
  return TYPES.flatMap((type) => model.ofType(type));
}

/** A resolver of mentions. It reads the variables on first use, so the model must not change afterwards. */
export function resolverFor(model: ModelStructure): Resolve {
  let ids: Map<string, string>[] | undefined;
  return (mention) => {
    ids ??= TYPES.map((type) => idsByMention(model.ofType(type)));
    return ids.findLast((each) => each.has(mention))?.get(mention);
  };
}

const knownLists = new WeakMap<readonly Structure[], Map<string, string>>();

/** The variables' ids by mention. They are cached by list, which versions share until a variable changes. */
function idsByMention(variables: readonly Structure[]): Map<string, string> {
  return remembered(knownLists, variables, () => new Map(variables.map(({ id, name }) => [mentionOf(name), id])));
}

/** The mention by which text refers to a variable. Any other object has none. */
export function mentionFor(outline: Outline | undefined): string | undefined {
  return outline && typeRule(outline.type).isNamedInText ? mentionOf(outline.name) : undefined;
}

/** The variables that a subset needs for these mentions. It does without those that the BI Server sets itself. */
export function variablesNeeded(mentions: readonly string[], resolve: Resolve): string[] {
  return mentions.flatMap((mention) => (isSystemVariable(mention) ? [] : (resolve(mention) ?? [])));
}

/** The name of the init block that fills a variable. */
export function blockOf(model: Model, variable: string): string | undefined {
  return model.outline(targetsOf(model.outline(variable), FILLED_BY)[0] ?? '')?.name;
}

/** The variables whose mentions can hold an object's name: a variable itself, or those that an init block fills. */
export function variablesSpelledWith(outline: Outline | undefined): string[] {
  if (!outline) return [];
  const { id, type, links } = outline;
  if (typeRule(type).isNamedInText) return [id];
  return links.flatMap(({ property, targets }) => (propertyRule(type, property).mirrors === FILLED_BY ? targets : []));
}
