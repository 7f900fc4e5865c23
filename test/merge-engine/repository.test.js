import { expect, test } from 'vitest';
import { shop } from '../support/merge-cases.js';

const role = (name) => [`Group/${name}.xml`, Buffer.from(`<Group mdsid="m_${name}" name="${name}"/>`)];
const rolesOf = (repository) => repository.ofType('Group').map(({ name }) => name);

test("versions share a type's listing until one of its files changes, in whichever order they are asked", () => {
  const first = shop.with(new Map([role('First')]));
  const unrelated = first.with(new Map([[first.snapshot.paths('Variable')[0], null]]));
  const second = unrelated.with(new Map([role('Second')]));
  const sibling = first.with(new Map([[role('First')[0], null]]));
  expect([second, sibling, unrelated, shop].map(rolesOf)).toEqual([
    ['Analysts', 'Managers', 'First', 'Second'],
    ['Analysts', 'Managers'],
    ['Analysts', 'Managers', 'First'],
    ['Analysts', 'Managers'],
  ]);
  expect(first.ofType('Group')).toBe(unrelated.ofType('Group'));
  expect(unrelated.ofType('Variable')).toHaveLength(first.ofType('Variable').length - 1);
});
