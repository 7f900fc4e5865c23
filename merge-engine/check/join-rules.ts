/** Rules about joins, and about what is out of a query's reach without them. */
import { groupBy, reachable, unique, uniqueBy } from '../collections.ts';
import { LOGICAL_JOINS, LOGICAL_TABLE } from '../format/logical.ts';
import { PHYSICAL_JOINS } from '../format/physical.ts';
import { propertyLabel, typesWith } from '../format/table.ts';
import { TYPE_NAMES } from '../formula/types.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { hasMeasures } from '../model/meaning/columns.ts';
import { withAncestors } from '../model/model.ts';
import { targetsOf } from '../model/outline.ts';
import { businessModelOf } from './business-model.ts';
import { type Cause, parentCauses } from './causes.ts';
import type { CheckContext, CheckRule, Problem } from './rule.ts';
import { tablesOfSource } from './sources.ts';

/** The `near` and `causes` of a missing join path, which an edited join at any table that these reach can break. */
export function missingPathCauses(
  { joins }: CheckContext,
  tables: string[],
  ...causes: Cause[]
): Pick<Problem, 'near' | 'causes'> {
  const near = unique(tables.flatMap((table) => [...joins.reachedFrom(table)]));
  const ends = near.flatMap((table) => joins.of(table)).map(({ join }) => ({ id: join.id, key: '@multiplicity1' }));
  return { near, causes: [...causes, ...ends] };
}

