/** What other objects say about a logical column. */
import { AVAILABLE, DIMENSION, MAPPING } from '../../format/logical.ts';
import { fileTypesOf, typeRule, typesWhere } from '../../format/table.ts';
import type { Fact } from '../fact.ts';
import { type Model, usesThrough, withAncestors } from '../model.ts';
import { isSet, type Outline, type Use } from '../outline.ts';

const SOURCES = fileTypesOf(typesWhere(({ properties }) => MAPPING in properties));
const definingUses = usesThrough((rule) => rule.defines);

/** The mappings of a logical column. */
export function mappingsOf(model: Model, column: string): Use[] {
  const uses = SOURCES.flatMap((type) => model.usesOf(column, type));
  return uses.filter(({ link }) => link.property === MAPPING && link.targets[0] === column);
}

export function sourcesMapping(model: Model, column: string): Outline[] {
  return mappingsOf(model, column).map(({ user }) => user);
}

/** Whether a logical column has an aggregation. */
export function isMeasure(model: Model, column: string): boolean {
  return model.nestedIn(column).length > 0;
}

export function hasMeasures(model: Model, table: string): boolean {
  return model.childrenOf(table, 'LogicalColumn').some(({ id }) => isMeasure(model, id));
}

/** Whether the business model of a logical object answers queries. */
export function isAvailable(model: Model, id: string): boolean {
  return isSet(withAncestors(model, id).at(-1), AVAILABLE);
}

export function aggregationRulesOf(model: Model, column: string): Outline[] {
  return model.nestedIn(column).flatMap((measure) => model.nestedIn(measure.id));
}

/** The levels that list a logical column. */
export function levelsOf(model: Model, column: string): Outline[] {
  return model
    .usesOf(column, DIMENSION)
    .flatMap(({ user, link }) => (link.property === 'RefLogicalColumns' ? user : []));
}

/** The entries in other objects that are part of an object's definition: a logical column's mappings and levels. */
export function definingFacts(model: Model, id: string): { holder: string; fact: Fact }[] {
  if (!typeRule(model.outline(id)?.type ?? '').isDefinedElsewhere) return [];
  return definingUses(model, id).flatMap(({ user, link }) => {
    const fact = model.object(user.id)?.facts.get(`${link.property}:${id}`);
    return fact ? { holder: user.id, fact } : [];
  });
}
