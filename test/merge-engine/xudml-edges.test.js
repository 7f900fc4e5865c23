import { describe, expect, test } from 'vitest';
import { compare, findObject, fromXudml, patchBetween, toXudml } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { retyped, textAround } from '../support/retyped.js';
import { sample } from '../support/sample.js';
import { Checkout } from './checkouts.js';
import { planOf, withPatch, xudmlOf } from './xudml.js';

const planned = (body, base = sample) => planOf(base, xudmlOf(body));
const patched = (body) => withPatch(sample, xudmlOf(body));
const applied = (base, { xudml }) => withPatch(base, xudml);

describe("a subset's patch, applied to the whole", () => {
  const patchOf = (change) => {
    const { original, folder } = Checkout.of(sample, 'Orders').edit(change);
    return patchBetween(original, folder, { isSubset: true });
  };

  test.each(
    Object.entries({
      'describes a subject area': (edit) => edit.describe('PresentationCatalog:Company Overview', 'For the board'),
      'describes a role': (edit) => edit.describe('Group:Regional Managers', 'By region'),
      'renames a measure': (edit) => edit.rename('Fact - Orders.Revenue', 'Turnover'),
      'deletes a presentation column': (edit) => edit.delete('Order Measures.Margin'),
    }),
  )('does no more than its edit where it %s', (_, change) => {
    expect(compare(edited(sample, change), applied(sample, patchOf(change)))).toEqual([]);
  });

  test('is refused where it would replace a list of row filters', () => {
    const { original } = Checkout.of(sample, 'Orders');
    const { id } = original
      .ofType('PrivilegePackage')
      .find(({ links }) => links.some(({ property }) => property === 'FilterMapping'));
    const ours = retyped(original, id, /(<FilterMapping [^>]*status=")\w+/, '$1disable');
    expect(() => patchBetween(original, ours, { isSubset: true })).toThrow('outside this checkout');
  });
});

describe('a connection pool', () => {
  const setting = (values, base = sample) => edited(base, (edit) => edit.set('Warehouse Pool', values));

  test("keeps the target's data source when a patch changes something else", () => {
    const production = setting({ dataSource: 'production', user: 'live' });
    const patch = patchBetween(sample, setting({ maxConn: 61 }));
    expect(patch.warnings).toEqual([]);
    expect(compare(setting({ maxConn: 61 }, production), applied(production, patch))).toEqual([]);
  });

  test('that is pointed elsewhere is named when the patch is written and when it is applied', () => {
    const { xudml, warnings } = patchBetween(sample, setting({ dataSource: 'laptop' }));
    const told = [
      { object: { name: '"Warehouse"."Warehouse Pool"' }, message: expect.stringContaining('data source') },
    ];
    expect(warnings).toMatchObject(told);
    expect(planOf(sample, xudml).findings).toMatchObject(told);
  });

  test('that is pointed elsewhere through a variable is named', () => {
    const base = edited(setting({ dataSource: 'VALUEOF(DSN)' }), (edit) => edit.addVariable('DSN', "'production'"));
    const { findings } = planned(`<DECLARE><Variable name="DSN"><Expr>'laptop'</Expr></Variable></DECLARE>`, base);
    expect(findings).toMatchObject([{ object: { name: '"DSN"' }, message: expect.stringContaining('Warehouse Pool') }]);
  });

  test('that becomes the first is named', () => {
    const { findings } = planned(`<FINEGRAINED><Database name="Warehouse"><ConnectionPools>
      <RefConnectionPool qualifiedName="‹Warehouse›.‹Init Pool›"/></ConnectionPools></Database></FINEGRAINED>`);
    expect(findings.map(({ message }) => message).join()).toContain('"Init Pool" its first connection pool');
  });
});

describe("a patch in the forms of Oracle's reference and of scripts", () => {
  test('deletes what DeleteObjects refers to, and a business model with its joins', () => {
    const areas = sample.ofType('PresentationCatalog').map(({ id }) => `<RefObject uid="${id.slice(1)}"/>`);
    const deleting = (body) => patched(`<DELETE><DeleteObjects>${body}</DeleteObjects></DELETE>`);
    const result = deleting(`${areas.join('')}<RefBusinessModel qualifiedName="‹Sales›"/>`);
    expect([...result.ofType('BusinessModel'), ...result.ofType('LogicalComplexJoin')]).toEqual([]);
    expect(() => deleting('<RefVariable qualifiedName="‹NEVER›"/>')).toThrow('"NEVER" is neither');
  });

  test.each(['PersistConnPool', 'PersistConnectionPool'])('gives %s, and passes over empty Removed lists', (tag) => {
    const amending = (body) => patched(`<FINEGRAINED><Database name="Warehouse">${body}</Database></FINEGRAINED>`);
    const pool = '<RefConnectionPool qualifiedName="‹Warehouse›.‹Init Pool›"/>';
    expect(textAround(amending(`<${tag}>${pool}</${tag}><RemovedDisplayFolders/>`), 'Database:Warehouse')).toContain(
      'persistConnectionPoolRef',
    );
    expect(() => amending(`<RemovedPools>${pool}</RemovedPools>`)).toThrow('only while it is empty');
  });

  test("orders the levels of an analytic workspace's hierarchy", () => {
    const above = '‹Warehouse›..‹DW›.‹Place›';
    const levels = ['Land', 'Town'].map((name) => `<RefAWLevel qualifiedName="${above}.‹Geo›.‹${name}›"/>`);
    const result = patched(`<DECLARE><AWDimension name="Place" parentName="‹Warehouse›..‹DW›"/>
      <AWHierarchy name="Geo" parentName="${above}" extName="G"><Levels>${levels.join('')}</Levels></AWHierarchy>
      ${['Town', 'Land'].map((name) => `<AWLevel name="${name}" parentName="${above}.‹Geo›" extName="L"/>`).join('')}</DECLARE>`);
    expect(textAround(result, 'AWHierarchy:Geo')).toMatch(/"Land".*"Town"/s);
  });

  test.each([
    '<InitString>SELECT 1 FROM DUAL</InitString>',
    '<DBMap><Item name="DefaultMulDB"><Value>SELECT 1 FROM DUAL</Value></Item></DBMap>',
  ])("changes both copies of an init block's query with %s", (query) => {
    const result = patched(`<FINEGRAINED><InitBlock name="Current Period">${query}</InitBlock></FINEGRAINED>`);
    expect(textAround(result, 'InitBlock:Current Period').match(/SELECT 1 FROM DUAL/g)).toHaveLength(2);
  });
});

describe('the trip to XUDML and back', () => {
  test('tells a level from a column of its name in readable formulas', () => {
    const original = edited(sample, (edit) => edit.rename('Dimension:Calendar', 'Dim - Date'));
    const readable = Buffer.from(toXudml(original))
      .toString()
      .replace(/<ExprText>.*?<\/ExprText>\s*(<Objects>.*?<\/Objects>)?/gs, '');
    expect(compare(original, fromXudml(Buffer.from(readable), 'all.xml'))).toEqual([]);
  });

  test.each([
    ['one variable', /<RefVariable [^>]*>\s*/],
    ['all its variables', /<RefVariables>.*<\/RefVariables>\s*/s],
  ])('keeps an init block that does not list %s', (_, entries) => {
    const original = retyped(sample, 'InitBlock:User Territory', entries, '');
    expect(compare(original, fromXudml(toXudml(original), 'all.xml'))).toEqual([]);
  });

  test('replaces an object without an id by a namesake that has one, and the other way round', () => {
    const withoutIds = retyped(sample, 'Fact - Orders.Cost', /(<(MeasureDefn|AggrRule) mdsid=")[^"]*/g, '$1mError');
    expect(compare(sample, applied(withoutIds, patchBetween(withoutIds, sample)))).toEqual([]);
    expect(compare(withoutIds, applied(sample, patchBetween(sample, withoutIds)))).toEqual([]);
  });

  test('takes no path from a note that leads out of the repository', () => {
    const result = patched('<DECLARE><!-- mError at Group/../../x.xml#mError --><Group name="Odd"/></DECLARE>');
    expect(findObject(result, 'Odd').file).toMatch(/^Group\/[\w-]+\.xml$/);
  });
});

test.each([
  ['export.bar', 'PK\x03\x04', 'a BAR archive'],
  ['model.zip', 'PK\x03\x04', 'an archive'],
  ['sales.rpd', '\x02\x01', 'a binary repository'],
  ['warehouse.txt', 'DECLARE DATABASE "W" AS "W";', 'a script in UDML'],
  ['Sales.json', '{"businessModel": {}}', 'a semantic model in SMML'],
])('%s is refused as what it is', (name, content, what) => {
  expect(() => fromXudml(Buffer.from(content), name)).toThrow(`${name} is ${what}`);
});
