import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Pack } from '../../client-sdk/checkout/pack.ts';

test('a pack gives back what was appended, and its file holds it end to end', () => {
  const folder = mkdtempSync(join(tmpdir(), 'mud-pack-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'original.pack');
  const pack = new Pack(path);
  const contents = [0, 5, 300_000, 0, 7, 9].map((size, place) => Buffer.alloc(size, place));

  const spans = contents.slice(0, -1).map((bytes) => pack.append(bytes));
  expect(spans.every((span, place) => pack.read(span).equals(contents[place]))).toBe(true);
  pack.append(contents.at(-1));
  pack.sync();
  pack.close();

  expect(readFileSync(path).equals(Buffer.concat(contents))).toBe(true);
});
