import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { remove } from '../../client-sdk/index.ts';
import { readRepository } from '../../client-sdk/public.ts';
import { compare } from '../../merge-engine/index.ts';
import { adding, editFolder, run, scratch, Team } from '../support/team.js';

function folderWithFile(...parts) {
  const folder = join(...parts);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'file'), '');
  return folder;
}

test('a folder goes with all in it, also what is read-only or has a name that is no UTF-8', () => {
  const root = scratch();
  const deep = folderWithFile(root, 'Jürgen', '模型');
  chmodSync(join(deep, 'file'), 0o444);
  if (process.platform === 'linux') writeFileSync(Buffer.concat([Buffer.from(`${deep}/`), Buffer.of(0xfc)]), '');
  remove(join(root, 'Jürgen'));
  expect(readdirSync(root)).toEqual([]);
});

test('a link goes, and what it leads to stays', () => {
  const [root, kept] = [scratch(), folderWithFile(scratch())];
  symlinkSync(kept, join(folderWithFile(root, 'folder'), 'link'), 'junction');
  for (const name of ['link', 'slashed']) symlinkSync(kept, join(root, name), 'junction');
  symlinkSync(join(root, 'nowhere'), join(root, 'dangling'), 'junction');
  for (const name of ['folder', 'link', 'slashed/', 'dangling']) remove(join(root, name));
  expect(readdirSync(root)).toEqual([]);
  expect(readdirSync(kept)).toEqual(['file']);
});

test('removing what is not there does nothing', () => {
  const root = folderWithFile(scratch());
  for (const path of ['', join(root, 'missing'), join(root, 'file', 'below')]) remove(path);
  expect(existsSync(join(root, 'file'))).toBe(true);
});

test('a checkout refreshes and publishes under a Node whose rmSync deletes nothing', async () => {
  const team = await Team.start();
  const idle = `import fs from 'node:fs'; fs.rmSync = () => {};`;
  const env = {
    ...team.environment('admin'),
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(idle)}`,
  };
  const mud = async (...args) => expect(await run('mud', args, { env })).toMatchObject({ code: 0 });
  const [one, other] = [team.newFolder(), team.newFolder()];
  for (const folder of [one, other]) await mud('checkout', folder, '--all');
  for (const change of [(edit) => edit.addUser('zoe'), (edit) => edit.delete('User:zoe'), adding('WANTED')]) {
    editFolder(one, change);
    await mud('-C', one, 'publish', '-m', 'A change');
    await mud('-C', other, 'refresh');
    expect(compare(readRepository(one), readRepository(other))).toEqual([]);
  }
});
