import { describe, expect, test } from 'vitest';
import { compare, detailsOf, findObject } from '../../merge-engine/index.ts';
import { sample } from '../support/sample.js';
import { library, withPatch, xudmlOf } from './xudml.js';

const patched = (body, base = library) => withPatch(base, xudmlOf(body));
const declare = (body) => `<DECLARE>${body}</DECLARE>`;
const remove = (body) => `<DELETE>${body}</DELETE>`;
const uidOf = (name, repository = library) => findObject(repository, name).id.slice(1);
const propertyIn = (repository, name, wanted) =>
  detailsOf(repository, findObject(repository, name).id).properties.find(({ property }) => property === wanted)?.value;
const linksOf = (repository, name, wanted) =>
  findObject(repository, name)
    .links.filter(({ property }) => property === wanted)
    .flatMap(({ targets }) => targets)
    .map((id) => repository.outline(id).name);

const LOANS = 'parentName="‹Library›.‹Loans›"';
const DAYS = '<RefObject qualifiedName="‹Library›.‹Loans›.‹Days›"/>';
const derived = (content, name = 'New') =>
  `<LogicalColumn name="${name}" ${LOANS} isDerived="true">${content}</LogicalColumn>`;
const formula = (text) => declare(derived(`<Expr>\n  <![CDATA[${text}]]>\n</Expr>`));

describe('a formula in readable text', () => {
  test.each([
    ['"Library" .\n "Loans" . "Days" * 2', ['Days']],
    ['library.loans.days', ['Days']],
    ['valueof ( NQ_SESSION . FREE_DAYS )', ['FREE_DAYS']],
    ['VALUEOF("Terms"."FREE_DAYS")', ['FREE_DAYS']],
    ['VALUEOF(NQ_SESSION.USER)', []],
    ['EXTRACT(YEAR FROM "Library"."Loans"."Days") /* the desk\'s "own" */', ['Days']],
  ])('%j has the operands %j', (text, operands) => {
    expect(linksOf(patched(formula(text)), 'New', 'Expr')).toEqual(operands);
  });

  test.each([
    ['Days * 2', 'Days, which is no qualified name'],
    ['"FREE_DAYS" + VALUEOF("FREE_DAYS")', '"FREE_DAYS", which is no qualified name'],
    ['Library.Loans.Gone', 'Library.Loans.Gone, which is neither'],
    ['VALUEOF(GONE)', 'GONE, which is neither'],
  ])('%j is refused', (text, cause) => {
    expect(() => patched(formula(text))).toThrow(cause);
  });

  test('must say what its placeholders and operands say', () => {
    const both = (text, pattern = '"%1" * 2') =>
      patched(declare(derived(`<Expr>${text}</Expr><ExprText>${pattern}</ExprText><Objects>${DAYS}</Objects>`)));
    expect(propertyIn(both(' Library.Loans.Days*2'), 'New', 'Expr')).toBe('Days * 2');
    expect(() => both('"Library"."Loans"."Days" * 3')).toThrow('says something else');
    expect(() => both('"Library"."Loans"."Days Late" * 2')).toThrow('says something else');
    expect(() => both('', '"%0"')).toThrow('no operand 0');
  });

  test('gets its operands beside an empty ExprText too', () => {
    const result = patched(declare(derived('<Expr>"Library"."Loans"."Days"</Expr><ExprText/>')));
    expect(linksOf(result, 'New', 'Expr')).toEqual(['Days']);
  });
});

