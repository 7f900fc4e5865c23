import { expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { adding, precision } from '../support/team.js';
import { follow, press, shows, visit } from './pages.js';

const BRANCHES = '/masters/main/branches';
const pickBranch = (page, name) => page.getByRole('combobox', { name: 'Branch', exact: true }).selectOption(name);
const rowOf = (page, name) =>
  page
    .getByRole('list', { name: 'Branches', exact: true })
    .getByRole('listitem')
    .filter({ has: page.getByRole('link', { name, exact: true }) });

test('history, the model, projects and the lock follow the picked branch, which links and a reload keep', async () => {
  const { team } = await branched('fix/é+1');
  const branch = 'fix/é+1';
  await team.publish('ana', adding('ON_FIX'), { branch, message: 'Only on the fix' });
  await team.publish('ana', adding('ON_MAIN'), { message: 'Only on main' });
  await (await team.checkOut('ben', adding('PENDING'), ['Orders'], branch)).merge();
  const page = await visit(team, 'admin', '/masters/main/history');
  await shows(page, /Unlocked.*Only on main/s);
  await pickBranch(page, branch);
  await shows(page, /Locked by ben.*Only on the fix/s);
  expect(await page.getByText('Only on main').count()).toBe(0);

  await follow(page, 'Model');
  await page.reload();
  await page.getByLabel('Search the model').fill('ON_FIX');
  await shows(page.getByRole('navigation', { name: 'Found objects' }), '1 object');
  await pickBranch(page, 'main');
  await shows(page.getByRole('navigation', { name: 'Found objects' }), '0 objects');
  await pickBranch(page, branch);

  await follow(page, 'Overview');
  await shows(page, /on fix\/é\+1, at version 2.*The lock of the branch fix\/é\+1 of main is held by ben for a merge/s);
  await press(page, 'Break the lock');
  await shows(page, 'Unlocked');
  await follow(page, 'Projects');
  await follow(page, 'Logistics');
  await page.getByLabel('Description').fill('For the fix');
  await press(page, /^Save$/);
  await shows(page, 'Saved as version 4');
  await page.goto(`/masters/main/versions/2/revert?${new URLSearchParams({ branch })}`);
  await press(page, 'Revert version 2');
  await shows(page, 'Undoes version 2');
  expect((await team.versions({ at: branch })).map(({ version }) => version)).toEqual([5, 4, 2, 1]);

  await page.goto('/masters/main/history?branch=gone');
  await follow(page, 'Go to main');
  await shows(page, 'Only on main');
});

test('a branch is added, drawn with its distance and tags, and removed, and a viewer only looks on', async () => {
  const { team, commit, merge } = await branched();
  const [page, theirs] = [await visit(team, 'admin', BRANCHES), await visit(team, 'vic', BRANCHES)];
  await page.getByRole('textbox', { name: 'New branch' }).fill('v2');
  await press(page, 'Add branch');
  await shows(page.getByRole('alert'), 'it would be taken for the number of a version');
  await page.getByRole('textbox', { name: 'New branch' }).fill('next');
  await press(page, 'Add branch');
  await shows(rowOf(theirs, 'next'), /0 behind\s+0 ahead/);

  await commit('next', adding('FIRST'));
  await commit('main', adding('SECOND'));
  await merge('next', 'main');
  await commit('next', adding('THIRD'));
  await team.ask('admin', 'addTag', { name: 'release-1', version: 3 });
  await shows(rowOf(theirs, 'next'), /1 behind\s+1 ahead/);
  const graph = theirs.getByRole('list', { name: 'Versions of all branches' });
  await shows(graph, /next.*v5.*Merge next into main\s+main.*v4.*Tag release-1.*v3/s);
  expect(await graph.getByRole('img').nth(1).getAttribute('aria-label')).toBe('Version 4, made on main, after 3 and 2');
  expect(await theirs.getByRole('main').getByRole('button').count()).toBe(0);
  expect(await theirs.getByRole('link', { name: 'Merge…' }).count()).toBe(0);

  await pickBranch(page, 'next');
  await press(rowOf(page, 'next'), 'Remove');
  await shows(page.getByRole('alert'), 'next has 1 open checkout');
  const { checkouts } = await team.ask('admin', 'listCheckouts');
  for (const { id } of checkouts) await team.client('admin').call('closeCheckout', { checkout: id });
  await press(rowOf(page, 'next'), 'Remove');
  await rowOf(theirs, 'next').waitFor({ state: 'detached' });
  await press(page, 'Bring it back');
  await shows(rowOf(theirs, 'next'), 'Version 5');
});

test('a version is picked and its branch merged after a preview, with a value of one’s own for a conflict', async () => {
  const { team, commit, precisionOf } = await branched('next');
  const fix = await commit('next', adding('THE_FIX'));
  await commit('next', (editor) => [precision(71)(editor), adding('THE_REST')(editor)]);
  await commit('main', precision(72));
  const page = await visit(team, 'admin', `/masters/main/versions/${fix}`);
  await follow(page, 'Pick…');
  await page.getByLabel('Into').selectOption('next');
  await shows(page, `next has version ${fix} already`);
  await page.getByLabel('Into').selectOption('main');
  await shows(page, 'THE_FIX');
  await press(page, `Pick version ${fix} into main`);
  await shows(page, `A pick of version ${fix}`);

  await follow(page, 'Branches');
  await follow(page, 'Merge…');
  await shows(page, /0 of 1 decided.*next’s\s+71.*main’s\s+72/s);
  expect(await page.getByRole('button', { name: 'Merge next into main' }).count()).toBe(0);
  await press(page, 'Take next’s');
  await shows(page, '1 of 1 decided');
  await press(page, 'The other way');
  await shows(page, '0 of 1 decided');
  await press(page, 'The other way');
  await page.getByLabel('Or a value of your own').fill('73');
  await press(page, 'Use this value');
  await shows(page, /1 of 1 decided.*THE_REST/s);
  expect(await precisionOf('DISCOUNT_AMOUNT', 'main')).toBe('72');
  await press(page, 'Merge next into main');
  await shows(page, /A merge of version 3 \(next\) into version \d.*Decided by admin/s);
  expect(await precisionOf('DISCOUNT_AMOUNT', 'main')).toBe('73');
  await page.goBack();
  await shows(page, 'main has all of next already');
});

test('the versions of a ticket are found by its number, and picked as one with the version that they need', async () => {
  const { team } = await branched('test');
  const derived = (name, formula) => (editor) => editor.addLogicalColumn('Fact - Orders', name, formula);
  await team.publish('ben', derived('Basis', '2 * [Fact - Orders.Revenue]'), { message: 'Groundwork' });
  await team.publish('ana', derived('On top', '3 * [Fact - Orders.Basis]'), { message: 'BI-7 start' });
  await team.publish('ana', adding('UNFINISHED'), { message: 'BI-70' });
  await team.publish('ana', adding('THE_REST'), { message: 'BI-7 end' });
  const page = await visit(team, 'admin', BRANCHES);
  await follow(page, 'Pick versions…');
  await page.getByLabel('Into').selectOption('test');
  await page.getByLabel('Or those whose messages have').fill('BI-7');
  await press(page, 'Find');
  await shows(page.getByRole('region', { name: 'Needed versions' }), 'Groundwork');
  await page.getByLabel('Also pick the versions that it needs').check();
  await shows(page.getByRole('region', { name: 'Picked versions' }), /Groundwork.*BI-7 start.*BI-7 end/s);
  await press(page, 'Pick “BI-7” of main into test');
  await shows(page, 'A pick of version 2, version 3, version 5.');
  expect(await team.versions({ at: 'test' })).toMatchObject([{ pickedVersions: [2, 3, 5] }, { version: 1 }]);
});
