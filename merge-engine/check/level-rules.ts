/** Rules about dimensions and their levels. */
import { DIMENSION, LOGICAL_JOINS } from '../format/logical.ts';
import { childLevelsOf } from '../model/meaning/chains.ts';
import { hasMeasures, levelsOf } from '../model/meaning/columns.ts';
import { isSet, targetsOf } from '../model/outline.ts';
import { isUsableForTime, levelKeysOf, tablesOfKey } from './business-model.ts';
import { type Cause, parentCauses, timeFlagCauses } from './causes.ts';
import { missingPathCauses } from './join-rules.ts';
import { type CheckContext, type CheckRule, when } from './rule.ts';

const LEVELS = { properties: ['RefChildLevels', '@isGTA'], types: ['LogicalLevel'], chain: true };

/**
 * Whether a table is not joined to a level's dimension. Any table may stand at a grand total, and one without joins is
 * queried through others.
 */
function isOutOfReach({ model, joins }: CheckContext, table: string, id: string): boolean {
  const level = model.outline(id);
  if (level?.type !== 'LogicalLevel' || isSet(level, '@isGTA') || joins.of(table).length === 0) return false;
  const keyed = joins.keyTablesOf(level.parent ?? '');
  return (
    keyed.length > 0 && !keyed.some((each) => joins.reachedFrom(table).has(each) || joins.bridgedFrom(table).has(each))
  );
}

function levelKeyCauses({ model }: CheckContext, level: string): Cause[] {
  return levelKeysOf(model, model.outline(level)?.parent ?? '').map(({ id }) => ({ id, key: 'RefColumns' }));
}

