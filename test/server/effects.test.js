import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeRepository } from '../../client-sdk/index.ts';
import { addLead, proposing, showingDenied, underReview } from '../support/review.js';
import { Team } from '../support/team.js';

const everything = { projects: null };

/** An edit with an effect of every kind, all of which a developer of Orders may make. */
function weighty(edit) {
  edit.rename('PresentationColumn:Orders.Order Measures.Cost', 'Outlay', { alias: false });
  edit.map('Dim - Product.Origin', '[Dim_Product.ROAST]');
  showingDenied(edit);
}

test('a proposal, a publish, a version, a pick, a branch merge, a revert, a comparison and the notes agree', async () => {
  const team = await Team.start();
  await team.ask('admin', 'addBranch', { name: 'stable' });
  const proposal = await proposing(team, 'ana', weighty);
  const { effects, affected } = await proposal.ask('vic', 'getProposal');
  expect(effects).toMatchObject({
    breaks: [{ kind: 'renamed' }],
    results: [{ cause: { name: '"Sales"."Dim - Product"."Origin"' }, properties: ['mapping'] }],
    gains: [{ who: { name: '"report_service"' }, reason: { kind: 'data' } }],
    projects: [{ project: { name: 'Logistics' } }],
  });
  expect((await proposal.checkout.merge({ dryRun: true })).effects).toEqual(effects);
  expect(await proposal.land()).toMatchObject({ version: 2, effects, gains: effects.gains });
  expect(await proposal.ask('vic', 'getProposal')).toMatchObject({ effects, affected });
  expect((await team.ask('vic', 'getVersion', { version: 2 })).effects).toEqual(effects);

  const preview = { into: 'stable', dryRun: true };
  const fromOutside = [
    await team.ask('admin', 'pickVersion', { version: 2, ...preview }),
    await team.ask('admin', 'mergeBranch', { source: 'main', ...preview }),
    await team.ask('vic', 'compareVersions', { from: 1, to: 2 }),
    await team.ask('vic', 'getNotes', { from: 1, to: 2 }),
  ];
  const projects = [
    effects.projects[0],
    expect.objectContaining({ project: expect.objectContaining({ name: 'Orders' }) }),
  ];
  for (const each of fromOutside) expect(each.effects).toEqual({ ...effects, projects });
  expect((await team.ask('admin', 'revertVersion', { version: 2, dryRun: true })).effects).toEqual(
    (await team.ask('vic', 'compareVersions', { from: 2, to: 1 })).effects,
  );

  const folders = [team.newFolder(), team.newFolder()];
  for (const [place, folder] of folders.entries()) await writeRepository(folder, await team.master(place + 1));
  const commands = [
    ['show', 2],
    ['proposal', 'show', 1],
    ['diff', 1, 2],
    ['notes', 1, 2],
    ['compare', ...folders],
    ['pick', 2, '--into', 'stable'],
  ];
  for (const words of commands) {
    const { stdout } = await team.mud('admin', ...words);
    expect(stdout, words[0]).toContain('1 name breaks, results may differ in 1 subject area, and access widens.');
    expect(stdout, words[0]).toContain(
      'User "report_service" can now read presentation column "Orders"."Customers"."Limit"',
    );
    expect(stdout.match(/"Cost" is renamed to/g), words[0]).toHaveLength(1);
    expect(stdout, words[0]).not.toContain('analyses that name it');
  }
});

test('a merge that is stopped claims no effects, and neither does a refresh', async () => {
  const team = await Team.start();
  const margin = (factor) => (edit) => edit.derive('Fact - Orders.Margin', `[Fact - Orders.Cost] * ${factor}`);
  const [clashing, idle] = [await team.checkOut('ana', margin(2)), await team.checkOut('ana')];
  await team.publish('ben', margin(3));
  expect((await clashing.merge({ dryRun: true })).effects).toBeUndefined();
  expect((await idle.refresh()).effects).toBeUndefined();
});

