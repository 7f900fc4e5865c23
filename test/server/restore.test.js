import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster, Checkout } from '../../client-sdk/index.ts';
import { compare } from '../../merge-engine/index.ts';
import { cutOff, damageObject, damageTable, packsIn } from '../support/damage.js';
import { git } from '../support/git.js';
import { briefly, message, proposing } from '../support/review.js';
import { filesUnder, repositoryIn, sample } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, has, run, saveInto, Team } from '../support/team.js';

async function backUp(team) {
  const folder = team.newFolder();
  expect((await run('mud-server', ['backup', team.shared, folder])).code).toBe(0);
  return folder;
}

async function restore(team, backup, ...flags) {
  const { code, stdout } = await run('mud-server', ['restore', backup, team.shared, '--json', ...flags]);
  return { code, ...JSON.parse(stdout) };
}

const stateOf = (team) => join(team.shared, 'state.db');
const repositoryOf = (team) => join(team.shared, 'main.git');

/** Runs the commands of the first example under a heading of the operations page, with these words for its paths. */
async function play(heading, paths, env) {
  const page = readFileSync(new URL('../../docs/operations.md', import.meta.url), 'utf8');
  const [, example] = /```sh\n(.*?)```/s.exec(page.slice(page.indexOf(`# ${heading}\n`)));
  const results = [];
  for (const line of example.trim().split('\n')) {
    const [command, ...args] = line.replace(/ +#.*/, '').split(' ');
    results.push(
      await run(
        command,
        args.map((word) => paths[word] ?? word),
        { env },
      ),
    );
  }
  expect(results.map(({ code, text }) => (code === 0 ? 0 : text))).toEqual(results.map(() => 0));
  return results.map(({ stdout }) => stdout).join('');
}

test("the operations page's restore brings back a killed server, and the edits of its newer checkouts", async () => {
  const team = await Team.prepare();
  await team.spawn();
  const paths = { '/srv/mud': team.shared, '/backups/monday': team.newFolder(), 'orders-2': team.newFolder() };
  const [publisher, { ask, land }] = [await team.checkOut('ana'), await proposing(team, 'ben', adding('PROPOSED'))];
  await play('Backing up', paths);

  await land();
  await team.ask('admin', 'revertVersion', { version: 2 });
  await (await proposing(team, 'ben', adding('SECOND'))).land();
  editFolder(publisher.folder, adding('PUBLISHED'));
  await publisher.publish({ message });
  const newer = await team.checkOut('ana');
  await newer.refresh({ include: ['STG_RETURNS'] });
  editFolder(newer.folder, (edit) => edit.addPhysicalColumn('STG_RETURNS', 'UNPUBLISHED'));
  await newer.merge();
  await team.stop();
  writeFileSync(stateOf(team), Buffer.alloc(8192));
  expect([`${stateOf(team)}-wal`, team.lockFile].map(existsSync)).toEqual([true, true]);

  expect(await play('Restoring', paths)).toMatch(/Kept main.*cannot be known who was disabled.*no problem/s);
  await team.serve();
  expect((await ask('ben', 'getProposal')).proposal).toMatchObject({ status: 'published', version: 2 });
  editFolder(publisher.folder, adding('AFTERWARDS'));
  expect((await publisher.publish({ message, wait: 0 })).version).toBe(6);
  expect((await proposing(team, 'ben', adding('THIRD'))).number).toBe(3);

  expect(await team.mud('ana', '-C', newer.folder, 'refresh')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--from'),
  });
  const before = filesUnder(newer.folder);
  const said = await play('Checkouts after a restore', { ...paths, orders: newer.folder }, team.environment('ana'));
  expect(said).toContain('UNPUBLISHED');
  expect(filesUnder(newer.folder)).toEqual(before);
  await Checkout.open(paths['orders-2'], team.client('ana')).publish({ message });
  expect(briefly(compare(sample, await team.master()))).toEqual(
    ['AFTERWARDS', 'PUBLISHED', 'SECOND', 'UNPUBLISHED'].map((name) => `added ${name}`),
  );
  expect(await team.problems()).toEqual([]);
});

test('a restore gives back no right that the replaced database knows to be gone, and names those', async () => {
  const team = await Team.start();
  const [admin, backup] = [team.client('admin'), await backUp(team)];
  const [{ id }] = (await admin.call('listTokens', { user: 'ben' })).tokens;
  await admin.call('editUser', { user: 'ana', disabled: true });
  await admin.call('revokeToken', { token: id });
  await team.ask('admin', 'protectBranch', { name: 'main' });
  team.tokens.new = (await admin.call('addUser', { name: 'new', role: 'viewer' })).token;
  await team.stop();
  damageTable(stateOf(team), 'proposals');
  const { stdout } = await run('mud-server', ['restore', backup, team.shared]);
  expect(stdout).toMatch(new RegExp(`Disabled after the backup, and still: ana\\n.*still: ${id} of ben`));
  await team.serve();
  for (const user of ['ana', 'ben'])
    await expect(team.ask(user, 'getLock')).rejects.toMatchObject({ code: 'sign-in-refused' });
  expect((await team.ask('new', 'listBranches')).branches[0].protection).toMatchObject({ approvals: 1 });
  const actions = (await admin.call('listAudit', {})).entries.map(({ action }) => action);
  expect(actions).toEqual(expect.arrayContaining(['restore', 'revoke token']));
});

