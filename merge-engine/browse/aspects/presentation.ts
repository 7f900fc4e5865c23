import { shownBy, targetsThrough } from '../../access/grants.ts';
import type { Model } from '../../model/model.ts';
import { type Outline, targetsOf } from '../../model/outline.ts';
import { type Aspect, aspect, type Cell, type DefinitionRow, definition, joinCells } from './aspect.ts';
import { breadcrumbOf, formulaIn, nameOf, namesIn } from './cells.ts';
import { logicalColumnRows, sourcesOf } from './logical-column.ts';

/** Describes a presentation column, mostly by the logical column that it shows. */
export function presentationColumnAspects(model: Model, column: Outline): Aspect[] {
  const logical = model.outline(shownBy(column) ?? '');
  return [
    definition([...presentationRows(model, column), ...(logical ? logicalColumnRows(model, logical) : [])]),
    ...(logical ? [sourcesOf(model, logical)] : []),
  ];
}

/** Makes the describer of a presentation table with its columns, or of a hierarchy with its levels. */
export function folderAspects(topic: 'columns' | 'levels') {
  return (model: Model, folder: Outline): Aspect[] => [
    definition([
      ...presentationRows(model, folder),
      ['Hierarchies', namesIn(model, folder, 'RefHierarchies')],
      ['Child tables', namesIn(model, folder, 'RefContentFolders')],
    ]),
    aspect(
      topic,
      topic === 'columns' ? 'Columns' : 'Levels',
      ['Name', 'Shows'],
      model.nestedIn(folder.id).map((child) => [nameOf(model, child.id), shownBreadcrumbs(model, child)]),
    ),
  ];
}

export function presentationLevelAspects(model: Model, level: Outline): Aspect[] {
  return [definition([...presentationRows(model, level), ['Displays', namesIn(model, level, 'RefDisplayColumns')]])];
}

export function subjectAreaAspects(model: Model, area: Outline): Aspect[] {
  const tables = targetsOf(area, 'RefTables').map((id) => [nameOf(model, id), String(model.nestedIn(id).length)]);
  return [
    definition([
      ['Business model', namesIn(model, area, '@subjectAreaRef')],
      ['Implicit fact column', namesIn(model, area, '@defaultFactColumnRef', breadcrumbOf)],
      ...presentationRows(model, area),
    ]),
    aspect('contents', 'Tables', ['Name', 'Columns'], tables),
  ];
}

function presentationRows(model: Model, shown: Outline): DefinitionRow[] {
  return [
    ['Shows', shownBreadcrumbs(model, shown)],
    ['Also answers to', shown.aliases?.join(', ')],
    ['Hidden if', formulaIn(model, shown.id, 'VisibilityFilter')],
  ];
}

function shownBreadcrumbs(model: Model, shown: Outline): Cell {
  return joinCells(targetsThrough(shown, 'shows').map((id) => breadcrumbOf(model, id)));
}
