import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { FastImport } from '../../server/storage/git/fast-import.ts';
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

// Git sorts a folder as if its name ended in a slash, and by bytes, where JavaScript sorts by code units.
const paths = fc
  .tuple(
    fc.constantFrom('', 'a/', 'a-b/', 'a0/', 'A/', 'a/a/', 'a/a b/', 'ä/'),
    fc.constantFrom('a.xml', 'a-.xml', 'a b.xml', 'A.xml', 'é.xml', '\uff21.xml', '\u{1f4c8}.xml'),
  )
  .map((parts) => parts.join(''));
const contents = fc.constantFrom(0, 15, 16, 2047, 2048, 70_000).map((size) => Buffer.alloc(size, `${size} `));
const commits = fc.record({
  files: fc.array(fc.tuple(paths, fc.option(contents, { freq: 2 })), { maxLength: 12, size: 'max' }),
  author: fc.constantFrom('ana', 'Zoë <z>', 'two\nlines', ''),
  message: fc.constantFrom('One line', 'Größe\n\ndone\n\n', ''),
  time: fc.constantFrom(header.time, '1960-01-01T00:00:00Z'),
  isMerge: fc.boolean(),
  emptied: fc.constantFrom(undefined, undefined, 'a/', 'a-b/', 'ä/'),
});

test('a commit that is packed without git is the one that git makes, and git finds its pack sound', async () => {
  const [packed, streamed] = [newStore(), newStore()];
  const [made, held] = [[], new Set()];
  const met = { merges: 0, emptiedFolders: 0, needlessDeletions: 0, sameContents: 0 };
  for (const { files, isMerge, emptied, ...said } of fc.sample(commits, { seed: 1, numRuns: 80 })) {
    const gone = [...held].filter((path) => emptied && path.startsWith(emptied));
    const changes = new Map([...files, ...gone.map((path) => [path, null]), record(`${made.length}`)]);
    const parents = [made.at(-1), isMerge && made.at(-3)].filter(Boolean);
    const sizes = [...changes.values()].flatMap((bytes) => bytes?.length ?? []);
    const hadFolder = gone.length > 0;
    met.needlessDeletions += [...changes].some(([path, bytes]) => !bytes && !held.has(path));
    for (const [path, bytes] of changes) bytes ? held.add(path) : held.delete(path);
    met.emptiedFolders += hadFolder && ![...held].some((path) => path.startsWith(emptied));
    met.merges += parents.length > 1;
    met.sameContents += new Set(sizes).size < sizes.length;

    const commit = await written(packed.beginCommit({ ...said, parents }), changes);
    expect(commit).toBe(await written(new FastImport(streamed.folder, { ...said, parents }), changes));
    made.push(commit);
  }
  for (const count of Object.values(met)) expect(count).toBeGreaterThan(10);
  await packed.update({ ref: 'refs/heads/main', to: made.at(-1) });
  await packed.check();
  const folder = join(packed.folder, 'objects', 'pack');
  const indexes = readdirSync(folder).filter((name) => name.endsWith('.idx'));
  expect(readdirSync(folder)).toHaveLength(2 * made.length);
  git(folder, 'verify-pack', ...indexes);
});

test('a commit that outgrows the memory goes on through git, with the files that came first', async () => {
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
  await expect(written(store.beginCommit(header), [record('1')])).rejects.toMatchObject({ code: 'ENOENT' });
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
  ['one name for a file and a folder', ['a', 'a/b.xml'], 'both a file and a folder'],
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