test("a backup's database that is copied beside another's log is refused, and is not taken for the later one", async () => {
  const team = await Team.prepare();
  await team.spawn();
  const backup = await backUp(team);
  await team.client('admin').call('editUser', { user: 'ana', disabled: true });
  await team.stop();
  copyFileSync(join(backup, 'state.db'), stateOf(team));
  await expect(team.serve()).rejects.toThrow('the log of another database');
  expect(await restore(team, backup)).toMatchObject({ code: 0, database: { isKnown: false } });
  expect(await team.problems()).toEqual([]);
});

test('a sound directory is left as it is, a served one is refused, and --database goes back all the same', async () => {
  const team = await Team.start();
  const backup = await backUp(team);
  await proposing(team, 'ana', adding('PROPOSED'));
  expect((await restore(team, backup)).code).toBe(3);
  await team.stop();
  expect((await run('mud-server', ['restore', backup, team.shared])).stdout).toContain('Nothing was restored');
  const { replaced, database } = await restore(team, backup, '--database');
  expect([readdirSync(replaced), database.isKnown]).toEqual([['state.db'], true]);
  await team.serve();
  expect((await team.ask('ana', 'listProposals')).proposals).toEqual([]);
});

const zeroing = (name) => (repository) => writeFileSync(join(repository, name), Buffer.alloc(41));
const repacked = (damage) => (repository) => [git(repository, 'repack', '-adq'), damage(repository)];

test.each([
  ['the import', (repository) => cutOff(packsIn(repository)[0]), []],
  ['a later version', (repository) => cutOff(packsIn(repository)[2]), [3, 4]],
  ['an object of the one pack', repacked((repository) => damageObject(repository, 'main~3')), []],
  ['the end of the one pack', repacked((repository) => cutOff(packsIn(repository)[0], 25)), []],
  ...['refs/heads/main', 'HEAD', 'config'].map((name) => [name, zeroing(name), []]),
])('a master in which %s is damaged keeps the later versions that are whole', async (_, damage, lost) => {
  const team = await Team.start();
  const [ana, backup] = [await team.checkOut('ana'), await backUp(team)];
  for (const name of ['FIRST', 'SECOND', 'THIRD']) {
    editFolder(ana.folder, adding(name));
    await ana.publish({ message });
  }
  await team.stop();
  damage(repositoryOf(team));
  const { code, masters, database } = await restore(team, backup);
  const [later, misplaced] = [3 - lost.length, lost.length > 0 ? ['main'] : []];
  expect([code, masters, database]).toEqual([
    0,
    [{ name: 'main', versions: later + 1, later, lost, misplaced }],
    undefined,
  ]);
  expect(await team.problems()).toEqual([]);
  await team.serve();
  expect(compare(sample, await team.master())).toHaveLength(later);
});

test('a tag and a branch that were removed and made anew are restored to where they were last', async () => {
  const team = await Team.start();
  for (const name of ['live', 'gone']) await team.ask('admin', 'addTag', { name });
  await team.ask('admin', 'addBranch', { name: 'hotfix' });
  await (await team.checkOut('ana', adding('OLD'), undefined, 'hotfix')).publish({ message });
  const backup = await backUp(team);
  await team.publish('ana', adding('ON_MAIN'));
  for (const { id } of (await team.ask('vic', 'listCheckouts')).checkouts)
    await team.client('admin').call('closeCheckout', { checkout: id });
  for (const name of ['live', 'gone']) await team.ask('admin', 'removeTag', { name });
  await team.ask('admin', 'removeBranch', { name: 'hotfix', unmerged: 'abandon' });
  await team.ask('admin', 'addTag', { name: 'live' });
  await team.ask('admin', 'addBranch', { name: 'hotfix' });
  await team.publish('ana', adding('NEW'), { branch: 'hotfix' });
  await team.stop();
  const refs = git(repositoryOf(team), 'for-each-ref');
  cutOff(packsIn(repositoryOf(team))[0]);
  expect((await restore(team, backup)).masters).toMatchObject([{ versions: 4, lost: [], misplaced: [] }]);
  expect(git(repositoryOf(team), 'for-each-ref')).toBe(refs);
});

test('a proposal whose version is lost is open again, though a newer version is kept', async () => {
  const team = await Team.start();
  await team.ask('admin', 'addBranch', { name: 'hotfix' });
  const backup = await backUp(team);
  await (await team.checkOut('ana', adding('PROPOSED'), undefined, 'hotfix')).propose({ message });
  await team.ask('ana', 'publishProposal', { proposal: 1 });
  await team.publish('ben', adding('KEPT'));
  await team.stop();
  cutOff(packsIn(repositoryOf(team))[1]);
  expect((await restore(team, backup)).masters).toMatchObject([{ lost: [2], misplaced: ['hotfix'] }]);
  await team.serve();
  expect((await team.ask('ana', 'publishProposal', { proposal: 1 })).proposal.version).toBe(4);
});

