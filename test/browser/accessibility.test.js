import { expect, test } from 'vitest';
import { setCatalog } from '../../client-sdk/index.ts';
import { SAMPLE_CATALOG } from '../support/catalog.js';
import { poolList } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { adding, editFolder, precision, Team } from '../support/team.js';
import { faultsOf } from './axe.js';
import { newPage, shows, visit } from './pages.js';
import { faultsOnPhone } from './phone.js';

/** Something for every view to show: decisions, wider access, open and decided conflicts, overlaps and a lock. */
async function busyTeam() {
  const team = await Team.start();
  const margin = (factor) => (editor) => [
    editor.derive('Fact - Orders.Margin', `${factor} * [Fact - Orders.Revenue]`),
    precision(70 + factor)(editor),
  ];
  const [first, open, decided] = [
    await team.checkOut('ben', margin(2)),
    await team.checkOut('ben', margin(4)),
    await team.checkOut('ben', margin(5)),
  ];
  const settle = async (checkout) => {
    const { conflicts } = await checkout.publish({ message: 'Mine' });
    await checkout.resolve(conflicts.map(({ id }) => ({ id, choice: { take: 'ours' } })));
  };
  await team.publish('ana', (editor) => [margin(3)(editor), adding('FROM_ANA')(editor)]);
  await settle(first);
  await first.publish({ message: 'Mine' });
  for (const access of ['none', 'read'])
    await team.publish('admin', (editor) => editor.permit('Analysts', 'Order Measures.Margin', access), {
      projects: null,
    });
  await settle(decided);
  await open.merge();
  const objects = [{ id: 'margin', type: 'LogicalColumn', name: '"Sales"."Fact - Orders"."Margin"' }];
  await team.client('ben').call('reportEdits', { checkout: open.info.id, objects });
  await team.client('ana').call('reportEdits', { checkout: (await team.checkOut('ana')).info.id, objects });
  return { team, open: open.info.id, decided: decided.info.id };
}

/** A branch that is in conflict with `main` and breaks an analysis, a tag, and an environment with deployments. */
async function branchOut(team) {
  await team.ask('admin', 'addBranch', { name: 'next', from: 1 });
  await team.ask('admin', 'addTag', { name: 'release-1', version: 2 });
  const rename = (editor) => editor.rename('PresentationColumn:Order Measures.Cost', 'Outlay', { alias: false });
  for (const change of [rename, precision(60)]) await team.publish('ana', change, { branch: 'next' });
  await team.ask('admin', 'setEnvironment', { environment: 'live', poolList: JSON.stringify(poolList(sample)) });
  for (const version of [1, 2]) await team.ask('admin', 'markDeployed', { environment: 'live', version });
}

/** A proposal with a second revision, threads, an earlier approval and a failed test, and one with a conflict. */
async function propose(team) {
  const branch = 'next';
  await (await team.checkOut('ana', precision(61), ['Orders'], branch)).propose({ message: 'In conflict' });
  await team.publish('ben', precision(62), { branch });
  await team.ask('admin', 'protectBranch', { name: branch, tests: ['validate'] });
  const rename = (editor) => editor.rename('PresentationColumn:Order Measures.Margin', 'Gain', { alias: false });
  const ana = await team.checkOut('ana', rename, ['Orders'], branch);
  await ana.propose({ message: 'Under review' });
  const proposal = 2;
  await team.ask('admin', 'approveProposal', { proposal, text: 'Fine' });
  await team.ask('ben', 'commentOnProposal', { proposal, text: 'Why?', object: 'Order Measures.Gain' });
  const { comment } = await team.ask('ben', 'commentOnProposal', { proposal, text: 'When?' });
  await team.ask('ana', 'settleThread', { proposal, comment: comment.id, isSettled: true });
  editFolder(ana.folder, precision(63));
  await ana.propose({ message: 'Under review' });
  await team.ask('admin', 'giveVerdict', { proposal, test: 'validate', passed: false, text: 'One error' });
  const { id: webhook } = await team.ask('admin', 'addWebhook', { url: `${team.url}/nowhere` });
  await team.ask('admin', 'pingWebhook', { webhook });
}

