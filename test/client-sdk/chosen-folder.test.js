import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { findRepositoryFiles } from '../../client-sdk/folder/chosen-folder.ts';
import { decodeBundle } from '../../client-sdk/protocol/bundles/bundle.ts';
import { bundleAsBlob } from '../../client-sdk/protocol/bundles/frames.ts';

const BY_ID = 'Variable/c0ff0001-0bd7-0000-5a3e-b7c400000000.xml';
const OBJECT = '<Variable mdsid="m1" name="Größe"/>';
const FILES = {
  [BY_ID]: 'damaged',
  'Variable/by name.xml': Buffer.from(OBJECT, 'utf16le'),
  'Variable/notes.xml': '<notes/>',
  'Variable/old/deeper.xml': OBJECT,
  'Backup/copy.xml': OBJECT,
  'readme.txt': 'Hello',
};

const chosen = (files, start = '') =>
  Object.entries(files).map(([path, content]) => ({ path: start + path, content: new Blob([content]) }));

test.each(['sales/oracle/bi/server/base/', 'oracle/bi/server/base/', 'Server/Base/', 'renamed/'])(
  'of a folder chosen in a browser, the objects below %s are the repository',
  async (base) => {
    expect((await findRepositoryFiles(chosen(FILES, base))).map(({ path }) => path)).toEqual([
      BY_ID,
      'Variable/by name.xml',
    ]);
  },
);

test.each([
  ['sales/sales.rpd', 'sales.rpd'],
  ['sales/notes.txt', 'sales holds no MDS XML'],
  ['base/Variable/a:b.xml', 'cannot be the path'],
])('a chosen folder with only %s is refused', async (path, cause) => {
  await expect(findRepositoryFiles(chosen({ [path]: OBJECT }))).rejects.toThrow(cause);
});

test('the server reads a bundle that was made with nothing of Node', async () => {
  const blob = await bundleAsBlob({ name: 'é' }, chosen({ 'Variable/é.xml': OBJECT }));
  const { message, files } = await decodeBundle(Readable.fromWeb(blob.stream()), () => new Error('damaged'));
  expect(message).toEqual({ name: 'é' });
  expect(await Readable.from(files).toArray()).toEqual([{ path: 'Variable/é.xml', bytes: Buffer.from(OBJECT) }]);
});