test('a new directory gets from the remote what the backup lacks', async () => {
  const team = await Team.prepare();
  const remote = join(team.folder, 'main.git');
  git(team.folder, 'init', '--quiet', '--bare', remote);
  team.configure({ remote: join(team.folder, '{master}.git') });
  await team.serve();
  const [ana, backup] = [await team.checkOut('ana', adding('LATER')), await backUp(team)];
  await ana.publish({ message });
  await team.ask('admin', 'addTag', { name: 'release' });
  await expect.poll(() => git(remote, 'tag'), { timeout: 60_000 }).toBe('release');
  await team.stop();
  team.shared = team.newFolder();
  expect(await restore(team, backup)).toMatchObject({ code: 0, masters: [{ versions: 2, later: 1 }] });
  await team.serve();
  expect(has(await team.master('release'), 'LATER')).toBe(true);
  expect((await ana.refresh()).checkoutVersion).toBe(2);
});

test('a master that has taken the name of a removed one does not get its rows from the backup', async () => {
  const team = await Team.start();
  const [ana, backup] = [await team.checkOut('ana', adding('OF_THE_OLD')), await backUp(team)];
  const { id } = await team.ask('admin', 'removeMaster');
  await addMaster(team.client('admin'), 'main', sample);
  await team.stop();
  rmSync(stateOf(team));
  expect(await restore(team, backup)).toMatchObject({ code: 0, masters: [], kept: [id, 'main'] });
  await team.serve();
  await expect(team.checkOut('ana')).rejects.toMatchObject({ code: 'project-not-granted' });
  await expect(ana.publish({ message })).rejects.toMatchObject({ code: 'master-removed' });
});

test.each(['staged', 'database set aside'])(
  'a restore that is killed at "%s" is finished by the next',
  async (step) => {
    const team = await Team.prepare();
    const backup = await backUp(team);
    damageTable(stateOf(team), 'proposals');
    cutOff(packsIn(repositoryOf(team))[0]);
    for (const name of ['mud.json', 'settings.json']) writeFileSync(join(team.shared, name), Buffer.alloc(20));
    const env = atStep({ step: `restore: ${step}`, signal: 'SIGKILL' });
    expect((await run('mud-server', ['restore', backup, team.shared], { env })).code).toBe('SIGKILL');
    expect((await restore(team, backup)).code).toBe(0);
    expect(await team.problems()).toEqual([]);
  },
);

test('edits that build on a lost version meet it as a conflict in the new checkout, and the rest of it is named', async () => {
  const team = await Team.start();
  const [ana, backup] = [await team.checkOut('ana'), await backUp(team)];
  editFolder(ana.folder, (edit) => [adding('LOST')(edit), adding('NEEDED')(edit)]);
  await ana.publish({ message });
  editFolder(ana.folder, (edit) => edit.describe('NEEDED', 'Not published'));
  await team.stop();
  team.shared = team.newFolder();
  await restore(team, backup);
  await team.serve();
  await team.publish('ben', adding('SINCE'));

  const folder = team.newFolder();
  const made = await team.mud('ana', 'checkout', folder, '--from', ana.folder);
  expect(made).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/NEEDED.*differs from the master in 3 objects/s),
  });
  await team.mud('ana', '-C', folder, 'resolve', '--all', '--take', 'mine');
  await team.mud('ana', '-C', folder, 'refresh');
  expect((await team.mud('ana', '-C', folder, 'publish', '-m', message)).code).toBe(0);
  expect(briefly(compare(sample, await team.master()))).toEqual(['added NEEDED', 'added SINCE']);
});

test("a stale editor's save is still asked about in a checkout that took it over", async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana');
  const open = repositoryIn(ana.folder);
  await team.publish('ben', adding('BENS'));
  await ana.refresh();
  saveInto(ana.folder, open);
  const { checkout } = await Checkout.createFrom(team.client('ana'), team.newFolder(), ana);
  expect((await checkout.publish({ message })).conflicts).toMatchObject([{ kind: 'stale' }]);
});

test('an edit to what only the old checkout held is named, and waits in the new one', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', (edit) =>
    edit.addObject('Schema', 'MINE', { containerRef: edit.find('Database:Warehouse') }),
  );
  await ana.publish({ message });
  editFolder(ana.folder, (edit) => [edit.describe('MINE', 'Edited'), adding('WANTED')(edit)]);
  const folder = team.newFolder();
  await expect(Checkout.createFrom(team.client('ana'), folder, ana)).rejects.toMatchObject({
    code: 'edits-not-carried',
  });
  const next = Checkout.open(folder, team.client('ana'));
  await next.restore('MINE');
  await next.refresh();
  expect(briefly((await next.publish({ message })).changes)).toEqual(['added WANTED']);
});
