import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { addMaster, digestOf, hashOfItem, setCatalog } from '../../client-sdk/index.ts';
import { analysis, copyOfSampleCatalog, filesOf, page, SAMPLE_CATALOG, writeCatalog } from '../support/catalog.js';
import { SAMPLE_FOLDER, sample } from '../support/sample.js';
import { adding, editFolder, run, Team } from '../support/team.js';

const COUNT = 'PresentationColumn:Order Count';
const renaming = (edit) => edit.rename(COUNT, 'Orders Placed', { alias: false });
const SHARED = [
  'shared/sales/_portal/sales+overview/dashboard+layout',
  'shared/sales/_portal/sales+overview/regions',
  'shared/sales/monday+mail',
  'shared/sales/orders+by+region',
  'shared/sales/orders+kpi',
];
const BROKEN = [...SHARED, 'users/ana/my+customers'];

const set = (team, folder = SAMPLE_CATALOG, master = 'main') => setCatalog(team.client('admin'), folder, { master });

async function withCatalog(folder) {
  const team = await Team.start();
  await set(team, folder);
  return team;
}

describe('reports', () => {
  test('a preview, a publish, its version, a comparison and the notes name what breaks, after a restart too', async () => {
    const team = await withCatalog();
    await team.restart();
    const checkout = await team.checkOut('admin', renaming);
    const reports = [
      await checkout.merge({ dryRun: true }),
      await checkout.publish({ message: 'Rename' }),
      await team.ask('admin', 'getVersion', { version: 2 }),
      await team.ask('admin', 'compareVersions', { from: 1, to: 2 }),
      await team.ask('admin', 'getNotes', { from: 1, to: 2 }),
    ];
    expect(reports.map(({ analyses }) => filesOf(analyses.broken))).toEqual(reports.map(() => BROKEN));
    for (const words of [
      ['show', 2],
      ['diff', 1, 2],
      ['notes', 1, 2],
    ])
      expect((await team.mud('vic', ...words)).stdout, words[0]).toMatch(
        /1 personal item break\..*Sales Overview.*Orders by Region/s,
      );
  });

  test('so do a branch merge, a pick and a revert', async () => {
    const team = await withCatalog();
    await team.ask('admin', 'addBranch', { name: 'next' });
    await team.publish('ana', renaming, { branch: 'next' });
    await team.publish('ana', (edit) => edit.rename('Orders Placed', 'Order Count', { alias: false }), {
      branch: 'next',
    });
    const reports = [
      await team.ask('admin', 'mergeBranch', { source: 2, into: 'main', dryRun: true }),
      await team.ask('admin', 'pickVersion', { version: 2, into: 'main' }),
      await team.ask('admin', 'revertVersion', { version: 3, branch: 'next' }),
    ];
    expect(reports.map(({ analyses }) => filesOf(analyses.broken))).toEqual([BROKEN, BROKEN, BROKEN]);
  });

  test("a change that concerns no item says so, with the catalog's age, and without a catalog nothing is said", async () => {
    const team = await Team.start();
    const { folder } = await team.checkOut('ana', adding('NEW'));
    const preview = async () => (await team.mud('ana', '-C', folder, 'merge', '--dry-run')).stdout;
    expect(await preview()).not.toMatch(/saved|catalog/i);
    await set(team);
    expect(await preview()).toMatch(
      /No saved analysis or dashboard breaks, and none gives other results\.\nThe catalog of 15 items was read within the last hour/,
    );
    await team.mud('admin', 'catalog', 'remove');
    expect(await preview()).not.toMatch(/saved|catalog/i);
  });

  test('a changed formula names what may give other results', async () => {
    const team = await withCatalog();
    const change = (edit) => edit.derive('LogicalColumn:Fact - Orders.Margin', '2 * [Fact - Orders.Revenue]');
    const { analyses } = await team.publish('ana', change);
    expect([analyses.broken, filesOf(analyses.affected)]).toEqual([
      [],
      [SHARED[0], 'shared/sales/_portal/sales+overview/products', 'shared/sales/margin+by+product'],
    ]);
  });

  test('a proposal follows the catalog, and what was shown before an item came to break is not acted on', async () => {
    const team = await Team.start();
    const checkout = await team.checkOut('ana', renaming);
    await checkout.propose({ message: 'Rename' });
    await checkout.merge({ dryRun: true, isShown: true });
    const shown = () => team.ask('admin', 'getProposal', { proposal: 1 });
    const approve = ({ proposal }) =>
      team.ask('admin', 'approveProposal', { proposal: 1, fingerprint: proposal.standing.fingerprint });
    const without = await shown();
    await set(team);
    const withOne = await shown();
    expect([without.analyses, filesOf(withOne.analyses.broken)]).toEqual([undefined, BROKEN]);
    expect((await team.mud('vic', 'proposal', 'list')).stdout).toContain('6 saved items break');
    await expect(approve(without)).rejects.toMatchObject({ code: 'proposal-changed' });
    await expect(checkout.publish({ message: 'Rename', isShown: true })).rejects.toMatchObject({
      code: 'preview-outdated',
    });

    await set(team, copyOfSampleCatalog(team.newFolder(), { 'shared/new': analysis('Orders', 'Time.Year') }));
    await approve(withOne);
    const published = await team.ask('admin', 'publishProposal', { proposal: 1 });
    expect([published, await shown()].map(({ analyses }) => filesOf(analyses.broken))).toEqual([BROKEN, BROKEN]);
  });
});

