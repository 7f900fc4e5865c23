import { shownBy, targetsThrough } from '../../access/grants.ts';
import type { Model } from '../../model/model.ts';
import { type Outline, targetsOf } from '../../model/outline.ts';
import { type Aspect, aspect, type Cell, definition, listed, type Statement } from './aspect.ts';
import { sourcesOf, statementsOn } from './logical-column.ts';
import { formulaIn, nameOf, namesIn, trailOf } from './wording.ts';

/** A presentation column is what its logical column is. */
export function presentationColumnAspects(model: Model, column: Outline): Aspect[] {
  const logical = model.outline(shownBy(column) ?? '');
  return [
    definition([...statementsOnShown(model, column), ...(logical ? statementsOn(model, logical) : [])]),
    ...(logical ? [sourcesOf(model, logical)] : []),
  ];
}

/** A table with its columns, or a hierarchy with its levels. */
export function folderAspects(topic: 'columns' | 'levels') {
  return (model: Model, folder: Outline): Aspect[] => [
    definition([
      ...statementsOnShown(model, folder),
      ['Hierarchies', namesIn(model, folder, 'RefHierarchies')],
      ['Child tables', namesIn(model, folder, 'RefContentFolders')],
    ]),
    aspect(
      topic,
      topic === 'columns' ? 'Columns' : 'Levels',
      ['Name', 'Shows'],
      model.nestedIn(folder.id).map((child) => [nameOf(model, child.id), trailsShown(model, child)]),
    ),
  ];
}

export function presentationLevelAspects(model: Model, level: Outline): Aspect[] {
  return [definition([...statementsOnShown(model, level), ['Displays', namesIn(model, level, 'RefDisplayColumns')]])];
}

export function subjectAreaAspects(model: Model, area: Outline): Aspect[] {
  const tables = targetsOf(area, 'RefTables').map((id) => [nameOf(model, id), String(model.nestedIn(id).length)]);
  return [
    definition([
      ['Business model', namesIn(model, area, '@subjectAreaRef')],
      ['Implicit fact column', namesIn(model, area, '@defaultFactColumnRef', trailOf)],
      ...statementsOnShown(model, area),
    ]),
    aspect('contents', 'Tables', ['Name', 'Columns'], tables),
  ];
}

function statementsOnShown(model: Model, shown: Outline): Statement[] {
  return [
    ['Shows', trailsShown(model, shown)],
    ['Also answers to', shown.aliases?.join(', ')],
    ['Hidden if', formulaIn(model, shown.id, 'VisibilityFilter')],
  ];
}

function trailsShown(model: Model, shown: Outline): Cell {
  return listed(targetsThrough(shown, 'shows').map((id) => trailOf(model, id)));
}
