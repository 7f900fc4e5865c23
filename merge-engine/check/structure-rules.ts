/** Rules that hold for every type of object. */
import { unique } from '../collections.ts';
import { MAPPING } from '../format/logical.ts';
import { hasGeneratedName, propertyLabel, propertyRule, typeRule } from '../format/table.ts';
import { claimsOf } from '../model/meaning/claims.ts';
import { targetsOf } from '../model/outline.ts';
import { circleThrough } from './circles.ts';
import type { CheckRule } from './rule.ts';
import { columnsMappedBy } from './sources.ts';

export const STRUCTURE_RULES: CheckRule[] = [
  {
    id: 'dangling-reference',
    severity: 'error',
    find: ({ type, links }, { model }) =>
      links.flatMap(({ property, targets }) =>
        targets
          .filter((target) => !model.outline(target))
          .map((target) => ({
            message: `Its ${propertyLabel(type, property)} refers to an object that is not there.`,
            mend: 'Bring the object back, or take the reference out.',
            related: [target],
          })),
      ),
  },
  {
    id: 'duplicate',
    severity: 'error',
    mutual: true,
    find: (outline, { model, claims, nameOf }) =>
      claimsOf(outline, model).flatMap((claim) =>
        claims
          .claimants(claim, outline.type)
          .filter(({ id }) => id !== outline.id)
          .map(({ id }) => ({
            message:
              claim.name === undefined
                ? `There is a second one for the same ${claim.rule.by === 'ends' ? 'pair of tables' : 'purpose'}.`
                : `The name "${claim.name}" is also the name or an alias of ${nameOf(id)}.`,
            mend: claim.name === undefined ? 'Delete one of the two.' : 'Rename one of the two, or delete the alias.',
            related: [id],
          })),
      ),
  },
  {
    id: 'circle',
    severity: 'error',
    mutual: true,
    find: ({ id }, { model, nameOf }) => {
      const circle = circleThrough(model, id);
      if (!circle) return [];
      const message = `It depends on itself: ${[...circle, id].map(nameOf).join(' → ')}.`;
      return [{ message, mend: 'Take one of these references out.', related: circle.slice(1) }];
    },
  },
  {
    id: 'padded-name',
    code: '38126',
    severity: 'error',
    // A physical name is the data source's to choose.
    find: ({ type, name }) =>
      name === name.trim() || hasGeneratedName(type) || typeRule(type).layer === 'physical'
        ? []
        : [{ message: 'Its name starts or ends with a space.', mend: 'Rename it without the space.' }],
  },
  {
    id: 'listed-elsewhere',
    severity: 'warning',
    find: ({ id, type, links }, { model, nameOf }) =>
      links.flatMap(({ property, targets: [member = ''] }) => {
        const back = propertyRule(type, property).mirrors;
        const listed = back === undefined ? undefined : model.outline(member);
        if (!back || !listed || targetsOf(listed, back)[0] === id) return [];
        return {
          message: `It lists ${nameOf(member)}, which belongs elsewhere.`,
          mend: 'Take it off the list.',
          related: [member],
        };
      }),
  },
  {
    id: 'foreign-column',
    severity: 'error',
    types: ['LogicalTableSource', 'LogicalKey', 'LogicalForeignKey', 'PhysicalKey', 'PhysicalForeignKey'],
    dependsOn: {
      properties: [MAPPING, 'RefColumns', '#owner', '@logicalTableRef'],
      types: ['LogicalKey', 'PhysicalKey', 'PhysicalForeignKey'],
    },
    find: (outline, { model, nameOf }) => {
      if (model.outline(outline.parent ?? '')?.type === 'LogicalLevel') return [];
      return unique([...columnsMappedBy(outline), ...targetsOf(outline, 'RefColumns')])
        .filter((column) => (model.outline(column)?.parent ?? outline.parent) !== outline.parent)
        .map((column) => ({
          message: `It names ${nameOf(column)}, a column of another table.`,
          mend: 'Take the column out.',
          related: [column],
        }));
    },
  },
];
