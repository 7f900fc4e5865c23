import { LOGICAL_JOINS } from '../../format/logical.ts';
import { PHYSICAL_JOINS, TABLES } from '../../format/physical.ts';
import { ROLE, USER } from '../../format/security.ts';
import { typeRule } from '../../format/table.ts';
import type { Model } from '../../model/model.ts';
import type { Outline } from '../../model/outline.ts';
import { accessTo } from './access.ts';
import type { Aspect } from './aspect.ts';
import { joinAspects } from './joins.ts';
import { dimensionAspects, logicalTableAspects, sourceAspects } from './logical.ts';
import { logicalColumnAspects } from './logical-column.ts';
import { physicalColumnAspects, physicalTableAspects } from './physical.ts';
import {
  folderAspects,
  presentationColumnAspects,
  presentationLevelAspects,
  subjectAreaAspects,
} from './presentation.ts';
import { principalAspects } from './principal.ts';

const DESCRIBERS: [types: string[], describe: (model: Model, object: Outline) => Aspect[]][] = [
  [TABLES, physicalTableAspects],
  [['PhysicalColumn', 'CubeColumn', 'AWColumn'], physicalColumnAspects],
  [[...PHYSICAL_JOINS, ...LOGICAL_JOINS], joinAspects],
  [['LogicalTable'], logicalTableAspects],
  [['LogicalColumn'], logicalColumnAspects],
  [['LogicalTableSource'], sourceAspects],
  [['Dimension'], dimensionAspects],
  [['PresentationCatalog'], subjectAreaAspects],
  [['PresentationTable'], folderAspects('columns')],
  [['PresentationHierarchy'], folderAspects('levels')],
  [['PresentationColumn'], presentationColumnAspects],
  [['PresentationLevel'], presentationLevelAspects],
  [[ROLE, USER], principalAspects],
];

/** The aspects that describe an object, gathered from all the files that have a part in it. */
export function aspectsOf(model: Model, id: string): Aspect[] {
  const object = model.outline(id);
  if (!object) return [];
  const own = DESCRIBERS.find(([types]) => types.includes(object.type))?.[1](model, object) ?? [];
  const { isSecured, layer } = typeRule(object.type);
  const access = isSecured ? [accessTo(model, id)] : [];
  // Access is the first question about a presentation object, so it comes before the long lists.
  const all = own.toSpliced(layer === 'presentation' ? 1 : own.length, 0, ...access);
  return all.filter(({ rows }) => rows.length > 0);
}