export const JOIN_RULES: CheckRule[] = [
  {
    id: 'join-type',
    severity: 'warning',
    types: ['PhysicalForeignKey'],
    dependsOn: {},
    find: (foreignKey, { model, formulas, nameOf }) => {
      const [key = ''] = targetsOf(foreignKey, '@counterPartKeyRef');
      const others = targetsOf(model.outline(key), 'RefColumns');
      return targetsOf(foreignKey, 'RefColumns').flatMap((column, place) => {
        const other = others[place] ?? '';
        const [type, otherType] = [formulas.typeOf(column), formulas.typeOf(other)];
        if (!type || !otherType || type === otherType) return [];
        return {
          message: `It joins ${nameOf(column)}, which is ${TYPE_NAMES[type]}, to ${nameOf(other)}, which is ${TYPE_NAMES[otherType]}.`,
          mend: 'Give both columns one kind of type, or join them by a formula with CAST.',
          related: [column, other],
          causes: [
            ...[foreignKey.id, key].map((id) => ({ id, key: 'RefColumns' })),
            ...formulas.causesOf([column, other]),
          ],
        };
      });
    },
  },
  {
    id: 'unjoined-source',
    severity: 'warning',
    types: ['LogicalTableSource'],
    dependsOn: { restores: PHYSICAL_JOINS },
    find: (source, { model, joins, nameOf }) => {
      const tables = tablesOfSource(model, source);
      const joined = reachable(tables.slice(0, 1), (table) =>
        tables.filter((other) => other !== table && joins.areJoined(table, other)),
      );
      const apart = tables.find((table) => !joined.has(table));
      if (apart === undefined) return [];
      return [
        {
          message: `No physical join leads from ${nameOf(tables[0] ?? '')} to ${nameOf(apart)}.`,
          mend: 'Join the tables in the physical diagram, or take one out of the source.',
          causes: [{ id: source.id, key: 'Link' }],
          near: tables,
        },
      ];
    },
  },
  {
    id: 'no-physical-join',
    severity: 'warning',
    types: LOGICAL_JOINS,
    dependsOn: { restores: [...PHYSICAL_JOINS, 'LogicalTableSource'] },
    find: (join, { model, joins }) => {
      const ends = endsOf(join, model);
      const sources = ends.map((table) => model.childrenOf(table, 'LogicalTableSource'));
      const [here = [], there = []] = sources.map((each) =>
        unique(each.flatMap((source) => tablesOfSource(model, source))),
      );
      if (here.length === 0 || there.length === 0) return [];
      if (here.some((one) => there.some((other) => joins.areJoined(one, other)))) return [];
      return [
        {
          message: 'No source of the one table has a physical join to a source of the other.',
          mend: 'Join their physical tables, or delete the logical join.',
          causes: sources.flat().map(({ id }) => ({ id, key: 'Link' })),
          near: [...ends, ...here, ...there],
        },
      ];
    },
  },
  {
    id: 'circle-of-joins',
    severity: 'error',
    types: [LOGICAL_TABLE],
    mutual: true,
    dependsOn: {},
    find: ({ id }, { joins, nameOf }) => {
      const beyond = (table: string) => joins.reachedByManyToOne(joins.toOne(table).map(({ other }) => other));
      const reached = beyond(id);
      if (!reached.has(id)) return [];
      const circle = [...reached].filter((table) => beyond(table).has(id));
      const members = circle.flatMap((table) => joins.toOne(table)).filter(({ other }) => circle.includes(other));
      return [
        {
          message: `Logical joins lead in a circle through ${circle.map(nameOf).sort().join(', ')}.`,
          mend: 'Delete one of the joins. For a second role of a table, make a copy of it on an alias.',
          related: circle.filter((table) => table !== id),
          causes: members.flatMap(({ join }) => [{ id: join.id }, { id: join.id, key: '@multiplicity1' }]),
        },
      ];
    },
  },
  {
    id: 'two-join-paths',
    severity: 'warning',
    types: [LOGICAL_TABLE],
    dependsOn: {},
    find: ({ id }, { joins, nameOf }) => {
      const ways = joins.toOne(id).map(({ other }) => ({ other, reached: joins.reachedByManyToOne([other]) }));
      if (ways.some(({ reached }) => reached.has(id))) return [];
      const arrivals = groupBy(
        uniqueBy(ways, ({ other }) => other).flatMap(({ reached }) => [...reached]),
        (table) => table,
      );
      return [...arrivals]
        .filter(([, all]) => all.length > 1)
        .map(([table]) => ({
          message: `Its logical joins lead to ${nameOf(table)} in more than one way.`,
          mend: 'Delete one of the joins. For a second role of a table, make a copy of it on an alias.',
          related: [table],
          causes: [...joins.reachedByManyToOne([id])]
            .flatMap((each) => joins.toOne(each))
            .filter(({ other }) => joins.reachedByManyToOne([other]).has(table))
            .map(({ join }) => ({ id: join.id })),
        }));
    },
  },
  {
    id: 'sort-out-of-reach',
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: { restores: LOGICAL_JOINS },
    find: ({ id, type, parent = '', links }, context) =>
      links.flatMap(({ property, targets: [other = ''] }) => {
        const { model, joins, nameOf } = context;
        const table = ['@customSortOrderRef', '@descriptorIDRef'].includes(property)
          ? model.outline(other)?.parent
          : undefined;
        if (table === undefined || joins.reachedFrom(parent).has(table) || joins.reachedFrom(table).has(parent))
          return [];
        return {
          message: `Its ${propertyLabel(type, property)}, ${nameOf(other)}, is in a table that its own is not joined to.`,
          mend: 'Choose a column of its own table.',
          related: [other],
          ...missingPathCauses(context, [parent, table], { id, key: property }, ...parentCauses(model, id, other)),
        };
      }),
  },
  {
    id: 'filter-out-of-reach',
    severity: 'warning',
    types: typesWith(({ access }) => access === 'filter'),
    dependsOn: { restores: LOGICAL_JOINS },
    find: (privileges, context) =>
      context.formulas.sitesOf(privileges).flatMap((site) => {
        const { link, key } = site;
        const [filtered = ''] = link.targets;
        const { model, joins, nameOf } = context;
        const own = businessModelOf(model, filtered);
        const table = withAncestors(model, filtered).find(({ type }) => type === LOGICAL_TABLE)?.id ?? '';
        // The filter of a dimension table reaches other tables by way of a fact.
        const isFact = hasMeasures(model, table) && joins.of(table).length > 0;
        const isOut = (id: string) =>
          (businessModelOf(model, id) ?? own) !== own ||
          (isFact &&
            model.outline(id)?.type === 'LogicalColumn' &&
            isUnreachable(context, table, model.outline(id)?.parent ?? ''));
        return (own ? context.formulas.outerOperandsOf(site).filter(isOut) : []).map((column) => ({
          message: `Its row filter on ${nameOf(filtered)} tests ${nameOf(column)}, which no query of that can reach.`,
          mend: 'Test a column of that table, or of one that it is joined to.',
          related: [filtered, column],
          ...missingPathCauses(context, [table], { id: privileges.id, key }, ...parentCauses(model, filtered, column)),
        }));
      }),
  },
];

/** Whether a fact table cannot reach a table. It reaches any other fact through a shared dimension. */
function isUnreachable({ model, joins }: CheckContext, fact: string, table: string): boolean {
  return !joins.bridgedFrom(fact).has(table) && joins.of(table).length > 0 && !hasMeasures(model, table);
}
