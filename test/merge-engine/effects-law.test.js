import { expect, test } from 'vitest';
import { DependencyGraph } from '../../merge-engine/dependencies/graph.ts';
import { effectsOf } from '../../merge-engine/effects/effects.ts';
import { categoryOfProperty } from '../../merge-engine/format/change-categories.ts';
import { affectedColumns, closureOf, Draft, deltasOf, projectsOf } from '../../merge-engine/index.ts';
import { Fact } from '../../merge-engine/model/fact.ts';
import { withFact } from '../../merge-engine/model/object.ts';
import { projectsHolding } from '../../merge-engine/subset/holding.ts';
import { element } from '../../merge-engine/xml/element.ts';
import { Dependence } from '../support/dependence.js';
import { edited } from '../support/edits.js';
import { everyType } from '../support/every-type.js';
import { PROPERTIES } from '../support/schema-properties.js';

const naive = new Dependence(everyType);
const outlines = everyType.outlines();

const LABELS = /^(Description|@(iconIndex|x|y|rowCount|lastUpdated|(has)?[dD]isp(Name|Description)|translationKey))$/;
const TUNING = /^@(maxConn|maxConnDiff|timeout|logLevel|loggingLevel|logStatisticsStatus|fullName|displayName)$/;
const FOR_THE_EYE = /^Ref(Tables|Hierarchies|ContentFolders|DisplayFolders)$/;
/** What has no effect of its own: a list that follows its members, an entry about another object, and a copy. */
const SAID_ELSEWHERE = /^(Ref(TableSources|ConnectionPools|LogicalColumns)|ColumnMapping|AttributeDefn)$/;

/** The harmless list, as the manual gives it. */
function isHarmless(type, property) {
  if ([LABELS, TUNING, FOR_THE_EYE].some((pattern) => pattern.test(property))) return true;
  if (type.startsWith('Presentation')) return /^(@name|@containerRef|@overrideLogicalName|Alias)$/.test(property);
  return property === '@name' && /^Logical|^(BusinessModel|Dimension|MeasureDefn)$|(Key|Join|Rule)$/.test(type);
}

/** Whether a property is about who may see an object, which another part of the effects tells. */
function isAboutAccess(type, property) {
  const isSecured = /^(Presentation.*|LogicalTable|LogicalColumn|BusinessModel|ConnectionPool)$/.test(type);
  return property === 'VisibilityFilter' || (isSecured && /^@isDefault(Readable|ReadWriteable|All)$/.test(property));
}

/** The columns that the effects name after one property of an object has been given a value that it never had. */
function namedAfterEditing({ id, type }, property) {
  const draft = new Draft(everyType);
  const value = property.startsWith('@') ? 'edited' : [element(property, { edited: 'true' })];
  draft.update(id, (object) => withFact(object, new Fact(type, property, value)));
  const { results } = effectsOf(deltasOf([id], everyType, draft), everyType, draft).effects;
  const columns = affectedColumns(results, { from: everyType, to: draft }).flatMap((each) => each.columns);
  return columns.map((column) => column.id).sort();
}

/** The columns that depend on an object. A part of an aggregation counts as its measure. */
function dependingOn({ id, type, parent }) {
  return /^(MeasureDefn|.*AggrRule)$/.test(type) ? dependingOn(everyType.outline(parent)) : naive.columnsOver(id);
}

test('an unknown property of any object names the columns that depend on that object, and no others', () => {
  const reaching = new Set();
  for (const outline of outlines) {
    const expected = dependingOn(outline);
    expect(namedAfterEditing(outline, '@ofALaterRelease'), `${outline.type} ${outline.name}`).toEqual(expected);
    if (expected.length > 0) reaching.add(outline.type);
  }
  expect(reaching.size).toBeGreaterThan(35);
});

test.each([...PROPERTIES])('each property of %s is harmless, or names each column that depends on it', (type, all) => {
  const [object] = outlines
    .filter((outline) => outline.type === type)
    .sort((one, other) => dependingOn(other).length - dependingOn(one).length);
  for (const property of [...all, 'OfALaterRelease'].filter((each) => !SAID_ELSEWHERE.test(each))) {
    // An edit of where a presentation object lies is a move, of which the names that break tell.
    if (property === '@containerRef' && type.startsWith('Presentation')) continue;
    const counts = !isHarmless(type, property) && !isAboutAccess(type, property);
    const named = namedAfterEditing(object, property);
    expect(named, property).toEqual(counts ? dependingOn(object) : []);
    if (named.length > 0) expect(categoryOfProperty(type, property), property).toMatch(/^(answers|access)$/);
  }
});

test('the graph has the same edges, read from either end', () => {
  const graph = new DependencyGraph(everyType);
  const edgesBy = (neighbours) =>
    outlines.flatMap(({ id }) => neighbours(id).map((edge) => JSON.stringify(edge))).sort();
  const upwards = edgesBy((id) => graph.dependentsOf(id));
  expect(edgesBy((id) => graph.dependenciesOf(id))).toEqual(upwards);
  expect(upwards.length).toBeGreaterThan(1000);
});

test('the projects that hold an object are those whose whole subsets have it', () => {
  const master = edited(everyType, (edit) => {
    const add = (name, list, member) => edit.enlist(edit.addObject('Project', name), list, member);
    add('Of a fact', 'RefFactTables', 'LogicalTable:Quotas');
    add('Of an area', 'RefCatalogs', 'PresentationCatalog:Orders');
    add('Of a column', 'RefColumns', 'PresentationColumn:Key Figures.Revenue');
    add('Of a table', 'RefTables', 'PresentationTable:Logistics.Depots');
    add('Of a variable', 'RefVariables', 'Variable:USER_DEPOT');
    add('Of a user', 'RefUsers', 'User:report_service');
  });
  const subsets = projectsOf(master).map((project) => [project.name, closureOf(master, { projects: [project] })]);
  const counts = new Set();
  for (const { id, type, name } of master.outlines()) {
    const expected = subsets.flatMap(([project, subset]) => (subset.has(id) ? project : []));
    const found = projectsHolding(master, [id]).map(({ project }) => project.name);
    expect(found.sort(), `${type} ${name}`).toEqual(expected.sort());
    counts.add(expected.length);
  }
  expect(counts.size).toBeGreaterThan(5);
});