test('axe finds nothing serious in any view, and each fits a phone', { timeout: 600_000 }, async () => {
  const { team, open, decided } = await busyTeam();
  await branchOut(team);
  await propose(team);
  await setCatalog(team.client('admin'), SAMPLE_CATALOG);
  const { project } = await team.ask('vic', 'previewProject', { project: 'Orders' });
  const main = '/masters/main';
  const [measure, fact] = [
    `${main}/model?object=LogicalColumn:Margin`,
    `${main}/model?object=LogicalTable:Fact - Orders`,
  ];
  const views = {
    admin: {
      '/': /Break the lock.*are editing it/s,
      [`${main}/history`]: 'Import main',
      [`${main}/versions/1`]: 'This is the import',
      [`${main}/versions/3`]: 'Decided by ben',
      [`${main}/versions/5`]: 'can now read',
      [`${main}/versions/2/revert`]: '0 of 2 decided',
      [`${main}/versions/99`]: 'no version 99',
      [`${main}/compare?from=1&to=5`]: 'FROM_ANA',
      [`${main}/model?search=order`]: /\d+ objects/,
      [measure]: 'Revenue',
      [`${measure}&tab=history`]: 'Mine',
      [`${measure}&tab=lineage`]: 'Fact_Orders',
      [`${measure}&tab=lineage&view=diagram`]: 'Left, what it comes from',
      [fact]: 'What customers order',
      [`${fact}&tab=star`]: 'Dim - Region',
      [`${main}/questions/changes?version=2`]: 'Hide',
      [`${main}/questions/work`]: 'also ana',
      [`${main}/questions/access?who=Analysts&name=Bags Ordered`]: 'Bags Ordered',
      [`${main}/questions/readers?column=SHIPMENTS.WEIGHT_KG`]: 'Direct requests',
      [`${main}/questions/usage?search=quantity`]: 'Choose one',
      [`${main}/questions/usage?column=Fact_Orders.QUANTITY`]: 'Through others',
      [`${measure}&tab=analyses`]: 'Margin by Product',
      [`${main}/catalog`]: 'is broken',
      [`${main}/catalog?item=shared/sales/margin%2Bby%2Bproduct&proposal=2`]: 'breaks by proposal 2',
      [`${main}/projects`]: 'Logistics',
      [`${main}/project?id=${project.id}`]: /Granted to.*Shares/s,
      [`${main}/branches`]: /Break the lock.*Tag release-1\s+In live/s,
      [`${main}/merge?source=next`]: '0 of 1 decided',
      [`${main}/versions/6/pick?into=main`]: /1 name breaks.*Outlay/s,
      [`${main}/pick?into=main&versions=6,7`]: /The pick is of.*0 of 1 decided/s,
      [`${main}/import`]: 'Folder of the copy',
      [`${main}/releases`]: /Tag release-1.*Notes since/s,
      [`${main}/environment?name=live`]: /Notes since version 1.*live.invalid/s,
      [`${main}/notes?to=next`]: 'Names that break',
      [`${main}/checkouts`]: 'must publish again',
      [`${main}/proposals`]: /Waiting for you.*Failed validate/s,
      [`${main}/proposals/1?tab=conflicts`]: '0 of 1 decided',
      [`${main}/proposals/2`]: /Names that break.*Why\?/s,
      [`${main}/proposals/2?tab=conversation`]: 'Settled',
      [`${main}/proposals/2?tab=revisions`]: 'DISCOUNT_AMOUNT',
      '/webhooks?log=1': 'Answers',
      '/people': 'Logistics',
      '/grants': 'Save grants',
      '/masters': 'Break the lock',
      '/tokens': 'Revoke',
      '/audit': 'add user',
      '/nowhere': 'no such page',
    },
    ben: {
      '/tokens': /waits for you.*Revoke/s,
      [`${main}/checkouts/${open}`]: '0 of 2 decided',
      [`${main}/checkouts/${decided}`]: 'All is decided',
    },
  };
  const found = {};
  const scan = async (page, path, text) => {
    await page.goto(path);
    await shows(page.getByRole('main'), text);
    const faults = [...(await faultsOf(page)), ...(await faultsOnPhone(page))];
    if (faults.length > 0) found[path] = faults;
  };
  await scan(await newPage(team), '/?signed-out', 'Sign in to mud');
  await scan(await newPage(team), '/invitation#mud_code', 'You are invited');
  for (const [user, paths] of Object.entries(views)) {
    const page = await visit(team, user);
    await shows(page, 'Live');
    for (const [path, text] of Object.entries(paths)) await scan(page, path, text);
  }
  expect(found).toEqual({});
});