test('a proposal waits for the lead of another project that holds a changed object, until they comment on it', async () => {
  const team = await underReview(await Team.start());
  await addLead(team, 'max', ['Logistics']);
  const waiting = async (user) =>
    (await team.ask(user, 'listProposals', { which: 'waiting' })).proposals.map(
      ({ number, waitsFor }) => `${number} ${waitsFor}`,
    );
  const shared = await proposing(team, 'ana', (edit) => edit.map('Dim - Product.Origin', '[Dim_Product.ROAST]'));
  await proposing(team, 'ana', (edit) => edit.aggregate('Fact - Orders.Order Count', 'MAX'));
  expect(await waiting('max')).toEqual(['1 reading']);
  expect(await team.ask('max', 'countProposals')).toEqual({ open: 2, waiting: 1 });
  expect(await waiting('lea')).toEqual(['2 review', '1 review']);
  expect(await waiting('ben')).toEqual([]);
  await expect(shared.ask('max', 'approveProposal')).rejects.toMatchObject({ code: 'review-not-allowed' });

  await shared.ask('max', 'commentOnProposal', { text: 'Fine by us.' });
  expect(await waiting('max')).toEqual([]);
  await shared.revise((edit) => edit.map('Dim - Product.Origin', "'Unknown'"));
  expect(await waiting('max')).toEqual(['1 reading']);
  await team.ask('admin', 'editProject', { project: 'Logistics', add: { facts: ['Fact - Orders'] } });
  expect(await waiting('max')).toEqual(['2 reading', '1 reading']);
});

test("what changed in a subject area includes each change that has an effect there, and no other area's", async () => {
  const team = await Team.start();
  const edits = [
    (edit) => edit.filterRows('Regional Managers', 'LogicalTable:Fact - Orders', undefined),
    (edit) => edit.removeMember('Regional Managers', 'Managers North'),
    (edit) => edit.setQuery('User Territory', "SELECT 'N', 'C' FROM DUAL"),
    (edit) => edit.rename('PhysicalTable:SHIPMENTS', 'SHIPMENTS_OLD'),
  ];
  for (const change of edits) await team.publish('admin', change, everything);
  const told = async (subjectArea) =>
    (await team.ask('vic', 'listChanges', { subjectArea })).versions.map(({ version, changes, effects }) => [
      version,
      changes.map(({ object }) => object.type).join(),
      ...Object.keys(effects).filter((part) => effects[part].length > 0),
    ]);
  expect(await told('Orders')).toEqual([
    [3, 'Group', 'gains'],
    [2, 'PrivilegePackage', 'gains'],
  ]);
  expect(await told('Logistics')).toEqual([
    [5, 'PhysicalTable', 'results'],
    [4, 'InitBlock', 'gains'],
    [3, 'Group', 'gains'],
  ]);
});

test('anyone can ask who reads a column, as text or as CSV, and what a role may do', async () => {
  const team = await Team.start();
  await team.publish('ana', weighty);
  const { stdout } = await team.mud('vic', 'access', 'CUSTOMERS.CREDIT_LIMIT');
  expect(stdout).toMatch(
    /2 presentation columns have its data.*"Credit Limit".*"report_service" +no +Denied.*"Limit".*"report_service" +yes.*can send SQL straight/s,
  );
  const file = join(team.folder, 'readers.csv');
  await team.mud('vic', 'access', 'CUSTOMERS.CREDIT_LIMIT', '--at', 1, '--output', file);
  const rows = readFileSync(file, 'utf8').split('\n');
  expect(rows[0]).toBe('\ufeff"data","way","how","logical column","who","can read","reason"');
  expect(rows.filter((row) => row.includes('User ""report_service""'))).toEqual([
    expect.stringContaining(',"no","Denied to'),
  ]);
  expect((await team.mud('vic', 'access', 'Group:Analysts')).code).toBe(2);
  expect((await team.mud('vic', 'object', 'Group:Managers North')).stdout).toMatch(
    /Member of +Regional Managers.*Unit Cost +Presentation column +no access +Regional Managers.*Row filters.*Fact - Orders.*USER_REGION/s,
  );
});