describe('which object a declaration means', () => {
  const [one, two] = [derived('<Expr>1</Expr>'), derived('<Expr>2</Expr>')];
  const before = patched(declare(one));

  test('a name that another object once had makes a new object', () => {
    const renamed = patched(
      `<FINEGRAINED><LogicalColumn name="Old" uid="${uidOf('New', before)}"/></FINEGRAINED>`,
      before,
    );
    const result = patched(declare(two), renamed);
    expect(['Old', 'New'].map((name) => propertyIn(result, name, 'Expr'))).toEqual(['1', '2']);
  });

  test('one deleted by uid makes way for a new one of its name', () => {
    const result = patched(declare(two) + remove(`<LogicalColumn uid="${uidOf('New', before)}"/>`), before);
    expect(propertyIn(result, 'New', 'Expr')).toBe('2');
    expect(uidOf('New', result)).not.toBe(uidOf('New', before));
  });

  test('what is both declared and deleted is refused, also below a deleted parent', () => {
    expect(() => patched(declare(two) + remove(`<LogicalColumn name="New" ${LOANS}/>`), before)).toThrow(
      'both declares and deletes',
    );
    const table = patched(declare('<LogicalTable name="Spare" parentName="‹Library›"/>'));
    const body =
      declare('<LogicalColumn name="A" parentName="‹Library›.‹Spare›"/>') +
      remove('<LogicalTable name="Spare" parentName="‹Library›"/>');
    expect(() => patched(body, table)).toThrow('both declares and deletes "Library"."Spare"."A"');
  });

  test('children are found under the new name of their parent, and applying that twice changes nothing more', () => {
    const body = declare(`<LogicalTable name="Lent" parentName="‹Library›" uid="${uidOf('LogicalTable:Loans')}"/>
      <LogicalColumn name="Twice" parentName="‹Library›.‹Lent›" isDerived="true"><Expr>2 * "Library"."Lent"."Days"</Expr></LogicalColumn>`);
    const once = patched(body);
    expect(linksOf(once, 'Library.Lent.Twice', 'Expr')).toEqual(['Days']);
    expect(compare(once, patched(body, once))).toEqual([]);
  });

  test('UTF-16 with CRLF means the same as UTF-8', () => {
    const body = declare(derived('<Description>Café\nau lait</Description><Expr>1</Expr>'));
    const wide = Buffer.from(`\ufeff${xudmlOf(body).replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(compare(patched(body), withPatch(library, wide))).toEqual([]);
  });
});

test('a role that is declared beside its SetPermission keeps its row filters, however often that is applied', () => {
  const body = declare(`<Group name="Visitors"/><SetPermission>
    <Objects><RefPresentationCatalog qualifiedName="‹Lending›"/></Objects><Role name="Visitors" permission="read"/></SetPermission>`);
  const once = patched(body);
  expect(compare(library, once)).toMatchObject([{ kind: 'added', object: { name: '"Visitors" / read' } }]);
  expect(compare(once, patched(body, once))).toEqual([]);
});

describe('lists', () => {
  const variable = (name) => `<Variable name="${name}" parentName="‹Terms›" isSessionVar="true"/>`;
  const block = (name) =>
    `<InitBlock name="Terms" isSessionVar="true"><Variables><RefVariable qualifiedName="‹Terms›.‹${name}›"/></Variables></InitBlock>`;
  const before = patched(declare(variable('B') + variable('C')));
  const variablesIn = (repository) => linksOf(repository, 'Terms', 'RefVariables');

  test("a child that its parent's list leaves out stays on it, last", () => {
    expect(variablesIn(patched(declare(block('C')), before))).toEqual(['C', 'FREE_DAYS', 'B']);
  });

  test('a variable cannot leave its init block unnoticed, if the next would get its column', () => {
    for (const body of [remove(variable('B')), declare('<Variable name="B"/>')])
      expect(() => patched(body, before)).toThrow('would get other columns');
    expect(variablesIn(patched(remove(variable('C')), before))).toEqual(['FREE_DAYS', 'B']);
    expect(variablesIn(patched(declare(block('FREE_DAYS')) + remove(variable('B')), before))).toEqual([
      'FREE_DAYS',
      'C',
    ]);
  });

  test('FINEGRAINED empties what it gives empty', () => {
    const amended = (content, base) =>
      patched(`<FINEGRAINED><PresentationCatalog name="Orders">${content}</PresentationCatalog></FINEGRAINED>`, base);
    const filled = amended(
      '<Aliases><Alias name="Old"/></Aliases><DefaultFactCol><RefLogicalColumn qualifiedName="‹Sales›.‹Fact - Orders›.‹Cost›"/></DefaultFactCol>',
      sample,
    );
    const [{ properties }] = compare(filled, amended('<Aliases/><DefaultFactCol/>', filled));
    expect(properties).toMatchObject([{ after: null }, { after: null }]);
  });
});

describe('what would be lost or make no sense is refused:', () => {
  const mapping = (column, rest) =>
    `<ColumnMapping><RefLogicalTableSource qualifiedName="‹Library›.‹Loans›.‹LOANS›"/><LogicalColumn><Expr>${column}</Expr></LogicalColumn>${rest}</ColumnMapping>`;
  const days = (rest) => mapping('"Library"."Loans"."Days"', rest);
  const permission = (role) =>
    `<SetPermission><Objects><RefPresentationCatalog qualifiedName="‹Lending›"/></Objects>${role}</SetPermission>`;

  test.each([
    ['a mapping without a formula', days(''), 'lacks <Expr>'],
    ['a mapping given twice', days('<Expr>1</Expr>') + days('<Expr>2</Expr>'), 'given twice'],
    ['a mapping of no column', mapping('', '<Expr>1</Expr>'), 'its logical column'],
    ['a mapping of a physical column', mapping('"Stacks"..."LOANS"."DAYS"', '<Expr>1</Expr>'), 'its logical column'],
    [
      'a reference of the wrong type',
      derived('<CustomSortOrder><RefDatabase uid="11"/></CustomSortOrder>'),
      'type logical column, not database',
    ],
    [
      'a list entry of the wrong type',
      '<User name="u"><Groups><RefDatabase uid="11"/></Groups></User>',
      'type role, not database',
    ],
    [
      'a reference to nothing',
      derived('<DescriptorID><RefLogicalColumn name="Days"/></DescriptorID>'),
      'has no uid, qualifiedName or id',
    ],
    ['text in place of a reference', derived('<DescriptorID>Days</DescriptorID>'), 'the text in <DescriptorID>'],
    [
      'an attribute on a wrapper',
      `<LogicalTableSource name="S" ${LOANS}><Link><Joins type="LeftOuter"/></Link></LogicalTableSource>`,
      'type of <Joins>',
    ],
    ['a declaration without a name', `<LogicalColumn uid="${uidOf('Days Late')}" ${LOANS}/>`, 'has no name'],
    ['an id of MDS XML', '<User name="u" mdsid="m1"/>', 'mdsid of <User>'],
    ['a join without tables', '<LogicalComplexJoin name="J"/>', 'lacks <Roles>'],
    [
      'a join with one end',
      '<LogicalComplexJoin name="J"><Roles><Role/></Roles></LogicalComplexJoin>',
      'two of <Role>',
    ],
    ['a permission without a type', '<ObjectPrivilege name="P"/>', 'lacks the attribute type'],
    [
      'a row filter without a formula',
      `<PrivilegePackage name="P"><Filters><Mapping>${DAYS}</Mapping></Filters></PrivilegePackage>`,
      'lacks <Expr>',
    ],
    [
      "another model's table",
      '<BusinessModel name="M"><Tables><RefLogicalTable qualifiedName="‹Library›.‹Loans›"/></Tables></BusinessModel>',
      'not declared with it as its parent',
    ],
    [
      "another target level's catalog",
      '<TargetLevel name="T"><Catalogs><RefSegCatalog qualifiedName="‹Readers›.‹Readers_Lending›"/></Catalogs></TargetLevel>',
      'does not name it',
    ],
    [
      'an unknown part of a permission',
      permission('<Role name="Visitors" permission="read" cascade="true"/>'),
      'cascade of <Role>',
    ],
    [
      "a user's permission that a role would get too",
      `<User name="u"><RefPrivilegePackage qualifiedName="‹PrivPack_4209:1›"/></User>${permission('<User name="u" permission="read"/>')}`,
      'a role and a user at once',
    ],
    ['two descriptions', derived('<Description>a</Description><Description>b</Description>'), 'there is one already'],
    [
      'a presentation column declared in part',
      '<PresentationColumn name="Book" parentName="‹Lending›..‹Books›"/>',
      'lacks <RefLogicalColumn>',
    ],
    [
      'a parent of the wrong type',
      '<PresentationTable name="T" parentName="‹Lending›..‹Books›"/>',
      'type presentation table, which cannot stand here',
    ],
    [
      'parents in a circle',
      '<Schema name="A" id="1:1" parentId="1:2"/><Schema name="B" id="1:2" parentId="1:1"/>',
      'the parent of',
    ],
  ])('%s', (_, body, cause) => {
    expect(() => patched(declare(body))).toThrow(cause);
  });
});
