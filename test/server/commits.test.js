import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { GitStore } from '../../server/storage/git/store.ts';
import { git } from '../support/git.js';

const header = { parents: [], author: 'ana', time: '2026-01-02T03:04:05Z', message: 'A change' };
const record = (text) => ['version.json', Buffer.from(text)];

function newStore() {
  const folder = mkdtempSync(join(tmpdir(), 'commits-'));
  const store = GitStore.create(folder);
  onTestFinished(() => store.close().then(() => rmSync(folder, { recursive: true })));
  return store;
}

async function written(writer, ...changes) {
  for (const some of changes) await writer.write(new Map(some));
  return writer.finish();
}

test('a commit keeps its parents, and any author, message and name of a file', async () => {
  const store = newStore();
  const one = await written(store.beginCommit(header), [record('1')]);
  const other = await written(store.beginCommit(header), [record('2')]);
  const odd = { author: 'Zoë\n <z>', message: 'Größe\n\ndone\n\n', time: '1960-01-01T00:00:00Z' };
  const files = [['ä/a b \u{1f4c8}.xml', Buffer.from('done\n')]];
  const merge = await written(store.beginCommit({ ...odd, parents: [one, other] }), files);
  await store.update({ ref: 'refs/heads/main', to: merge });
  await store.check();
  expect(git(store.folder, 'log', '-1', '--format=%P|%an|%at|%B', merge)).toBe(`${one} ${other}|Zoë z|0|Größe\n\ndone`);
  expect(git(store.folder, 'show', `${merge}:${files[0][0]}`)).toBe('done');
});

test('a commit has the files of all its batches', async () => {
  const store = newStore();
  const many = Array.from({ length: 300 }, (_, number) => [`many/${number}.xml`, Buffer.from(`${number}`)]);
  const first = await written(store.beginCommit(header), [['first.xml', Buffer.from('1')]], many, [record('1')]);
  const large = [['many/7.xml', Buffer.alloc(1_000_000, 'x')]];
  const second = await written(store.beginCommit({ ...header, parents: [first] }), [['first.xml', null]], large);
  const third = await written(store.beginCommit({ ...header, parents: [second] }), [['many/8.xml', null]]);
  expect(git(store.folder, 'ls-tree', '-r', first).split('\n')).toHaveLength(302);
  expect(git(store.folder, 'diff', '--name-status', first, third)).toBe('D\tfirst.xml\nM\tmany/7.xml\nD\tmany/8.xml');
});

test('a commit whose pack cannot be written fails, and the same one can be written later', async () => {
  const store = newStore();
  const packs = join(store.folder, 'objects', 'pack');
  rmSync(packs, { recursive: true });
  writeFileSync(packs, '');
  await expect(written(store.beginCommit(header), [record('1')])).rejects.toThrow('git fast-import failed');
  rmSync(packs);
  mkdirSync(packs);
  const commit = await written(store.beginCommit(header), [record('1')]);
  expect(await written(store.beginCommit(header), [record('1')])).toBe(commit);
  expect(git(store.folder, 'show', `${commit}:version.json`)).toBe('1');
});

test.each([
  ['an empty name', ['a//b.xml'], 'cannot be a path'],
  ['a zero', ['a\0.xml'], 'cannot be a path'],
  ['a line end', ['a\nD b.xml'], 'cannot be a path'],
  ['a way up', ['../a.xml'], 'cannot be a path'],
  ["git's own folder", ['a/.GIT/config'], 'cannot be a path'],
  ['no time', ['a.xml'], 'cannot be the time', 'soon'],
])('a commit with %s, which no backup would take, is refused', async (_, paths, message, time = header.time) => {
  const store = newStore();
  const changes = paths.map((path) => [path, Buffer.from('1')]);
  await expect(written(store.beginCommit({ ...header, time }), changes)).rejects.toThrow(message);
  expect(readdirSync(join(store.folder, 'objects', 'pack'))).toEqual([]);
});

test('commits that are made during repacks are all kept, and a check meanwhile finds no fault', async () => {
  const store = newStore();
  let [head, count, duringRepacks] = [undefined, 0, 0];
  const commit = async () => {
    const to = await written(store.beginCommit({ ...header, parents: head ? [head] : [] }), [record(`${++count}`)]);
    await store.update({ ref: 'refs/heads/main', from: head, to });
    head = to;
  };
  while (duringRepacks < 30) {
    await commit();
    let isOver = false;
    const repacking = store.repack().finally(() => (isOver = true));
    const checking = store.check();
    for (; !isOver; duringRepacks++) await commit();
    await Promise.all([repacking, checking]);
  }
  await store.check();
  expect((await store.commits('main')).size).toBe(count);
});
