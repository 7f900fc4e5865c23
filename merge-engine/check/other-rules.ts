/** Rules of the physical, presentation and security layers, and of init blocks. */
import { SUBJECT_AREA } from '../format/presentation.ts';
import { propertyLabel } from '../format/table.ts';
import { withAncestors } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import { businessModelOf } from './business-model.ts';
import { parentCauses } from './causes.ts';
import { type CheckRule, when } from './rule.ts';

/** Whether a permission denies access. Only a denial excludes others: read and write are two entries. */
function isDenial({ traits }: Outline): boolean {
  return traits?.['@type'] === 'none';
}

export const OTHER_RULES: CheckRule[] = [
  {
    id: 'foreign-key-width',
    severity: 'warning',
    types: ['PhysicalForeignKey'],
    dependsOn: { properties: ['RefColumns', '@counterPartKeyRef'], types: ['PhysicalForeignKey'] },
    find: (foreignKey, { model, nameOf }) => {
      const key = model.outline(targetsOf(foreignKey, '@counterPartKeyRef')[0] ?? '');
      if (!key || targetsOf(key, 'RefColumns').length <= targetsOf(foreignKey, 'RefColumns').length) return [];
      return [
        { message: `It has fewer columns than its key, ${nameOf(key.id)}.`, mend: 'Edit the join.', related: [key.id] },
      ];
    },
  },
  {
    id: 'other-business-model',
    severity: 'error',
    types: ['PresentationColumn'],
    dependsOn: {
      properties: ['@logicalColumnRef', '@subjectAreaRef', '@containerRef', '#owner'],
      types: ['PresentationColumn'],
    },
    find: (column, { model, nameOf }) => {
      const [logical] = targetsOf(column, '@logicalColumnRef');
      const [above, beneath] = [withAncestors(model, column.id), withAncestors(model, logical)];
      const [shown] = targetsOf(above.at(-1), '@subjectAreaRef');
      const actual = beneath.find(({ type }) => type === 'BusinessModel')?.id;
      if (!shown || !actual || shown === actual) return [];
      const message = `It shows a column of ${nameOf(actual)}, but its subject area is on ${nameOf(shown)}.`;
      return [
        {
          message,
          mend: 'Move it to a subject area of that business model.',
          related: [...above.slice(1), ...beneath.slice(0, 2)].map(({ id }) => id),
        },
      ];
    },
  },
  {
    id: 'alias-column',
    severity: 'warning',
    types: ['PhysicalColumn'],
    dependsOn: {},
    find: (column, { model, nameOf }) => {
      const { id, parent = '' } = column;
      const [table] = targetsOf(model.outline(parent), '@sourceTableRef');
      const [source] = targetsOf(column, '@sourceColumnRef');
      if (table === undefined || (source !== undefined && (model.outline(source)?.parent ?? table) === table))
        return [];
      return [
        {
          message: `Its table is an alias of ${nameOf(table)}, and it stands for no column of that.`,
          mend: 'Add the column to that table, and delete it here.',
          causes: [
            { id: parent, key: '@sourceTableRef' },
            { id, key: '@sourceColumnRef' },
            ...parentCauses(model, source ?? ''),
          ],
        },
      ];
    },
  },
  {
    id: 'other-dimension',
    severity: 'warning',
    types: ['PresentationLevel'],
    dependsOn: {},
    find: (level, { model, nameOf }) => {
      const { id, parent = '' } = level;
      const logical = model.outline(targetsOf(level, '@logicalLevelRef')[0] ?? '');
      const [dimension] = targetsOf(model.outline(parent), '@logicalDimensionRef');
      if (!logical || dimension === undefined || logical.parent === dimension) return [];
      return [
        {
          message: `It shows ${nameOf(logical.id)}, but its hierarchy shows ${nameOf(dimension)}.`,
          mend: "Choose a level of the hierarchy's dimension.",
          causes: [
            { id, key: '@logicalLevelRef' },
            { id: parent, key: '@logicalDimensionRef' },
            ...parentCauses(model, id, logical.id),
          ],
        },
      ];
    },
  },
  {
    id: 'shown-out-of-reach',
    severity: 'warning',
    types: ['PresentationHierarchy', SUBJECT_AREA, 'PresentationLevel'],
    dependsOn: {},
    find: ({ id, type, links }, { model, nameOf }) =>
      links.flatMap(({ property, targets: [shown = ''] }) => {
        if (!['@logicalDimensionRef', '@defaultFactColumnRef', 'RefDisplayColumns'].includes(property)) return [];
        const [own, other] = [id, shown].map((each) => businessModelOf(model, each));
        if (!own || !other || own === other) return [];
        return {
          message: `Its ${propertyLabel(type, property)} names ${nameOf(shown)}, which is in another business model.`,
          mend: "Choose one of the subject area's business model.",
          related: [shown],
          causes: [
            { id, key: property.startsWith('@') ? property : `${property}:${shown}` },
            ...parentCauses(model, id, shown),
          ],
        };
      }),
  },
  {
    id: 'table-in-two-folders',
    severity: 'warning',
    types: ['PresentationTable'],
    dependsOn: { properties: ['RefContentFolders'] },
    find: ({ id }, { model }) => {
      const folders = model.usesOf(id, 'PresentationTable').filter(({ link }) => link.property === 'RefContentFolders');
      const ids = folders.map(({ user }) => user.id);
      return when(ids.length > 1, 'It is a child of more than one table.', 'Keep it under one of them.', ids);
    },
  },
  {
    id: 'level-shows-nothing',
    severity: 'warning',
    types: ['PresentationLevel'],
    dependsOn: { lists: ['RefDisplayColumns'], types: ['PresentationColumn'] },
    find: (level, { model }) => {
      const logical = model.outline(targetsOf(level, '@logicalLevelRef')[0] ?? '');
      return when(
        logical !== undefined && !isSet(logical, '@isGTA') && targetsOf(level, 'RefDisplayColumns').length === 0,
        'It has no display column, and is no grand total.',
        'Give it a display column, or delete it.',
      );
    },
  },
  {
    id: 'allowed-and-denied',
    severity: 'warning',
    types: ['ObjectPrivilege'],
    mutual: true,
    dependsOn: { properties: ['RefObjects', '@type'] },
    find: (permission, { model, nameOf }) => {
      const [owner] = targetsOf(permission, '@privilegePackageRef');
      if (owner === undefined) return [];
      const others = model
        .usesOf(owner, 'ObjectPrivilege')
        .filter(({ user }) => isDenial(user) !== isDenial(permission));
      const concerned = new Set(targetsOf(permission, 'RefObjects'));
      return others.flatMap(({ user }) =>
        targetsOf(user, 'RefObjects')
          .filter((id) => concerned.has(id))
          .map((id) => ({
            message: `${nameOf(id)} has this permission and also ${nameOf(user.id)}.`,
            mend: 'Set its permission again.',
            related: [user.id, id],
          })),
      );
    },
  },
  {
    id: 'shared-init-pool',
    code: '39062',
    severity: 'warning',
    types: ['InitBlock'],
    find: (block, { model, nameOf }) => {
      const pool = model.outline(targetsOf(block, '@connectionPoolRef')[0] ?? '');
      // Queries use the first pool of a database.
      if (!pool || targetsOf(model.outline(pool.parent ?? ''), 'RefConnectionPools')[0] !== pool.id) return [];
      return [
        {
          message: `It shares ${nameOf(pool.id)} with queries.`,
          mend: 'Give init blocks a connection pool of their own.',
          related: [pool.id],
        },
      ];
    },
  },
];
