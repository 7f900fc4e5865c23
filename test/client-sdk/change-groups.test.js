import { join } from 'node:path';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test, vi } from 'vitest';
import { changeList, changeReport } from '../../client-sdk/text/changes.ts';
import { lineageText } from '../../client-sdk/text/lineage.ts';
import { AnnotationsContext, ChangeGroupList } from '../../client-sdk/web/parts/changes/change-groups.tsx';
import { changesIn, groupChanges } from '../../merge-engine/basics.ts';
import { compare, lineageOf } from '../../merge-engine/index.ts';
import { bigShop } from '../support/big-shop.js';
import { edited } from '../support/edits.js';
import { Team } from '../support/team.js';

// The page's modules read its document as they load.
vi.hoisted(() => vi.stubGlobal('document', { baseURI: 'http://localhost/', documentElement: { dataset: {} } }));
vi.unstubAllGlobals();

const columns = (count) => Array.from({ length: count }, (_, number) => `C${number}`);
const before = edited(bigShop, (edit) => edit.addPhysicalTable('DW', 'WIDE', columns(60)));
const changesOf = (change) => compare(before, edited(before, change));
const ids = (changes) => changes.map(({ object }) => object.id).sort();

const mixed = changesOf((edit) => {
  edit.set('PhysicalTable:ITEMS', { x: 5, y: 7 });
  edit.describe('LogicalTable:Item', 'What is sold');
  edit.addPhysicalTable('DW', 'ORDERS', columns(40));
  edit.rename('PresentationTable:Dates', 'Calendar');
  edit.delete('PhysicalTable:STOCK');
  edit.permit('Interns', 'Figures.Tax', 'read');
  edit.aggregate('LogicalColumn:Revenue', 'AVG');
});

test('what alters answers or access comes first, and moves on a diagram last', () => {
  expect(groupChanges(mixed).map(({ category }) => category)).toEqual([
    'answers',
    'access',
    'deletions',
    'names',
    'additions',
    'other',
    'diagram',
  ]);
});

test.each([{}, { layer: 'physical' }, { kind: 'added' }, { search: 'orders c1' }])(
  'each change that passes %j is in exactly one group',
  (filter) => {
    const words = filter.search?.split(' ') ?? [];
    const wanted = mixed.filter(
      ({ layer, kind, object }) =>
        layer === (filter.layer ?? layer) &&
        kind === (filter.kind ?? kind) &&
        words.every((word) => object.name.toLowerCase().includes(word)),
    );
    expect(wanted.length).toBeGreaterThan(10);
    expect(ids(groupChanges(mixed, filter).flatMap(({ groups }) => groups.flatMap(changesIn)))).toEqual(ids(wanted));
  },
);

test('a new or deleted container is one line, until it is unfolded', () => {
  expect(changeList(mixed)).toMatch(/deleted .*"STOCK", 3 columns\n.*added .*"ORDERS", 40 columns\n/s);
  expect(changeList(mixed)).not.toContain('"C39"');
  expect(changeList(mixed, { unfold: true, most: 3 }).split('\n')).toHaveLength(mixed.length);
});

test('a permission names its objects when it comes, changes or goes', () => {
  const denied = edited(before, (edit) => [edit.addRole('Guests'), edit.permit('Guests', 'Figures.Tax', 'none')]);
  const wider = edited(denied, (edit) => edit.permit('Guests', 'PresentationTable:Dates', 'none'));
  const [permission, tax] = ['Permission "Guests" / none', '"Reports"."Figures"."Tax"'];
  expect(changeList(compare(before, denied))).toContain(`added    ${permission}, on ${tax}`);
  expect(changeList(compare(denied, wider))).toContain(`changed  ${permission}: objects ("Reports"."Dates")`);
  expect(changeList(compare(denied, before), { unfold: true })).toContain(`deleted  ${permission}, on ${tax}`);
  expect(changeReport(compare(denied, before))).toContain(`- objects:  ${tax}`);
});

test('the same edit to many is one line with its values, and the odd one is left standing', () => {
  const report = changeReport(
    changesOf((edit) => columns(60).map((name) => edit.set(`WIDE.${name}`, { precision: name === 'C33' ? 9 : 99 }))),
  );
  expect(report).toMatch(/^60 changed objects: physical 60\n/);
  expect(report).toMatch(/"C33"\n.*→ 9\n.*59 physical columns in .*"WIDE": .*\n.*→ 99\n.*and 56 more/s);
});

