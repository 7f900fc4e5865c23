import { describe, expect, test } from 'vitest';
import { check, compare, findObject, fromXudml, patchBetween, Repository, toXudml } from '../../merge-engine/index.ts';
import { sample } from '../support/sample.js';
import { withPatch, xudmlOf } from './xudml.js';

const typeOf = ({ path }) => path.split('/')[0];
const TYPES = [...new Set(sample.files().map(typeOf))];
const PRIVILEGES = ['PrivilegePackage', 'ObjectPrivilege', 'QueryPrivilege'];

/** The repository as the release that writes `mError` would save the top-level objects of these types. */
function withoutIds(repository, types, nameOf = (name) => name) {
  const roots = types.flatMap((type) =>
    repository.ofType(type).map((root, place) => ({ ...root, path: `${type}/Error${place ? `_${place}` : ''}.xml` })),
  );
  const files = repository.files().map(({ path, bytes }) => {
    const own = roots.find(({ file }) => file === path);
    const text = roots.reduce(
      (each, root) => each.replaceAll(root.file, root.path).replaceAll(root.id, 'mError'),
      Buffer.from(bytes).toString('latin1'),
    );
    const named = own ? text.replace(/(?<= name=")[^"]*/, nameOf) : text;
    return [own?.path ?? path, Buffer.from(named, 'latin1')];
  });
  return Repository.of(files);
}

function withoutAggregationIds(repository) {
  const blank = (text) => text.replace(/(<(?:MeasureDefn|AggrRule) [^>]*?mdsid=")[^"]*/g, '$1mError');
  return Repository.of(
    repository
      .files()
      .map(({ path, bytes }) => [path, Buffer.from(blank(Buffer.from(bytes).toString('latin1')), 'latin1')]),
  );
}

function expectSame(result, wanted) {
  expect(compare(wanted, result)).toEqual([]);
  expect(check(result)).toEqual(check(wanted));
}

const expectRoundTrip = (given) => expectSame(fromXudml(toXudml(given), 'all.xml'), given);
const expectPatch = (before, after) =>
  expectSame(withPatch(before, patchBetween(before, after, { withPasswords: true }).xudml), after);

test.each(TYPES)('a repository where no %s has an id comes back from XUDML with all its references', (type) => {
  expectRoundTrip(withoutIds(sample, [type]));
});

describe.each([
  ['privilege', PRIVILEGES],
  ['role or user', ['Group', 'User']],
  ['top-level object', TYPES],
])('where no %s has an id, and no aggregation', (_, types) => {
  const repository = withoutAggregationIds(withoutIds(sample, types));

  test('the repository comes back from XUDML', () => expectRoundTrip(repository));
  test('a patch brings it all', () => expectPatch(Repository.of([]), repository));
  test('a patch takes the ids away', () => expectPatch(sample, repository));
  test('a patch gives the ids back', () => expectPatch(repository, sample));

  test('SetPermission finds the package of a role', () => {
    const statement = xudmlOf(
      '<SetPermission><Objects><RefPresentationCatalog qualifiedName="‹Orders›"/></Objects><Role name="Analysts" permission="none"/></SetPermission>',
    );
    const result = withPatch(repository, statement);
    expect(compare(repository, result)).toHaveLength(compare(sample, withPatch(sample, statement)).length);
    expect(result.ofType('PrivilegePackage')).toHaveLength(sample.ofType('PrivilegePackage').length);
    expect(check(result)).toEqual(check(repository));
  });
});

describe('privileges without ids, and all of one name,', () => {
  const repository = withoutIds(sample, PRIVILEGES, () => 'Privilege');
  const filesOf = (...types) => repository.files().filter((file) => types.includes(typeOf(file)));

  test('come back from XUDML, each with its own role', () => expectRoundTrip(repository));

  test('keep their references where a patch declares just one of them, or just a role', () => {
    for (const { path, bytes } of filesOf('Group', 'User', ...PRIVILEGES)) {
      const text = Buffer.from(bytes).toString().replace(' name="', ' name="New ');
      const renamed = repository.with(new Map([[path, Buffer.from(text)]]));
      expectPatch(repository, renamed);
      expectPatch(renamed, repository);
    }
  });

  test('are added and deleted one by one, and leave the others alone', () => {
    for (const { path } of filesOf('ObjectPrivilege')) {
      const without = repository.with(new Map([[path, null]]));
      expectPatch(without, repository);
      expectPatch(repository, without);
    }
  });
});

test("a reference's comment is passed over if that file holds an object of another name", () => {
  const repository = withoutIds(sample, ['Group']);
  const other = findObject(repository, 'Group:BIAdministrator').id;
  const members = `<ChildGroups><!-- mError at ${other} --><RefGroup qualifiedName="‹Analysts›"/></ChildGroups>`;
  const result = withPatch(repository, xudmlOf(`<DECLARE><Group name="Odd">${members}</Group></DECLARE>`));
  const targets = findObject(result, 'Odd').links.flatMap((link) => link.targets);
  expect(targets).toEqual([findObject(repository, 'Group:Analysts').id]);
});