test('an action is refused if the catalog has come to say otherwise than its preview did', async () => {
  const team = await Team.start();
  const sound = { 'shared/a': analysis('Orders', 'Time.Year') };
  await set(team, writeCatalog(team.newFolder(), sound));
  await team.ask('admin', 'addBranch', { name: 'next' });
  await team.publish('ana', renaming, { branch: 'next' });
  const checkout = await team.checkOut('ana', renaming);
  await checkout.merge({ dryRun: true, isShown: true });
  const { head, source, analyses } = await team.ask('admin', 'mergeBranch', {
    source: 'next',
    into: 'main',
    dryRun: true,
  });

  await set(
    team,
    writeCatalog(team.newFolder(), { ...sound, 'users/ben/b': analysis('Orders', '"Order Measures"."Order Count"') }),
  );
  const shown = { head, source, analyses: analyses.fingerprint };
  await expect(team.ask('admin', 'mergeBranch', { source: 'next', into: 'main', shown })).rejects.toMatchObject({
    code: 'other-analyses-than-shown',
  });
  await expect(checkout.publish({ message: 'Rename', isShown: true })).rejects.toThrow('1 analysis breaks');
});

test('a publish of only what was previewed refuses a later save', async () => {
  const team = await withCatalog();
  const checkout = await team.checkOut('ana', adding('NEW'));
  const publish = () => checkout.publish({ message: 'Add', isShown: true, onlyPreviewed: true });
  await checkout.merge({ dryRun: true, isShown: true });
  editFolder(checkout.folder, renaming);
  await expect(publish()).rejects.toThrow('saved since the preview');
  await checkout.merge({ dryRun: true, isShown: true });
  expect((await publish()).version).toBe(2);
});

test('the uses of a physical column go up to the dashboard, and so does its lineage', async () => {
  const team = await withCatalog();
  const { uses } = await team.ask('vic', 'listCatalogUses', { object: 'PhysicalTable:CARRIERS' });
  expect(uses.map(({ path }) => path)).toEqual([
    '/shared/Logistics/_portal/Deliveries/Carriers',
    '/shared/Logistics/_portal/Deliveries/dashboard layout',
    '/shared/Logistics/Late Shipments',
  ]);
  for (const words of [['catalog', 'uses'], ['lineage']])
    expect((await team.mud('vic', ...words, 'CARRIERS.CARRIER_NAME')).stdout).toMatch(
      /Dashboards that use it:\s+Dashboard \S+Deliveries/,
    );
  expect((await team.mud('vic', 'catalog', 'uses', 'STG_RETURNS')).stdout).toContain('No saved item uses it.');
});

test('items under `users` are counted for everyone, and named only to administrators', async () => {
  const team = await Team.start();
  const more = { 'shared/theirs': page('/users/ana/My Customers'), 'users/ana/my+damage': '' };
  await set(team, copyOfSampleCatalog(team.newFolder(), more));
  const checkout = await team.checkOut('ana', renaming);
  const answers = [await checkout.merge({ dryRun: true }), await checkout.propose({ message: 'Rename' })];
  expect(answers[0].analyses.personal).toEqual({ broken: 1 });
  // The administrator's answer is cached first.
  expect(JSON.stringify(await team.ask('admin', 'getProposal', { proposal: 1 }))).toContain('My Customers');
  for (const [operation, input] of [
    ['getProposal', { proposal: 1 }],
    ['listCatalogUses', { object: COUNT }],
    ['getLineage', { object: COUNT }],
    ['publishProposal', { proposal: 1 }],
    ['getVersion', { version: 2 }],
    ['compareVersions', { from: 1, to: 2 }],
    ['getNotes', { from: 1, to: 2 }],
    ['checkCatalog', {}],
    ['getCatalogItem', { file: 'shared/theirs' }],
  ])
    answers.push(await team.ask('ana', operation, input));
  for (const answer of answers.map((each) => JSON.stringify(each))) {
    expect(answer).toContain('"personal":{');
    expect(answer).not.toMatch(/users\/|my.customers|my.damage/i);
  }
  const file = 'users/ana/my+customers';
  await expect(team.ask('ana', 'getCatalogItem', { file })).rejects.toMatchObject({ code: 'unknown-item' });
  expect((await team.ask('admin', 'getCatalogItem', { file })).item.path).toBe('/users/ana/My Customers');
});

