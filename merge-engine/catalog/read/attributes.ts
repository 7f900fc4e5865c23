/** The names in the attributes of an item's elements. */
import type { Certainty, WrittenName } from '../name.ts';
import { type Context, enclosing } from './context.ts';
import { namesInProse } from './prose.ts';
import { isDataSet, subjectAreaOf } from './scope.ts';
import { onlyPartIn, partsIn, type Source, written } from './source.ts';
import { namesInSql } from './sql.ts';
import { isBuilt, sessionVariable, variableNamedBy } from './variables.ts';

interface Attribute extends Context {
  source: Source;
}

/** The elements whose query reads from their subject area. On others it is only what the editor last showed. */
const QUERIES = ['criteria', 'kpi'];
/** The levels of a parent-child hierarchy, which no repository lists. Another may have a real level like its top. */
const [MADE_UP_LEVEL, MADE_UP_TOP] = [/^VALUE_HIERARCHY_LEVEL=/, 'Grand Total'];

const READERS = new Map<string, (attribute: Attribute) => WrittenName[]>(
  Object.entries({
    subjectArea,
    promptPrimarySubjectArea: subjectArea,
    hierarchyID: hierarchy,
    tableName: () => [],
    levelID: level,
    dimensionID: (attribute) => (attribute.node.attributes.hierarchyID ? dimension(attribute) : pinned(attribute)),
    mappedToDimensionID: pinned,
    variableName: (attribute) => (attribute.node.attributes.dimensionID ? pinned(attribute) : []),
    connectionPool: pool,
    column: ({ source, scope, tag }) => (tag === 'filterOverride' ? namesInSql(source, scope, 'if found') : []),
    variableFormula: requestVariable,
    sql: ({ source, scope }) => namesInSql(source, scope, 'if found'),
    default: defaultValue,
  } satisfies Record<string, (attribute: Attribute) => WrittenName[]>),
);

export function namesInAttribute(name: string, source: Source, context: Context): WrittenName[] {
  const read = READERS.get(name);
  if (read) return source.text.trim() === '' ? [] : read({ ...context, source }).map(unlessBuilt);
  return /formula$/i.test(name) ? namesInSql(source, context.scope) : namesInProse(source.text, context.scope);
}

function unlessBuilt(name: WrittenName): WrittenName {
  const built = [...name.within, ...name.parts].find(isBuilt);
  if (!built) return name;
  return { role: 'presentation variable', certainty: 'possible', within: [], parts: [built.replace(/}.*/s, '}')] };
}

function subjectArea({ source, tag }: Attribute): WrittenName[] {
  const part = onlyPartIn(source.text, 'word');
  if (isDataSet(part.text)) return [{ role: 'data set', certainty: 'possible', within: [], parts: [part.text] }];
  const certainty = QUERIES.includes(tag) ? 'certain' : 'possible';
  return [{ role: 'subject area', certainty, within: [], ...written(source, [part]) }];
}

/** How certain a name can be, which takes its first parts from these. */
function within(path: (string | null)[], certainty: Certainty): Pick<WrittenName, 'within' | 'certainty'> {
  return { within: path, certainty: path.includes(null) ? 'possible' : certainty };
}

function hierarchy({ source, scope, node }: Attribute): WrittenName[] {
  const text = node.attributes.tableName ?? '';
  const tableSource = { text, value: { ...source.value, attribute: 'tableName' }, offset: 0 };
  const table = written(tableSource, text.includes('"') || !text ? partsIn(text) : [onlyPartIn(text, 'word')]);
  const own = written(source, [onlyPartIn(source.text, 'plain')]);
  const [parts, places] = [table.parts.concat(own.parts), table.places.concat(own.places)];
  return [{ role: 'hierarchy', ...within(parts.length > 2 ? [] : [subjectAreaOf(scope)], 'certain'), parts, places }];
}

/** A selection step asks for its level. A view only remembers levels, and a column lists those that it last saw. */
function level(attribute: Attribute): WrittenName[] {
  const { source, scope, hierarchy: path = [subjectAreaOf(scope), null, null] } = attribute;
  if (MADE_UP_LEVEL.test(source.text)) return [];
  const isAskedFor = enclosing(attribute, 'stepMembers') !== undefined && source.text !== MADE_UP_TOP;
  const name = written(source, [onlyPartIn(source.text, 'plain')]);
  return [{ role: 'level', ...within(path, isAskedFor ? 'certain' : 'if found'), ...name }];
}

/** A hierarchical column also holds the name of its logical dimension. Whether it needs that is not known. */
function dimension({ source, scope }: Attribute): WrittenName[] {
  const name = written(source, [onlyPartIn(source.text, 'plain')]);
  return [{ role: 'dimension', certainty: 'possible', within: [subjectAreaOf(scope)], ...name }];
}

/** The column of a KPI or a scorecard. A hierarchy is written without quotes, spaces and all. */
function pinned({ source, scope }: Attribute): WrittenName[] {
  const parts = partsIn(source.text);
  const last = parts.at(-1);
  if (!last || parts.length < 2) return [];
  if (last.form === 'word') last.form = 'plain';
  const above = within(parts.length > 2 ? [] : [subjectAreaOf(scope)], 'if found');
  return [{ role: 'column', ...above, ...written(source, parts) }];
}

function pool({ source }: Attribute): WrittenName[] {
  const parts = source.text.includes('"') ? partsIn(source.text) : [onlyPartIn(source.text, 'plain')];
  return [{ role: 'pool', certainty: 'certain', within: [], ...written(source, parts) }];
}

/** A prompt can set a session variable for its requests. */
function requestVariable({ source, node }: Attribute): WrittenName[] {
  if (!/^(server|request)Variable$/.test(node.attributes.type ?? '')) return [];
  return partsIn(source.text)
    .slice(-1)
    .map((part) => sessionVariable(source, { ...part, form: 'plain' }, 'possible'));
}

/** A prompt of release 10g says in an attribute where its default comes from. */
function defaultValue({ source, scope, node: { attributes } }: Attribute): WrittenName[] {
  if (attributes.defaultOn === 'serverVariable') return variableNamedBy(source, 'if found', 'plain');
  return /^sql/.test(attributes.defaultOn ?? '')
    ? namesInSql(source, scope, 'if found')
    : namesInProse(source.text, scope);
}
