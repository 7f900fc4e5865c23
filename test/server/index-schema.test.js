import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { parse } from '../../server/jobs/changesets.ts';
import { INDEX_SCHEMA } from '../../server/storage/index/index-file.ts';
import { filesIn, SAMPLE_FOLDER } from '../support/sample.js';

const fixture = (path) => fileURLToPath(new URL(`../../fixtures/${path}`, import.meta.url));

/** The path and type of each value within some JSON. A link is named by its property. */
function shapeOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => shapeOf(item, `${path}[${item.property ?? ''}]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => shapeOf(inner, `${path}.${key}`));
}

function storedOutlinesOf(base) {
  return [...parse(filesIn(base)).entries.values()].flatMap(({ outlines }) => JSON.parse(outlines));
}

test('the outlines that the index stores change their shape only with INDEX_SCHEMA', () => {
  const outlines = [`${SAMPLE_FOLDER}/oracle/bi/server/base`, fixture('merges/base')].flatMap(storedOutlinesOf);
  const shape = [...new Set(outlines.flatMap((outline) => shapeOf(outline, outline.type)))].sort();
  const name = `outlines/schema-${INDEX_SCHEMA}.txt`;
  if (!existsSync(fixture(name))) {
    writeFileSync(fixture(name), `${shape.join('\n')}\n`);
    expect.fail(`fixtures/${name} is new. Commit it in place of the file of the last INDEX_SCHEMA.`);
  }
  const advice =
    'Outlines have changed in shape. Raise INDEX_SCHEMA in server/storage/index/index-file.ts, or upgraded servers ' +
    `keep stale ones. If only the fixtures have changed, delete fixtures/${name} and run this again`;
  expect(shape, advice).toEqual(readFileSync(fixture(name), 'utf8').trim().split(/\r?\n/));
});