describe('setting a catalog', () => {
  const brokenNow = async (team, master = 'main') =>
    filesOf((await team.ask('admin', 'checkCatalog', { master })).broken);

  test('again, it sends only what differs, drops what is gone, and is in the audit trail', async () => {
    const team = await Team.start();
    const folder = copyOfSampleCatalog(team.newFolder(), { 'shared/old': analysis('Orders', 'Time.Old') });
    const first = await team.mud('admin', 'catalog', 'set', folder);
    expect(first.stdout).toMatch(/now has the 16 items in .*Sent 16 of them.*\nAt version 1: Broken: 1 analysis/);
    expect((await set(team, folder)).sentCount).toBe(0);
    rmSync(join(folder, 'shared', 'old'));
    writeCatalog(folder, { 'shared/sales/orders+kpi': analysis('Orders', 'Time.New'), 'shared/cut': '' });
    expect(await set(team, folder)).toMatchObject({
      sentCount: 2,
      catalog: { itemCount: 16, damagedCount: 1, unknownCount: 1 },
    });
    expect(await brokenNow(team)).toEqual(['shared/sales/orders+kpi']);
    expect((await team.mud('vic', 'catalog')).stdout).toMatch(
      /1 could not be read.*"Time"."New".*Not read.*shared\/cut/s,
    );
    const { entries } = await team.client('admin').call('listAudit', {});
    expect(entries.filter(({ action }) => action === 'set catalog')).toHaveLength(3);
    expect(await team.problems()).toEqual([]);
    expect((await team.mud('admin', 'catalog', 'set', SAMPLE_CATALOG)).stdout).toContain('That is 1 fewer than before');
  });

  test('items that are staged do not count, and a set that another has overtaken changes nothing', async () => {
    const team = await withCatalog();
    const names = [{ role: 'subject area', certainty: 'certain', within: [], parts: ['Gone'] }];
    const item = { file: 'shared/x', path: '/shared/x', kind: 'analysis', names, needs: [] };
    await team.ask('admin', 'stageCatalogItems', { items: [item] });
    expect(await brokenNow(team)).toEqual([]);
    const asIfFirst = { add: [hashOfItem(item)], remove: [], digest: digestOf([hashOfItem(item)]) };
    await expect(team.ask('admin', 'setCatalog', asIfFirst)).rejects.toMatchObject({ code: 'catalog-changed' });
    expect([await brokenNow(team), (await team.ask('vic', 'checkCatalog')).catalog.itemCount]).toEqual([[], 15]);
  });

  test('each master has its own, which goes and comes back with it', async () => {
    const team = await Team.start();
    const folder = writeCatalog(team.newFolder(), { 'shared/a': analysis('Orders', 'Time.Gone') });
    await addMaster(team.client('admin'), 'other', sample);
    await Promise.all([set(team), set(team, folder, 'other')]);
    expect([await brokenNow(team), await brokenNow(team, 'other')]).toEqual([[], ['shared/a']]);
    await team.ask('admin', 'removeCatalog');
    const { id } = await team.ask('admin', 'removeMaster', { master: 'other' });
    await team.ask('admin', 'restoreMaster', { master: id });
    expect(await brokenNow(team, 'other')).toEqual(['shared/a']);
    const { code, text } = await team.mud('vic', 'catalog', 'uses', COUNT, '--master', 'main');
    expect([code, text]).toEqual([2, expect.stringMatching(/main has no catalog.*mud catalog set/s)]);
  });

  test('a backup holds it', async () => {
    const team = await withCatalog();
    const backup = team.newFolder();
    expect((await run('mud-server', ['backup', team.shared, backup])).code).toBe(0);
    await team.stop();
    rmSync(team.shared, { recursive: true });
    expect((await run('mud-server', ['restore', backup, team.shared])).code).toBe(0);
    await team.serve();
    expect(filesOf((await team.publish('admin', renaming)).analyses.broken)).toEqual(BROKEN);
  });

  test('`master add` says when its folder also holds a catalog', async () => {
    const team = await Team.start();
    const folder = team.newFolder();
    cpSync(SAMPLE_FOLDER, folder, { recursive: true });
    expect((await team.mud('admin', 'master', 'add', 'plain', folder)).stdout).not.toContain('catalog');
    copyOfSampleCatalog(join(folder, 'webcat', 'root'));
    expect((await team.mud('admin', 'master', 'add', 'both', folder)).stdout).toMatch(
      /root holds a catalog.*mud catalog set/,
    );
  });
});
