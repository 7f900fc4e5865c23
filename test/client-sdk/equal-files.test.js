import { expect, test } from 'vitest';
import { shareEqualFiles } from '../../client-sdk/folder/equal-files.ts';
import { changedPaths, Repository } from '../../merge-engine/index.ts';

const repositoryOf = (texts) =>
  Repository.of(Object.entries(texts).map(([name, text]) => [`Group/${name}.xml`, Buffer.from(text)]));

test('each side shares just the files that have the same bytes, and holds what it held', () => {
  const first = repositoryOf({ same: 'a', edited: 'b', deleted: 'c' });
  const others = [repositoryOf({ same: 'a', edited: 'B', added: 'd' }), repositoryOf({ same: 'a', edited: 'b' })];

  const sides = shareEqualFiles(first, ...others);

  const sharedBy = ({ snapshot }) =>
    snapshot.paths().filter((path) => snapshot.file(path) === first.snapshot.file(path));
  expect(sides.map((side) => sharedBy(side).sort())).toEqual([
    ['Group/same.xml'],
    ['Group/edited.xml', 'Group/same.xml'],
  ]);
  expect(sides.map(({ snapshot }, index) => changedPaths(others[index].snapshot, snapshot))).toEqual([[], []]);
});
