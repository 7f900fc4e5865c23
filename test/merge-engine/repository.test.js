import { expect, test } from 'vitest';
import { Repository } from '../../merge-engine/index.ts';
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

test('an object of a shared listing is found without a search, unless its file has gone', () => {
  const searched = [];
  const declaring = (id) => {
    searched.push(id);
    return shop.snapshot.declaring(id);
  };
  const first = new Repository({ ...shop.snapshot, declaring });
  const [{ id, file }] = first.ofType('Variable');
  expect(first.with(new Map([role('First')])).outline(id)).toMatchObject({ id, file });
  expect(searched).toEqual([]);
  expect(first.with(new Map([[file, null]])).outline(id)).toBeUndefined();
});
