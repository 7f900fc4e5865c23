import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { changedPaths } from '../../merge-engine/index.ts';
import { structuralTraits, structureOf } from '../../merge-engine/model/outline.ts';
import { edited } from '../support/edits.js';
import { shop } from '../support/merge-cases.js';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test("a subset's code does not compile if it reads what its cache key leaves out", () => {
  const tsc = pathTo('../../node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '--project', pathTo('types')], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});

test('the traits that a subset can read have no data type', () => {
  const column = shop.outline('m_pc.amount');
  expect(column.traits).toHaveProperty('@dataType');
  expect(structuralTraits(column)['@dataType']).toBeUndefined();
});

test('outlines have the same structure when they are read back from the index, so a server reuses subsets', () => {
  const parsed = shop.files().map(({ outlines }) => outlines);
  expect(JSON.parse(JSON.stringify(parsed)).map(structureOf)).toEqual(parsed.map(structureOf));
});

test.each([
  ['a data type', true, (edit) => edit.set('m_pc.spare', { dataType: 'CHAR' })],
  ["a formula's text", true, (edit) => edit.derive('m_lc.tax', '[m_lc.revenue] * 7')],
  ["a formula's operands", false, (edit) => edit.derive('m_lc.tax', '[m_lc.target] * 7')],
  ["a join's multiplicity", false, (edit) => edit.set('m_join', { multiplicity2: '1' })],
])('after a change of %s, that subsets are reused is %s', (_, isReused, change) => {
  const { snapshot } = edited(shop, change);
  const paths = changedPaths(shop.snapshot, snapshot);
  expect(paths).not.toEqual([]);
  const after = shop.with(new Map(paths.map((path) => [path, snapshot.file(path).bytes])));
  expect(after.structure === shop.structure).toBe(isReused);
});
