import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { listFiles, listPortableFiles } from '../../client-sdk/folder/layout.ts';
import { scratch } from '../support/team.js';

const named = (digit) => `${String(digit).repeat(8)}-0000-0000-0000-000000000000.xml`;
const usual = [`Group/${named(1)}`, `Group/${named(2)}`, `Variable/${named(1)}`];

function folderWith(paths) {
  const base = scratch();
  for (const path of paths) {
    mkdirSync(dirname(join(base, path)), { recursive: true });
    writeFileSync(join(base, path), 'Notes');
  }
  return base;
}

test.each([`Group/.${named(3)}`, `Group/${named(1)}.bak`, `Group/~$${named(3)}`, 'Group/a.xml', `Backup/${named(1)}`])(
  'among files that are named by their ids, %s is still left out',
  (stray) => {
    const base = folderWith([stray, ...usual.toReversed()]);
    expect([listFiles(base), listPortableFiles(base)]).toEqual([usual, usual]);
  },
);

test.skipIf(process.platform === 'win32')('and a name that Windows forbids is still refused', () => {
  expect(() => listPortableFiles(folderWith([...usual, `Group/a:b_${named(3)}`]))).toThrow('cannot be the path');
});
