/** Rules about sources that the BI Server cannot use as they are described. */
import { reachable, unique } from '../collections.ts';
import { DERIVED, LOGICAL_JOINS, MAPPING, SOURCE } from '../format/logical.ts';
import { PHYSICAL_JOINS } from '../format/physical.ts';
import { joinsAt } from '../model/meaning/joins.ts';
import type { Model } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import { type Cause, parentCauses } from './causes.ts';
import type { CheckContext, CheckRule } from './rule.ts';
import { columnsMappedBy, grainOf, isEnabled, tablesOfSource } from './sources.ts';

const causesIn = (id: string, ...keys: string[]): Cause[] => keys.map((key) => ({ id, key }));

export const SOURCE_RULES: CheckRule[] = [
  {
    id: 'fragment-without-column',
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: { restores: [SOURCE] },
    find: ({ id, parent = '' }, { sources, nameOf }) =>
      sources.fragmentsOf(parent).flatMap((fragments) => {
        const mapping = fragments.filter(({ mapped }) => mapped.has(id));
        if (mapping.length === 0) return [];
        // Two sources can hold the same rows, each with some of the columns.
        const held = new Set(mapping.map(({ rows }) => rows));
        return fragments
          .filter(({ rows }) => !held.has(rows))
          .map(({ source }) => ({
            message: `The fragment ${nameOf(source.id)} does not map it, though it is combined with "${mapping.map((each) => each.source.name).sort()[0]}", which does.`,
            mend: 'Map it in every fragment, to a constant or NULL where there is no such column. Otherwise totals can be NULL.',
            related: [source.id],
            // To take a new fragment back, the others must get back the rows that they gave up to it.
            causes: fragments.flatMap(({ source: each }) => [
              { id: each.id },
              ...causesIn(each.id, `${MAPPING}:${id}`, 'FragmentContent', 'GroupBy', '@isActive'),
            ]),
          }));
      }),
  },
  {
    id: 'source-without-level-key',
    code: '15031',
    severity: 'warning',
    types: [SOURCE],
    dependsOn: { restores: ['LogicalKey'] },
    find: (source, { model, joins, nameOf }) =>
      (isEnabled(source) ? unique(targetsOf(source, 'GroupBy')) : []).flatMap((level) => {
        const keys = model
          .nestedIn(level)
          .filter(({ type }) => type === 'LogicalKey')
          .map((key) => ({ key, columns: keyColumnsWithOperands(model, key, source.parent) }))
          .filter(({ columns }) => columns.length > 0);
        const mapped = new Set(keys.length > 0 ? columnsMappedBy(source) : []);
        const lackedOf = (columns: string[]) =>
          columns.filter((id) => !mapped.has(id) && !isSet(model.outline(id), DERIVED));
        const main = keys.find(({ key }) => isSet(key, '@isPrimary')) ?? keys[0];
        if (!main || keys.some(({ columns }) => lackedOf(columns).length === 0) || joins.isFact(source.parent ?? ''))
          return [];
        return {
          message: `It is at the level ${nameOf(level)}, and maps none of that level's keys in full: "${main.key.name}" needs ${lackedOf(main.columns).map(nameOf).join(' and ')}.`,
          mend: 'Map the key in this source, or put the source at a level whose key it has.',
          related: [level],
          causes: [
            ...causesIn(source.id, 'GroupBy', '@isActive'),
            ...keys.flatMap(({ key, columns }) => [
              { id: key.id },
              ...causesIn(key.id, 'RefColumns'),
              ...columns.flatMap((id) => [...causesIn(source.id, `${MAPPING}:${id}`), ...causesIn(id, 'Expr')]),
              ...parentCauses(model, ...columns),
            ]),
          ],
        };
      }),
  },
  {
    id: 'source-without-fact',
    code: '39008',
    needsWhole: true,
    severity: 'warning',
    types: [SOURCE],
    dependsOn: { restores: [...PHYSICAL_JOINS, ...LOGICAL_JOINS, SOURCE] },
    find: (source, context) => {
      const { model, joins, sources } = context;
      const table = source.parent ?? '';
      if (!isEnabled(source) || joins.isFact(table) || tablesOfSource(model, source).length === 0) return [];
      const seen = new Set<Outline>();
      if (joinsFact(context, source, seen)) return [];
      const tables = [...joins.reaching([table])];
      if (!tables.some((each) => joins.isFact(each))) return [];
      const physical = unique([...seen].filter(isEnabled).flatMap((each) => tablesOfSource(model, each)));
      const arriving = joins.of(table).filter(({ other }) => tables.includes(other));
      return [
        {
          message:
            'It is a source of a dimension table, and no physical join leads to it from an enabled source of a fact table.',
          mend: "Join one of its tables to a fact source's, or disable or delete it.",
          causes: [
            ...[...seen].flatMap(({ id }) => causesIn(id, '@isActive')),
            ...sources.of(table).flatMap(({ id }) => causesIn(id, 'GroupBy')),
            ...tables.flatMap((each) => sources.of(each)).flatMap(({ id }) => causesIn(id, 'Link')),
            ...physical
              .flatMap((each) => PHYSICAL_JOINS.flatMap((type) => joinsAt(model, each, type)))
              .flatMap(({ id }) => causesIn(id, '@counterPartKeyRef', '@table1Ref')),
            ...arriving.flatMap(({ join }) => causesIn(join.id, '@multiplicity1')),
            // A table's only join is what makes it a dimension table.
            ...(arriving.length === 1 ? arriving.map(({ join }) => ({ id: join.id })) : []),
          ],
          near: [...tables, ...physical],
        },
      ];
    },
  },
];

/** A key's columns in one logical table, with those that they are derived from. A source can map no other table's. */
function keyColumnsWithOperands(model: Model, key: Outline, table: string | undefined): string[] {
  const isOwn = (id: string) => model.outline(id)?.parent === table;
  const operandsOf = (column: Outline | undefined) => (isSet(column, DERIVED) ? targetsOf(column, 'Expr') : []);
  return [
    ...reachable(targetsOf(key, 'RefColumns').filter(isOwn), (id) => operandsOf(model.outline(id)).filter(isOwn)),
  ];
}

/**
 * Whether physical joins lead to a source from an enabled source of a fact table. They may lead through the other
 * tables of a snowflake, and through sources of its own table at its own level. `seen` gathers the sources tried.
 */
function joinsFact(context: CheckContext, source: Outline, seen: Set<Outline>): boolean {
  const { model, joins, sources } = context;
  const ownTable = source.parent ?? '';
  seen.add(source);
  if (!isEnabled(source)) return false;
  if (joins.isFact(ownTable)) return true;
  const own = tablesOfSource(model, source);
  const leadsHere = (other: Outline) =>
    (other.parent !== ownTable || grainOf(model, other) === grainOf(model, source)) &&
    tablesOfSource(model, other).some((there) => own.some((here) => joins.areJoined(here, there)));
  for (const table of joins.reaching([ownTable]))
    if (sources.of(table).some((other) => !seen.has(other) && leadsHere(other) && joinsFact(context, other, seen)))
      return true;
  return false;
}