export const LEVEL_RULES: CheckRule[] = [
  {
    id: 'detached-level',
    severity: 'warning',
    types: [DIMENSION],
    dependsOn: LEVELS,
    find: ({ id }, { model, nameOf }) => {
      const levels = model.nestedIn(id);
      const totals = levels.filter((level) => isSet(level, '@isGTA')).map((level) => level.id);
      const attached = new Set([...totals, ...levels.flatMap((level) => targetsOf(level, 'RefChildLevels'))]);
      return levels.flatMap((level) =>
        when(
          totals.length > 0 && !attached.has(level.id),
          `No level leads down to ${nameOf(level.id)}.`,
          'Make it a child of another level, or delete it.',
          [level.id],
        ),
      );
    },
  },
  {
    id: 'forked-levels',
    severity: 'warning',
    types: [DIMENSION],
    dependsOn: LEVELS,
    find: ({ id }, { model }) => {
      const levels = model.nestedIn(id);
      const below = new Set(levels.flatMap((level) => childLevelsOf(model, level.id)));
      const totals = levels.filter((level) => isSet(level, '@isGTA'));
      // Beside one grand total, another top is a detached level.
      const tops = totals.length === 1 ? [] : levels.filter((level) => !below.has(level.id));
      const bottoms = levels.filter((level) => childLevelsOf(model, level.id).length === 0);
      const [end, forks] = bottoms.length > 1 ? ['lowest', bottoms] : ['highest', tops];
      const names = forks.map(({ name }) => `"${name}"`).sort();
      return when(
        forks.length > 1,
        `It has more than one ${end} level: ${names.join(', ')}.`,
        'Let every way down start at one level, and end at one.',
      );
    },
  },
  {
    id: 'column-in-two-levels',
    severity: 'warning',
    types: ['LogicalLevel'],
    mutual: true,
    dependsOn: { properties: ['RefLogicalColumns'] },
    find: (level, { model, nameOf }) =>
      targetsOf(level, 'RefLogicalColumns').flatMap((column) =>
        levelsOf(model, column)
          .filter(({ id, parent }) => id !== level.id && parent === level.parent)
          .map(({ id }) => ({
            message: `${nameOf(column)} is at this level and also at ${nameOf(id)}.`,
            mend: 'Keep it at one of them.',
            related: [id, column],
          })),
      ),
  },

  {
    id: 'level-without-key',
    fatal: true,
    severity: 'error',
    types: ['LogicalLevel'],
    dependsOn: { properties: ['@isGTA'], restores: ['LogicalKey'] },
    find: (level, { model }) => {
      if (isSet(level, '@isGTA') || model.nestedIn(level.id).length > 0) return [];
      // A highest level without a key is mostly a total that nobody has marked as one.
      const isHighest = !model
        .nestedIn(level.parent ?? '')
        .some(({ id }) => childLevelsOf(model, id).includes(level.id));
      return [
        {
          message: 'It has no key, and is no grand total.',
          mend: 'Give it a key.',
          mark: String(isHighest),
          ...(isHighest && { severity: 'warning' }),
        },
      ];
    },
  },
  {
    id: 'time-without-key',
    severity: 'warning',
    types: [DIMENSION],
    dependsOn: { restores: ['LogicalKey'] },
    find: (dimension, { model }) => {
      if (!isSet(dimension, '@isTimeDim') || isUsableForTime(model, dimension)) return [];
      return [
        {
          message: 'It is a time dimension, and has no chronological key.',
          mend: 'Mark a key of its lowest level as chronological.',
          causes: timeFlagCauses(model, dimension.id),
          near: model.nestedIn(dimension.id).map(({ id }) => id),
        },
      ];
    },
  },
  {
    id: 'foreign-level',
    severity: 'warning',
    types: ['LogicalLevel', DIMENSION],
    dependsOn: {},
    find: ({ id, type, parent, links }, { model, nameOf }) =>
      links.flatMap(({ property, targets: [level = ''] }) => {
        const [own, other] = [type === DIMENSION ? id : parent, model.outline(level)?.parent];
        if (!['RefChildLevels', '@defaultRootLevelRef'].includes(property) || (other ?? own) === own) return [];
        return {
          message: `It leads to ${nameOf(level)}, a level of another dimension.`,
          mend: 'Take that level out. A preferred drill path can lead to another dimension.',
          related: [level],
          causes: [
            { id, key: type === DIMENSION ? property : `${property}:${level}` },
            ...parentCauses(model, id, level),
          ],
        };
      }),
  },
  {
    id: 'key-out-of-reach',
    severity: 'warning',
    types: [DIMENSION],
    dependsOn: { restores: LOGICAL_JOINS },
    find: ({ id }, context) => {
      const { model, joins, nameOf } = context;
      const lowest = model.nestedIn(id).filter((level) => childLevelsOf(model, level.id).length === 0);
      const keysOfLowest = lowest.flatMap((level) => model.nestedIn(level.id));
      const main = keysOfLowest.find((key) => isSet(key, '@isPrimary')) ?? keysOfLowest[0];
      const [mainTable] = main ? tablesOfKey(model, main) : [];
      if (mainTable === undefined || lowest.length > 1) return [];
      const isOut = (table = mainTable) =>
        !joins.reachedFrom(mainTable).has(table) && !joins.reachedFrom(table).has(mainTable);
      return levelKeysOf(model, id).flatMap((key) =>
        targetsOf(key, 'RefColumns')
          .filter((column) => isOut(model.outline(column)?.parent))
          .map((column) => ({
            message: `The key ${nameOf(key.id)} has ${nameOf(column)}, whose table is not joined to ${nameOf(mainTable)}, that of the lowest level.`,
            mend: "Use a column of the dimension's own tables.",
            related: [key.id, column],
            ...missingPathCauses(
              context,
              [mainTable],
              { id: key.id },
              ...levelKeyCauses(context, key.parent ?? ''),
              ...parentCauses(model, column),
            ),
          })),
      );
    },
  },
  {
    id: 'level-out-of-reach',
    severity: 'warning',
    types: ['LogicalColumn', 'LogicalTableSource'],
    dependsOn: { restores: LOGICAL_JOINS },
    find: (outline, context) => {
      const { id, parent = '' } = outline;
      const { model, nameOf } = context;
      const listing = outline.type === 'LogicalColumn' ? levelsOf(model, id) : [];
      // A column that is derived from other tables is queried through their joins.
      const isFromElsewhere = (operand: string) =>
        model.outline(operand)?.parent !== parent || !hasMeasures(model, parent);
      if (targetsOf(outline, 'Expr').some(isFromElsewhere)) return [];
      const placings = [
        ...listing.map(({ id: level }) => ({ level, cause: { id: level, key: `RefLogicalColumns:${id}` } })),
        ...targetsOf(outline, 'GroupBy').map((level) => ({ level, cause: { id, key: 'GroupBy' } })),
      ];
      return placings
        .filter(({ level }) => isOutOfReach(context, parent, level))
        .map(({ level, cause }) => ({
          message: `It is at the level ${nameOf(level)}, but its table is not joined to that dimension.`,
          mend: 'Join the table to the dimension, or use the grand total.',
          related: [level],
          ...missingPathCauses(context, [parent], cause, ...levelKeyCauses(context, level), ...parentCauses(model, id)),
        }));
    },
  },
];
