import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster, importCopy } from '../../client-sdk/index.ts';
import { compare } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { withOtherIds } from '../support/other-ids.js';
import { proposing } from '../support/review.js';
import { repositoryIn, sample } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, has, Team } from '../support/team.js';

const message = 'A change';
const onPosix = test.skipIf(process.platform === 'win32');
const twoFiles = (editor) => [
  editor.addPhysicalColumn('Fact_Orders', 'NEW'),
  editor.addPhysicalTable('DW', 'UNMAPPED', ['ID']),
];

test.each([
  ['locked', false],
  ['merged', false],
  ['files written', false],
  ['commit written', false],
  ['ref updated', true],
  ['checkout advanced', true],
  ['version indexed', true],
  ['unlocked', true],
])(
  'a publish whose server is killed at "%s" is whole or absent, and repeating it makes one version',
  async (step, isThere) => {
    const team = await Team.prepare();
    const { ended } = await team.spawn({ env: atStep({ step: `server: ${step}`, signal: 'SIGKILL' }) });
    const ana = await team.checkOut('ana', twoFiles);
    await expect(ana.publish({ message })).rejects.toMatchObject({ kind: 'unreachable' });
    await ended;

    await team.serve();
    expect(compare(sample, await team.master())).toHaveLength(isThere ? 3 : 0);
    expect(existsSync(team.lockFile)).toBe(false);
    expect((await ana.publish({ message, wait: 0 })).version).toBe(2);
    expect(await team.versions()).toHaveLength(2);
    expect(has(repositoryIn(ana.folder), 'UNMAPPED')).toBe(true);
    expect((await ana.status()).changes).toEqual([]);
    expect(await team.problems()).toEqual([]);
  },
);

test.each([
  ['commit written', false],
  ['ref updated', true],
  ['checkout advanced', true],
])(
  'a proposal whose server is killed at "%s" is open or published whole, and makes one version',
  async (step, isThere) => {
    const team = await Team.prepare();
    const { ended } = await team.spawn({ env: atStep({ step: `server: ${step}`, signal: 'SIGKILL' }) });
    const { ask, checkout, info, land } = await proposing(team, 'ana', twoFiles);
    await expect(land()).rejects.toMatchObject({ kind: 'unreachable' });
    await ended;

    await team.serve();
    expect(compare(sample, await team.master())).toHaveLength(isThere ? 3 : 0);
    expect(await info()).toMatchObject({ status: isThere ? 'published' : 'open', approvers: ['admin'] });
    const repeated = await Promise.all(['ana', 'admin'].map((user) => ask(user, 'publishProposal')));
    expect(repeated.map(({ version }) => version)).toEqual([2, 2]);
    expect(await team.versions()).toHaveLength(2);
    await checkout.refresh();
    expect(has(repositoryIn(checkout.folder), 'UNMAPPED')).toBe(true);
    expect((await checkout.status()).changes).toEqual([]);
    expect(await team.problems()).toEqual([]);
  },
);

test('undoing an edit of a publish that was never confirmed takes it out of the master', async () => {
  const team = await Team.prepare();
  const { ended } = await team.spawn({ env: atStep({ step: 'server: unlocked', signal: 'SIGKILL' }) });
  const ana = await team.checkOut('ana', adding('REGRETTED'));
  await expect(ana.publish({ message })).rejects.toMatchObject({ kind: 'unreachable' });
  await ended;
  editFolder(ana.folder, (editor) => editor.delete('REGRETTED'));
  await team.serve();
  expect((await ana.publish({ message })).version).toBe(3);
  expect(compare(sample, await team.master())).toEqual([]);
});

