import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  changedPaths,
  check,
  compare,
  detailsOf,
  findObject,
  fromXudml,
  patchBetween,
  Repository,
  toXudml,
} from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { CASE_NAMES, mergeCase, shop } from '../support/merge-cases.js';
import { anyCorner, anyEdits, storyOf, withEdits } from '../support/random-edits.js';
import { sample } from '../support/sample.js';
import { faultsIn, SCALE, SEED } from './laws.js';
import { LIBRARY, library, withPatch, xudmlOf } from './xudml.js';

const patched = (base, body) => withPatch(base, xudmlOf(body));
const applied = (base, side, options) => withPatch(base, patchBetween(base, side, options).xudml);
const declaring = (body) => `<DECLARE>\n${body}\n</DECLARE>`;
const valuesOf = (repository, name) =>
  Object.fromEntries(
    detailsOf(repository, findObject(repository, name).id).properties.map(({ property, entry, value }) => [
      entry ? `${property} ${entry}` : property,
      value,
    ]),
  );
const summary = (before, after) =>
  compare(before, after).map(({ kind, object }) => `${kind} ${object.type} ${object.name.split('.').at(-1)}`);

describe('a whole repository', () => {
  test.each(Object.entries({ sample, shop, library, 'one without ids': mergeCase('objects-without-ids').ours }))(
    '%s goes to XUDML and back with no differences',
    (_, repository) => {
      const back = fromXudml(toXudml(repository), 'whole.xml');
      expect(compare(repository, back)).toEqual([]);
      expect(faultsIn(back)).toEqual(faultsIn(repository));
      expect(Buffer.compare(toXudml(back), toXudml(repository)), 'the same XUDML again').toBe(0);
    },
  );

  test("is declared type by type in Oracle's order, and an alias after its source", () => {
    const text = Buffer.from(toXudml(sample)).toString();
    const types = [...text.matchAll(/^<(\w+) name="[^"]*"[^>]* uid=/gm)].map(([, type]) => type);
    const runs = types.filter((type, place) => type !== types[place - 1]);
    expect(runs).toEqual([...new Set(types)]);
    expect(runs.join(' ')).toMatch(
      /^Database PhysicalTable PhysicalColumn PhysicalKey ConnectionPool .*Schema.*LogicalColumn LogicalLevel/,
    );
    const sources = [...text.matchAll(/<SourceTable>\n[^>]*uid="([^"]*)"/g)];
    expect(sources).not.toEqual([]);
    for (const { 1: uid, index } of sources)
      expect(text.slice(0, index)).toMatch(new RegExp(`<PhysicalTable [^>]* uid="${uid}"`));
  });

  test('with numeric uids or none gets the same ids on every run, and operands by name', () => {
    expect(changedPaths(library.snapshot, fromXudml(LIBRARY, 'again.xml').snapshot)).toEqual([]);
    expect(findObject(library, 'BusinessModel:Library').id).toMatch(/^m80000034-07d0-/);
    expect(check(library).filter(({ severity }) => severity === 'error')).toEqual([]);
    const renamed = patched(
      library,
      declaring(`<Variable name="GRACE" parentName="‹Terms›" uid="${findObject(library, 'FREE_DAYS').id.slice(1)}"/>`),
    );
    expect(valuesOf(renamed, 'Days Late').Expr).toBe(
      `Days - VALUEOF(NQ_SESSION."GRACE") + LENGTH('"Library"."Loans"."Days"')`,
    );
    expect(valuesOf(library, 'Relationship_2004:1')).toMatchObject({ multiplicity1: '0..n', multiplicity2: '0..1' });
    expect(valuesOf(library, 'Card').initBlockRef).toBe('"Terms"');
  });

  test('with an element that XUDML has no place for is refused by name', () => {
    const { path, bytes } = sample.file(sample.snapshot.paths('Variable')[0]);
    const odd = sample.with(
      new Map([[path, Buffer.from(bytes.toString().replace('</Variable>', '<Novelty a="b"/></Variable>'))]]),
    );
    expect(() => toXudml(odd)).toThrow(new RegExp(`${path}.*Novelty`));
  });
});

describe('the patch from one repository to another gives the other', () => {
  const expectSide = (base, side) => {
    const result = applied(base, side, { withPasswords: true });
    expect(compare(side, result)).toEqual([]);
    expect(faultsIn(result).filter((fault) => !faultsIn(side).includes(fault))).toEqual([]);
  };

  test.each([
    { name: 'the sample', base: sample, runs: 6 },
    { name: 'a small repository', base: shop, runs: 60, wholly: '.' },
  ])('for random edits to $name, both ways', { timeout: 120_000 * SCALE }, ({ base, runs, wholly }) => {
    const holds = fc.property(anyCorner, anyEdits(), fc.context(), (corner, edits, context) => {
      const { repository: side, steps } = withEdits(base, wholly ?? corner, edits, 'side');
      context.log(storyOf(steps));
      expectSide(base, side);
      expectSide(side, base);
    });
    fc.assert(holds, { seed: SEED, numRuns: runs * SCALE });
  });

  test.each(CASE_NAMES.filter((name) => !['unknown-elements', 'equalizing'].includes(name)))(
    'for the sides of %s',
    (name) => {
      const { base, ours, theirs } = mergeCase(name);
      for (const side of [ours, theirs]) expectSide(base, side);
    },
  );

  test('with no password unless asked, and then the target keeps its own', () => {
    const pool = sample.ofType('ConnectionPool')[0].id;
    const side = edited(sample, (edit) => edit.set(pool, { password: 'NEWSECRET', maxConn: 77 }));
    const { xudml, withoutPasswords } = patchBetween(sample, side);
    expect(xudml).toMatch(/^(?!.*password).*maxConn="77"/s);
    expect(withoutPasswords).toMatchObject([{ id: pool }]);
    expect(compare(sample, applied(sample, side))).toMatchObject([{ properties: [{ property: 'maxConn' }] }]);
  });

  test('and a password inside a longer value stops it, unless that only stands for one', () => {
    const pool = sample.ofType('ConnectionPool')[0].id;
    const connecting = (dataSource) => edited(sample, (edit) => edit.set(pool, { dataSource }));
    const side = connecting('DSN=dw;PWD=hunter2');
    expect(() => patchBetween(sample, side)).toThrow('a password in its data source');
    expect(patchBetween(sample, side, { withPasswords: true }).xudml).toContain('hunter2');
    for (const standIn of ['PWD = :PASSWORD', 'PWD=VALUEOF(SECRET_WORD)'])
      expect(patchBetween(sample, connecting(standIn)).xudml).toContain(standIn);
  });

  test('and a re-save has an empty patch', () => {
    expect(
      patchBetween(
        sample,
        edited(sample, (edit) => edit.resave()),
      ).xudml,
    ).not.toMatch(/DECLARE|DELETE/);
  });
});

describe('a patch written by a person', () => {
  const TABLE = 'parentName="‹Library›.‹Loans›"';

  test('DECLARE resets what it leaves out, and FINEGRAINED does not; both keep the children', () => {
    const before = patched(library, declaring('<LogicalTable name="Loans" parentName="‹Library›" x="1" y="2"/>'));
    const again = '<LogicalTable name="loans" parentName="‹library›" x="5"/>';
    expect(valuesOf(patched(before, declaring(again)), 'LogicalTable:loans')).not.toHaveProperty('y');
    expect(valuesOf(patched(before, `<FINEGRAINED>${again}</FINEGRAINED>`), 'LogicalTable:loans')).toMatchObject({
      x: '5',
      y: '2',
    });
    expect(summary(before, patched(before, declaring(again)))).toEqual(['renamed LogicalTable "loans"']);
  });

  test('a lone mapping replaces that of its column, and an empty one takes it away', () => {
    const mapping = (formula) =>
      declaring(`<ColumnMapping><RefLogicalTableSource qualifiedName="‹Library›.‹Loans›.‹LOANS›"/>
        <LogicalColumn><Expr>"Library"."Loans"."Days"</Expr></LogicalColumn><Expr>${formula}</Expr></ColumnMapping>`);
    const changed = (formula) => compare(library, patched(library, mapping(formula)))[0].properties;
    expect(changed('2 * "Stacks"..."LOANS"."BOOK"')).toMatchObject([
      { after: expect.stringMatching(/^2 \* .*"BOOK"$/) },
    ]);
    expect(changed('')).toMatchObject([{ after: null }]);
  });

  test('a renamed logical column leaves its presentation columns their names', () => {
    const uid = findObject(library, 'LogicalColumn:Book').id.slice(1);
    const result = patched(library, `<FINEGRAINED><LogicalColumn name="Volume" uid="${uid}"/></FINEGRAINED>`);
    expect(valuesOf(result, 'PresentationColumn:Book').overrideLogicalName).toBe('true');
  });

  test('DELETE takes what is below and list entries along, and is refused for what is still needed', () => {
    const deleting = (body) => patched(library, `<DELETE>\n${body}</DELETE>`);
    expect(
      summary(
        library,
        deleting(
          '<Group name="Visitors"/><PrivilegePackage name="PrivPack_4209:1"/><ObjectPrivilege name="ObjPriv_1500:1"/>',
        ),
      ),
    ).toContain('changed User "clerk"');
    expect(() => deleting(`<LogicalColumn name="Days" ${TABLE}/>`)).toThrow(
      /line 3: .*"Days" cannot be deleted: the logical column .*"Days Late" needs it/,
    );
    expect(() => deleting(`<LogicalColumn name="Never" ${TABLE}/>`)).toThrow('it is not there');
  });

  test('SetPermission sets, changes and takes away each permission, for roles and users', () => {
    const setting = (base, who, permission) =>
      patched(
        base,
        declaring(
          `<SetPermission><Objects><RefPresentationTable qualifiedName="‹Lending›..‹Books›"/></Objects><${who} permission="${permission}"/></SetPermission>`,
        ),
      );
    const permissions = (repository) =>
      repository
        .ofType('ObjectPrivilege')
        .map(({ id }) => detailsOf(repository, id).object.name)
        .sort();
    const [role, user] = ['Role name="Visitors"', 'User name="CLERK"'];
    expect(permissions(setting(library, role, 'read'))).toEqual(['"Visitors" / read']);
    expect(permissions(setting(library, role, 'default'))).toEqual([]);
    expect(summary(library, setting(library, role, 'none'))).toEqual([]);
    const forUser = setting(library, user, 'write');
    expect(permissions(forUser)).toEqual(['"Visitors" / none', '"clerk" / readWrite']);
    expect(summary(forUser, setting(forUser, user, 'write'))).toEqual([]);
    expect(() => setting(library, role, 'all')).toThrow('none of read, write, none and default');
    expect(() => setting(library, 'Role name="Nobody"', 'read')).toThrow('the role "Nobody"');
  });

  test('every reference that cannot be resolved, and all that cannot be converted, is listed by line', () => {
    const body = declaring(`<!-- <Decoy/> -->
      <LogicalColumn name="A" parentName="‹Library›.‹Lost›"/>
      <LogicalColumn name="B" ${TABLE} isDerived="true">
        <Expr>"Library"."Loans"."Gone" + 1</Expr>
        <CustomSortOrder><RefLogicalColumn uid="77"/></CustomSortOrder>
        <Glitter/>
      </LogicalColumn>
      <FMWSecurity name="C"/>`);
    const { message } = (() => {
      try {
        return patched(library, body);
      } catch (error) {
        return error;
      }
    })();
    expect(message.split('\n')).toEqual(
      [/4: .*"Lost"/, /6: .*"Gone"/, /7: .*uid 77/, /8: <Glitter>/, /10: <FMWSecurity>/].map(({ source }) =>
        expect.stringMatching(`^patch.xml, line ${source}`),
      ),
    );
  });

  test('one that would give a name twice is refused', () => {
    const uid = findObject(library, 'Days Late').id.slice(1);
    expect(() => patched(library, `<FINEGRAINED><LogicalColumn name="Days" uid="${uid}"/></FINEGRAINED>`)).toThrow(
      'would break the repository',
    );
  });

  test('an empty file is an empty repository, and other XML is no XUDML', () => {
    expect(compare(Repository.of([]), fromXudml(Buffer.from(xudmlOf('')), 'empty.xml'))).toEqual([]);
    expect(() => fromXudml(sample.files()[0].bytes, 'one.xml')).toThrow('this is no XUDML');
  });
});
