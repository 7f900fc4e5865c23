import { Formulas } from '../../check/formulas.ts';
import { isDefined, unique } from '../../collections.ts';
import { DERIVED, MAPPING } from '../../format/logical.ts';
import { aggregationRulesOf, levelsOf, mappingsOf } from '../../model/meaning/columns.ts';
import { type Model, withAncestors } from '../../model/model.ts';
import { isSet, type Outline, targetsOf, type Use } from '../../model/outline.ts';
import {
  type Aspect,
  type Cell,
  type Content,
  cell,
  type DefinitionRow,
  definition,
  joinCells,
  sortedAspect,
} from './aspect.ts';
import { breadcrumbOf, formulaIn, nameOf, namesIn } from './cells.ts';
import { dataTypeOf } from './physical.ts';

export function logicalColumnAspects(model: Model, column: Outline): Aspect[] {
  const shown = model
    .usesOf(column.id, 'PresentationTable')
    .flatMap(({ user, link }) => (link.property === '@logicalColumnRef' ? [[breadcrumbOf(model, user.id)]] : []));
  return [
    definition(logicalColumnRows(model, column)),
    sourcesOf(model, column),
    sortedAspect('uses', 'Shown as', ['Presentation column'], shown),
  ];
}

export function logicalColumnRows(model: Model, column: Outline): DefinitionRow[] {
  const { id, parent } = column;
  const levels = levelsOf(model, id);
  const kind = kindOf(model, column);
  return [
    ['Kind', kind],
    ['Type', typeOf(model, column, new Formulas(model))],
    ['Formula', formulaIn(model, id, 'Expr', parent)],
    ...aggregationOf(model, column),
    ...levels.map(
      (level): DefinitionRow => [cell('Level in ', nameOf(model, level.parent ?? '')), nameOf(model, level.id)],
    ),
    ['Levels', kind === 'measure' && levels.length === 0 ? 'none, so it follows the query' : undefined],
    ['Sorted by', namesIn(model, column, '@customSortOrderRef')],
    ['Descriptor ID', namesIn(model, column, '@descriptorIDRef')],
  ];
}

export function sourcesOf(model: Model, column: Outline): Aspect {
  const rows = mappingsOf(model, column.id).map((use) => {
    const columns = use.link.targets.slice(1).filter((id) => model.outline(id)?.file === undefined);
    const databases = unique(columns.map((id) => withAncestors(model, id).at(-1)?.id)).filter(isDefined);
    return [sourceName(model, use.user), mappingOf(model, use), joinCells(databases.map((id) => nameOf(model, id)))];
  });
  return sortedAspect('sources', 'Sources', ['Source', 'Mapped to', 'Database'], rows);
}

export function sourceName(model: Model, source: Outline): Cell {
  return cell(nameOf(model, source.id), isSet(source, '@isActive') ? '' : ' (disabled)');
}

export function mappingOf(model: Model, { user, link }: Use): Content {
  const isEmpty = link.targets.length < 2 && !link.formulas;
  return isEmpty ? 'nothing' : formulaIn(model, user.id, `${MAPPING}:${link.targets[0]}`);
}

export function kindOf(model: Model, column: Outline): 'measure' | 'derived' | 'attribute' {
  if (aggregationRulesOf(model, column.id).length > 0) return 'measure';
  return isSet(column, DERIVED) ? 'derived' : 'attribute';
}

/** A logical column's data type. The files hold none, so it is derived from its formulas and physical columns. */
export function typeOf(model: Model, column: Outline, formulas: Formulas): string {
  const mappings = mappingsOf(model, column.id);
  const bare = mappings.flatMap(({ link }) => (link.formulas ? [] : link.targets.slice(1)));
  const stored = unique(bare.map((id) => dataTypeOf(model, id)).filter(isDefined)).join(', ');
  const type = formulas.typeOf(column.id);
  if (kindOf(model, column) === 'attribute' && stored && bare.length === mappings.length) return stored;
  return [type, stored && `from ${stored}`].filter(Boolean).join(', ');
}

export function aggregationOf(model: Model, column: Outline): [label: Cell, formula: Cell][] {
  const rules = aggregationRulesOf(model, column.id);
  const isByDimension = rules.some((rule) => targetsOf(rule, '@basedOnDimensionRef').length > 0);
  return rules.map((rule) => {
    const [dimension, source] = ['@basedOnDimensionRef', '@logicalTableSourceRef'].map((property) =>
      namesIn(model, rule, property),
    );
    const scope: Content[] = dimension?.text
      ? [' over ', dimension]
      : source?.text
        ? [' in ', source]
        : [isByDimension ? ' over other dimensions' : ''];
    return [cell('Aggregation', ...scope), formulaIn(model, rule.id, 'Expr', column.parent)];
  });
}
