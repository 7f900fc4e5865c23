/** What other objects say about a logical column. */
import { propertyRule } from '../format/table.ts';
import type { Fact } from './fact.ts';
import type { Model } from './model.ts';
import type { Outline } from './outline.ts';

/** The sources that map a logical column. */
export function sourcesMapping(model: Model, column: string): Outline[] {
  const uses = model.usesOf(column, 'LogicalTableSource');
  return uses
    .filter(({ link }) => link.property === 'ColumnMapping' && link.targets[0] === column)
    .map(({ user }) => user);
}

/** The entries elsewhere that are part of what an object is: a logical column's mappings and levels. */
export function definingFacts(model: Model, id: string): { holder: string; fact: Fact }[] {
  if (model.outline(id)?.type !== 'LogicalColumn') return [];
  return model.usesOf(id).flatMap(({ user, link }) => {
    const fact = propertyRule(user.type, link.property).defines
      ? model.object(user.id)?.facts.get(`${link.property}:${id}`)
      : undefined;
    return fact ? { holder: user.id, fact } : [];
  });
}