test('one new value is one line whatever it replaced, and many new values are a few lines', () => {
  const precisions = (of) => (edit) => columns(60).map((name, at) => edit.set(`WIDE.${name}`, { precision: of(at) }));
  const varied = edited(
    before,
    precisions((at) => 100 + (at % 12)),
  );
  expect(
    changeReport(
      compare(
        varied,
        edited(
          varied,
          precisions(() => 7),
        ),
      ),
    ),
  ).toMatch(/60 physical columns .*\n.*precision: \(12 different values\) → 7\n/);
  expect(
    changeList(compare(before, varied))
      .match(/\d+(?= physical columns)/g)
      .sort(),
  ).toEqual(['40', '5', '5', '5', '5']);
});

test('on the page, a pinned object shows through every group, with what is drawn beneath it', () => {
  const changes = changesOf((edit) => columns(12).map((name) => edit.addPhysicalTable('DW', name, columns(30))));
  const { object } = changes.find((change) => change.object.name.endsWith('"C9"."C8"'));
  const list = createElement(ChangeGroupList, {
    groups: groupChanges(changes)[0].groups,
    between: { master: 'main' },
    first: 0,
  });
  const beneath = (change) => change.object.id === object.id && 'A comment';
  const drawn = (...pinned) =>
    renderToStaticMarkup(createElement(AnnotationsContext, { value: { beneath, pinned: new Set(pinned) } }, list));
  expect(drawn()).not.toContain('<article');
  expect(drawn(object.id).match(/Details of [^"]+|A comment/g)).toEqual([
    'Details of 12 physical tables',
    'Details of C9',
    'Details of C8',
    'A comment',
  ]);
});

test('a long lineage is counted by layer and table, until it is unfolded', () => {
  const model = edited(bigShop, (edit) =>
    columns(45).map((name) => edit.addLogicalColumn('LogicalTable:Sales', name, '2 * [LogicalColumn:Revenue]')),
  );
  const lineage = lineageOf(model, model.named('Revenue').find(({ type }) => type === 'LogicalColumn').id);
  expect(lineageText(lineage, {})).toMatch(
    /Comes from\n.*"AMOUNT" .*logical: \d+ objects\n +Logical table "Shop"."Sales": 4\d columns.*presentation: .*--unfold/s,
  );
  expect(lineageText(lineage, { unfold: true }).match(/"C\d+" +\(formula\)/g)).toHaveLength(45);
});

test('the commands group alike, filter in every format, and refuse to filter a patch', async () => {
  const team = await Team.start();
  const change = (edit) => {
    edit.addPhysicalTable('DW', 'IMPORTED', columns(40));
    edit.derive('Fact - Orders.Margin', '[Fact - Orders.Revenue] - [Fact - Orders.Freight]');
  };
  const { folder } = await team.checkOut('admin', change, null);
  const mud = async (...args) => (await team.mud('admin', '-C', folder, ...args)).text;
  const report = (await mud('diff')).trim();
  expect(report).toMatch(/^42 changed objects: .*Can alter answers.*Freight.*"IMPORTED", 40 columns.*--unfold/s);
  expect(await mud('publish', '-m', 'Import')).toMatch(/"Margin": formula\n.*"IMPORTED", 40 columns/);
  expect(await mud('show', 2)).toContain(report);
  expect(await mud('compare', join(import.meta.dirname, '../../fixtures/sample'), folder)).toContain(report);
  expect((await mud('diff', 1, 2, '--unfold')).match(/added +Physical column/g)).toHaveLength(40);
  expect(JSON.parse(await mud('show', 2, '--json')).changes).toHaveLength(42);
  expect(JSON.parse(await mud('show', 2, '--json', '--layer', 'logical')).changes).toHaveLength(1);
  expect(await mud('show', 2, '--search', 'nowhere')).toContain('Of 42 changed objects, none matches.');
  expect(await mud('show', 2, '--search', 'C1', '--format', 'xudml')).toContain('A patch cannot be filtered');
});