test.each([
  ['locked', false],
  ['merged', false],
  ['files written', false],
  ['commit written', false],
  ['ref updated', true],
  ['version indexed', true],
  ['unlocked', true],
])(
  'an import whose server is killed at "%s" is whole or absent, and so is the copy that it keeps',
  async (step, isThere) => {
    const team = await Team.prepare();
    const { ended } = await team.spawn({ env: atStep({ step: `server: ${step}`, signal: 'SIGKILL' }) });
    const release = edited(sample, twoFiles);
    const bring = (copy, options) => importCopy(team.client('admin'), withOtherIds(copy), options);
    await expect(bring(release, { base: sample, equalize: true })).rejects.toMatchObject({ kind: 'unreachable' });
    await ended;

    await team.serve();
    expect(compare(sample, await team.master())).toHaveLength(isThere ? 3 : 0);
    expect([team.lockFile, join(team.shared, 'imports')].filter(existsSync)).toEqual([]);
    const repeated = await bring(release, { base: sample, equalize: true, wait: 0 });
    expect([repeated.version, repeated.importedIn]).toEqual(isThere ? [null, 2] : [2, undefined]);
    expect(await bring(edited(release, adding('NEXT')))).toMatchObject({ version: 3, changes: [{ kind: 'added' }] });
    expect(await team.problems()).toEqual([]);
  },
);

test('a new master whose server is killed leaves nothing', async () => {
  const team = await Team.prepare();
  const { ended } = await team.spawn({ env: atStep({ step: 'server: import written', signal: 'SIGKILL' }) });
  await expect(addMaster(team.client('admin'), 'other', sample)).rejects.toMatchObject({ kind: 'unreachable' });
  await ended;
  await team.serve();
  expect(readdirSync(team.shared).filter((name) => /other|imports/.test(name))).toEqual([]);
  expect((await addMaster(team.client('admin'), 'other', sample)).files).toBe(131);
});

onPosix('SIGTERM lets the publish under way finish', async () => {
  const team = await Team.prepare();
  const { ended } = await team.spawn({ env: atStep({ step: 'server: locked', signal: 'SIGTERM' }) });
  expect((await team.publish('ana', adding('LAST'))).version).toBe(2);
  expect(await ended).toEqual([0, null]);
  expect(existsSync(team.lockFile)).toBe(false);
});

test('a lease outlives a killed server', async () => {
  const team = await Team.prepare();
  await team.spawn();
  await (await team.checkOut('ana', adding('FROM_ANA'))).merge();
  await team.restart();
  expect((await team.ask('vic', 'getLock')).holder).toMatchObject({ user: 'ana', purpose: 'merge' });
});

test.each([
  [
    'its branch is locked',
    (git) => writeFileSync(join(git, 'refs/heads/main.lock'), ''),
    (git) => rmSync(join(git, 'refs/heads/main.lock'), { force: true }),
  ],
  [
    'it cannot read its configuration',
    (git) => [renameSync(join(git, 'config'), join(git, 'good')), writeFileSync(join(git, 'config'), '[broken')],
    (git) => renameSync(join(git, 'good'), join(git, 'config')),
  ],
])('when git fails because %s, a publish gives an error and leaves all as it was', async (_, damage, mend) => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', twoFiles);
  damage(join(team.shared, 'main.git'));
  await expect(ana.publish({ message })).rejects.toMatchObject({
    kind: 'failed',
    message: expect.stringContaining('git'),
  });
  mend(join(team.shared, 'main.git'));
  expect(compare(sample, await team.master())).toEqual([]);
  expect(existsSync(team.lockFile)).toBe(false);
  expect((await team.publish('ben', adding('NEXT'))).version).toBe(2);
  expect(has(await team.master(), 'UNMAPPED')).toBe(false);
  expect((await ana.publish({ message })).version).toBe(3);
  expect(await team.problems()).toEqual([]);
});

onPosix('when the system refuses to write more, a publish gives an error and leaves all as it was', async () => {
  const team = await Team.prepare();
  await team.spawn({ prefix: ['sh', '-c', 'ulimit -f 2000 && exec "$@"', 'sh'] });
  const large = (editor) => editor.describe('Fact - Orders', randomBytes(3_000_000).toString('base64'));
  const ana = await team.checkOut('ana', large);
  await expect(ana.publish({ message })).rejects.toMatchObject({
    kind: 'failed',
    message: expect.stringContaining('disk is full'),
  });
  expect((await team.publish('ben', adding('SMALL'))).version).toBe(2);
  await team.restart();
  expect((await ana.publish({ message })).version).toBe(3);
  expect(await team.problems()).toEqual([]);
});
