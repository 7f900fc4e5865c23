import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { CHECKOUT_FORMAT } from '../../client-sdk/checkout/migrations.ts';
import { Checkout, exportMaster } from '../../client-sdk/index.ts';
import { findObject } from '../../merge-engine/index.ts';
import { textOf } from '../../merge-engine/model/object.ts';
import { initDirectory } from '../../server/server.ts';
import { FORMAT } from '../../server/storage/state/schema.ts';
import { State } from '../../server/storage/state/state.ts';
import { inProject } from '../support/commands.js';
import { atStep } from '../support/server-process.js';
import { run, scratch, Team } from '../support/team.js';
import { digestOf, QUESTIONS } from './questions.js';

const formatIn = (...path) => JSON.parse(readFileSync(join(...path), 'utf8')).format;

function withDatabase(path, work) {
  const database = new Sqlite(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

const schemaOf = (path) => withDatabase(path, (database) => database.pragma('user_version', { simple: true }));

/** What the release left, not served yet. */
function thaw(release = 'bfc736f') {
  const team = new Team();
  team.folder = scratch();
  team.shared = join(team.folder, 'shared');
  team.stateFile = join(team.shared, 'state.db');
  team.ben = join(team.folder, 'ben');
  execFileSync('tar', ['-xzf', '-'], {
    cwd: team.folder,
    input: readFileSync(inProject(`fixtures/releases/${release}.tar.gz`)),
  });
  onTestFinished(() => team.stop());
  return team;
}

async function serveSignedIn(team) {
  await team.serve();
  const { tokens, database } = State.open(team.stateFile);
  team.tokens = Object.fromEntries(['admin', 'ben'].map((user) => [user, tokens.add({ user }).token]));
  database.close();
}

/** The decision that the release stored is still there: only the other conflict is asked. */
async function finishTheMerge(team, version = 3) {
  const ben = Checkout.open(team.ben, team.client('ben'));
  const { conflicts } = await ben.conflicts();
  expect(conflicts.map(({ object }) => object.name)).toEqual([expect.stringContaining('QUANTITY')]);
  await ben.resolve([{ id: conflicts[0].id, choice: { take: 'theirs' } }]);
  expect((await ben.publish({ message: 'After the upgrade' })).version).toBe(version);
  const master = await team.master();
  const precisionOf = (name) => textOf(master.object(findObject(master, `Fact_Orders.${name}`).id), '@precision');
  expect(['DISCOUNT_AMOUNT', 'QUANTITY'].map(precisionOf)).toEqual(['22', '21']);
}

async function expectTheAnswersOf(release, team) {
  const recorded = JSON.parse(readFileSync(inProject(`fixtures/releases/${release}.json`), 'utf8'));
  for (const [user, ...words] of QUESTIONS) {
    const { stdout } = await run('mud', [...words, '--json'], { env: team.environment(user), cwd: team.folder });
    expect(JSON.parse(stdout)).toMatchObject(recorded.answers[[user, ...words].join(' ')]);
  }
  for (const [place, digest] of recorded.versions.entries()) {
    const folder = team.newFolder();
    await exportMaster(team.client('admin'), folder, { master: 'main', at: place + 1 });
    expect(digestOf(folder)).toBe(digest);
  }
}

test('what a release stored is migrated, answers as it did, and its pending merge can be finished', async () => {
  const team = thaw();
  await serveSignedIn(team);
  expect(team.log).toContainEqual(expect.objectContaining({ msg: 'migrated the shared directory', from: 1 }));
  expect([formatIn(team.shared, 'mud.json'), schemaOf(team.stateFile)]).toEqual([FORMAT, FORMAT]);
  await expectTheAnswersOf('bfc736f', team);

  const stateFile = join(team.ben, '.mud', 'state.json');
  const older = readFileSync(stateFile, 'utf8');
  expect(JSON.parse(older).format).toBe(1);
  await finishTheMerge(team);
  expect(JSON.parse(readFileSync(stateFile, 'utf8'))).toMatchObject({ format: CHECKOUT_FORMAT, branch: 'main' });
  expect(readFileSync(join(team.ben, '.mud', 'state.format-1.json'), 'utf8')).toBe(older);
  expect(await team.problems()).toEqual([]);
});

test('what the release with branches stored answers as it did, and its pending merge can be finished', async () => {
  const team = thaw('af51e16');
  await serveSignedIn(team);
  await expectTheAnswersOf('af51e16', team);
  await finishTheMerge(team, 12);
  expect(await team.problems()).toEqual([]);
});

test('picks and merges without a record of their writes are followed, and asked about where that is unclear', async () => {
  const team = thaw('af51e16');
  await serveSignedIn(team);
  const preview = (source, into) => team.ask('admin', 'mergeBranch', { source, into, dryRun: true });
  const namesIn = (items) => items.map(({ object }) => /"(\w+)"$/.exec(object.name)[1]);
  // Neither the value that the pick left out, nor the one that was picked twice and then reverted, goes back.
  for (const source of ['release', 'old'])
    expect(await preview(source, 'next')).toMatchObject({ conflicts: [], changes: [] });
  expect(namesIn((await preview('next', 'release')).conflicts)).toEqual(['NET_AMOUNT']);
  expect(namesIn((await preview('next', 'old')).changes)).toEqual(['COST_AMOUNT', 'NET_AMOUNT', 'UNIT_COST']);

  const writerOf = async (name, at) =>
    (await team.ask('admin', 'blame', { object: `Fact_Orders.${name}`, at })).entries[0];
  expect(await writerOf('UNIT_COST', 'old')).toMatchObject({ version: 6, author: 'ana', broughtBy: { version: 8 } });
  expect(await writerOf('NET_AMOUNT', 'team')).toMatchObject({ version: 4, broughtBy: { version: 11 } });
  expect(await writerOf('COST_AMOUNT', 'team')).toMatchObject({ version: 10, author: 'ben' });
});

test('a migrated database has the tables of a new one, and its checkouts are of main', async () => {
  const [team, fresh] = [thaw(), scratch()];
  await team.serve();
  await initDirectory(fresh, { admin: 'admin' });
  const rowsOf = (folder, sql) => withDatabase(join(folder, 'state.db'), (database) => database.prepare(sql).all());
  const tables = 'SELECT name, sql FROM sqlite_schema ORDER BY name';
  expect(rowsOf(team.shared, tables)).toEqual(rowsOf(fresh, tables));
  expect(rowsOf(team.shared, 'SELECT DISTINCT branch FROM checkouts')).toEqual([{ branch: 'main' }]);
  expect(readdirSync(fresh).filter((name) => name.includes('format'))).toEqual([]);
});

test.each([
  ['copy written', 1, 1],
  ['database copied', 1, 1],
  ['tables changed', 1, 1],
  ['format declared', 2, 1],
  ['committed', 2, 2],
])(
  'a migration that is killed at "%s" is whole or absent, and the next start finishes it',
  async (step, ...formats) => {
    const team = thaw();
    const env = atStep({ step: `migration: ${step}`, signal: 'SIGKILL' });
    await expect(team.spawn({ env })).rejects.toThrow('did not start');
    expect([formatIn(team.shared, 'mud.json'), schemaOf(team.stateFile)]).toEqual(formats);

    await serveSignedIn(team);
    const copies = readdirSync(team.shared).filter((name) => name.includes('format'));
    expect(copies).toEqual([...new Set([1, formats[1]])].map((format) => `state.format-${format}.db`));
    expect(schemaOf(join(team.shared, 'state.format-1.db'))).toBe(1);
    await finishTheMerge(team);
  },
);

test('a migration that fails says why, and leaves the format as it was', async () => {
  const team = thaw();
  withDatabase(team.stateFile, (database) => database.exec('CREATE TABLE deployments (stray)'));
  await expect(team.serve()).rejects.toThrow(/could not be migrated from format 1: .*deployments/);
  expect([formatIn(team.shared, 'mud.json'), schemaOf(team.stateFile)]).toEqual([1, 1]);
  withDatabase(team.stateFile, (database) => database.exec('DROP TABLE deployments'));
  await team.serve();
  expect(schemaOf(team.stateFile)).toBe(FORMAT);
});

test('the copy of the database can be put back, and is then migrated again', async () => {
  const team = thaw();
  await team.serve();
  await team.stop();
  rmSync(team.stateFile);
  renameSync(join(team.shared, 'state.format-1.db'), team.stateFile);
  await serveSignedIn(team);
  await finishTheMerge(team);
});

test('verify, backup and token work on an older format, and do not raise it', async () => {
  const team = thaw();
  const [before, copy] = [digestOf(team.shared), team.newFolder()];
  expect(await run('mud-server', ['verify', team.shared])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('2 versions'),
  });
  expect((await run('mud-server', ['backup', team.shared, copy])).code).toBe(0);
  expect(digestOf(team.shared)).toBe(before);

  const { token } = JSON.parse((await run('mud-server', ['token', copy, 'admin', '--json'])).stdout);
  expect([formatIn(copy, 'mud.json'), schemaOf(join(copy, 'state.db'))]).toEqual([1, 1]);
  Object.assign(team, { shared: copy, tokens: { admin: token } });
  await team.serve();
  expect(await team.versions()).toHaveLength(2);
});

test('a database of a newer format is refused by name, whatever the directory says', async () => {
  const team = thaw();
  withDatabase(team.stateFile, (database) => database.pragma('user_version = 99'));
  await expect(team.serve()).rejects.toThrow('state.db has format 99, from a newer release');
  await expect(team.problems()).rejects.toThrow('state.db has format 99, from a newer release');
  expect(formatIn(team.shared, 'mud.json')).toBe(1);
});

test.each([
  ['older state copied', 1],
  ['publish announced', CHECKOUT_FORMAT],
])(
  'a checkout whose migration is killed at "%s" has one format or the other, and all its work',
  async (step, format) => {
    const team = thaw();
    await serveSignedIn(team);
    const env = { ...team.environment('ben'), ...atStep({ step: `checkout: ${step}`, signal: 'SIGKILL' }) };
    await run('mud', ['-C', team.ben, 'publish', '-m', 'Cut short'], { env });
    expect(formatIn(team.ben, '.mud', 'state.json')).toBe(format);
    expect(existsSync(join(team.ben, '.mud', 'state.format-1.json'))).toBe(true);
    await finishTheMerge(team);
  },
);

test.each([0, 1.5, '1', undefined])('a checkout whose format is %s is called damaged', async (format) => {
  const stateFile = join(thaw().ben, '.mud', 'state.json');
  writeFileSync(stateFile, JSON.stringify({ ...JSON.parse(readFileSync(stateFile, 'utf8')), format }));
  await expect(Checkout.open(join(stateFile, '..')).status()).rejects.toThrow('is damaged');
});
