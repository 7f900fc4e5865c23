import { unique } from '../collections.ts';
import { ANY_DATABASE } from '../format/others.ts';
import { propertyLabel } from '../format/table.ts';
import { leadFacts, leadHolderOf, membersOf, pairingOf } from '../model/meaning/pairs.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { describeValue } from './describe.ts';

/** Describes a pairing in lines: a foreign key as its join condition, or a query with what it fills. */
export function describePairs(model: Model, id: string): string[] {
  const [pairing, leader] = [pairingOf(model, id), leadHolderOf(model, id)];
  if (!pairing) return [];
  const [members, leads] = [membersOf(model, id, pairing), leadFacts(model, leader, pairing)];
  if (pairing.of) {
    const columns = leads.flatMap(({ targets }) => targets);
    const nameOf = (column: string | undefined) => (column === undefined ? '(none)' : refTo(column, model).name);
    const places = Array.from({ length: Math.max(columns.length, members.length) }, (_, place) => place);
    return [places.map((place) => `${nameOf(members[place])} = ${nameOf(columns[place])}`).join(' AND ')];
  }
  const type = model.outline(id)?.type ?? '';
  const label = pairing.by === 'name' ? 'columns' : propertyLabel(type, pairing.list);
  const queries = leads.flatMap((fact) => {
    const { entry: database = ANY_DATABASE } = fact;
    const query = describeValue(fact, model, id);
    return query === null ? [] : `${database === ANY_DATABASE ? '' : `for ${database}: `}${query}`;
  });
  return [...unique(queries), `${label}: ${members.map((member) => model.outline(member)?.name).join(', ')}`];
}
