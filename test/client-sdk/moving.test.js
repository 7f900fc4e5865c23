/** A team that moves to mud: with its old copies, its git repository and its people. */
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeRepository } from '../../client-sdk/index.ts';
import { copiesInList } from '../../client-sdk/text/copy-list.ts';
import { compare } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { git } from '../support/git.js';
import { withOtherIds } from '../support/other-ids.js';
import { SAMPLE_FOLDER, sample } from '../support/sample.js';
import { adding, editFolder, precision, scratch, Team } from '../support/team.js';

const emptyServer = async () => {
  const team = await Team.start();
  await team.ask('admin', 'removeMaster');
  return team;
};

describe('a list of old copies', () => {
  const second = edited(sample, precision(71));
  const third = edited(second, adding('NEWEST'));

  async function listed(...copies) {
    const folder = scratch();
    for (const [index, copy] of copies.entries()) await writeRepository(join(folder, 'old', `sales.00${index}`), copy);
    const rows = [
      'old\\sales.002;Zoë;14.03.2019 09:30 +01:00;"Add it;\nat last"',
      'old\\sales.001;ben;2019-03-13T08:00Z;',
      'old\\sales.000;ana;01.02.2019 12:00 UTC;Start',
    ];
    writeFileSync(join(folder, 'copies.csv'), ['Path;Author;Date;Comment', ...rows].join('\r\n'), 'latin1');
    return join(folder, 'copies.csv');
  }

  test('becomes the versions, oldest first, with their authors, dates and comments', async () => {
    const team = await emptyServer();
    expect((await team.mud('admin', 'master', 'add', 'main', await listed(sample, second, third))).stdout).toContain(
      'Imported 3 copies',
    );
    expect(await team.versions()).toMatchObject([
      { author: 'Zoë', time: '2019-03-14T08:30:00.000Z', message: 'Add it;\nat last', changeCount: 1 },
      { author: 'ben', changeCount: 1 },
      { author: 'ana', time: '2019-02-01T12:00:00.000Z', message: 'Start' },
    ]);
    expect([compare(second, await team.master(2)), compare(third, await team.master()), await team.problems()]).toEqual(
      [[], [], []],
    );
  });

  test('whose ids change is refused, and matched by name it ends with the ids of the newest', async () => {
    const team = await emptyServer();
    const list = await listed(withOtherIds(sample), second, third);
    expect(await team.mud('admin', 'master', 'add', 'main', list)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/sales.000, in row 4.*--equalize/s),
    });
    await team.mud('admin', 'master', 'add', 'main', list, '--equalize');
    expect((await team.versions()).map(({ changeCount }) => changeCount)).toEqual([1, 1, 0]);
    expect(compare(third, await team.master())).toEqual([]);
  });

  const timesIn = (dates, order) =>
    copiesInList(
      Buffer.from(['path,author,date,comment', ...dates.map((date) => `a,b,"${date}",c`)].join('\n')),
      'list.csv',
      order,
    ).map(({ time }) => new Date(time));

  test.each([
    [['2019-03-04', '2019/03/05 7:05'], undefined],
    [['04.03.2019', '5.3.19 07:05:00'], undefined],
    [['04-MAR-19', '5 March 2019 7:05 am'], undefined],
    [['3/4/2019 12:00 AM', '3/5/2019 7:05 AM'], 'mdy'],
    [['04/03/2019', '05/03/2019 07:05'], 'dmy'],
  ])('reads the dates %j', (dates, order) => {
    expect(timesIn(dates, order)).toEqual([new Date(2019, 2, 4), new Date(2019, 2, 5, 7, 5)]);
  });

  test('takes the order of day and month from a date that shows it', () => {
    expect(timesIn(['3/4/2019', '3/14/2019 1:00 PM'])).toEqual([new Date(2019, 2, 4), new Date(2019, 2, 14, 13)]);
  });

  test.each([
    [['3/4/2019', '3/5/2019'], /"3\/4\/2019" in row 2.*day or the month/],
    [['14/3/2019', '3/15/2019'], /row 3, which is no date, or none like/],
    [['2019-02-30'], /no date/],
    [['43528'], /no date/],
    [['2019-03-14 09:30', '2019-03-14'], /not in the order of its dates, at row 3/],
    [['2019-01-01', '2019-03-01', '2019-02-01'], /not in the order of its dates, at row 4/],
  ])('refuses the dates %j', (dates, message) => {
    expect(() => timesIn(dates)).toThrow(message);
  });
});

/** A git repository with the sample on `trunk`. */
function startedInGit() {
  const root = scratch();
  const inGit = (...args) => git(root, '-c', 'user.name=ana', '-c', 'user.email=ana@example.com', ...args);
  const commit = (branch, message, change) => {
    inGit('checkout', '--quiet', branch);
    editFolder(root, change);
    inGit('add', '--all');
    inGit('commit', '--allow-empty', '-m', message);
  };
  const merge = (into, ...sources) => [inGit('checkout', '--quiet', into), inGit('merge', '--no-edit', ...sources)];
  inGit('init', '--initial-branch', 'trunk');
  cpSync(join(SAMPLE_FOLDER, 'oracle'), join(root, 'oracle'), { recursive: true });
  inGit('add', '--all');
  inGit('commit', '-m', 'Start');
  return { root, inGit, commit, merge };
}

const variable = (name) => (editor) => editor.addVariable(name, '1');
const deleting = (name) => (editor) => editor.delete(name);

test.each([
  [
    'a deleted hotfix that both have merged',
    ({ inGit, commit, merge }) => {
      inGit('branch', 'hotfix');
      commit('hotfix', 'Fix', variable('UNDONE'));
      for (const branch of ['trunk', 'other']) merge(branch, '--no-ff', '-m', `Into ${branch}`, 'hotfix');
      commit('trunk', 'Undo', deleting('UNDONE'));
      inGit('branch', '-D', 'hotfix');
    },
  ],
  [
    'a line of commits that a fast-forward has left aside',
    ({ inGit, commit, merge }) => {
      inGit('branch', 'feature');
      commit('trunk', 'Add', variable('UNDONE'));
      merge('other', '--no-ff', 'trunk');
      commit('trunk', 'Undo', deleting('UNDONE'));
      commit('feature', 'Own', precision(71));
      merge('feature', 'trunk');
      merge('trunk', '--ff-only', 'feature');
    },
  ],
  [
    'a merge of several branches',
    ({ inGit, commit, merge }) => {
      inGit('branch', 'third');
      commit('other', 'Add', variable('UNDONE'));
      commit('third', 'Own', precision(71));
      merge('trunk', '--no-ff', 'other', 'third');
      commit('trunk', 'Undo', deleting('UNDONE'));
    },
  ],
])('after %s in git, a merge brings back nothing that was undone', async (_, story) => {
  const [team, rig] = [await emptyServer(), startedInGit()];
  rig.inGit('branch', 'other');
  story(rig);
  expect((await team.mud('admin', 'master', 'add', 'main', rig.root, '--from-git')).code).toBe(0);
  const { branches } = await team.ask('vic', 'listBranches');
  for (const { name: source } of branches.filter(({ name }) => name !== 'main'))
    expect(await team.ask('admin', 'mergeBranch', { source, into: 'main' })).toMatchObject({
      conflicts: [],
      changes: [],
    });
  expect(await team.problems()).toEqual([]);
});

test("a clone's branch that is behind its origin's has that one beside it", async () => {
  const [team, { root, inGit, commit }, clone] = [await emptyServer(), startedInGit(), join(scratch(), 'clone')];
  inGit('clone', '--quiet', root, clone);
  commit('trunk', 'Pushed by another', precision(71));
  git(clone, 'fetch', '--quiet');
  await team.mud('admin', 'master', 'add', 'main', clone, '--from-git');
  expect((await team.ask('vic', 'listBranches')).branches).toMatchObject([
    { name: 'main', head: { message: 'Start' } },
    { name: 'origin/trunk', head: { message: 'Pushed by another' } },
  ]);
});

test("a git repository's branches and tags come along, and a merge made there is not made again", async () => {
  const [team, { root, inGit, commit }] = [await emptyServer(), startedInGit()];
  for (const branch of ['next', 'main', 'gone']) inGit('branch', branch);
  commit('next', 'Regretted', (editor) => editor.addVariable('REGRETTED', '1'));
  commit('trunk', 'Widen', precision(71));
  inGit('merge', '--no-ff', '-m', 'Merge next', 'next');
  inGit('tag', '-a', '-m', 'One', 'release/1');
  commit('trunk', 'Take it back', (editor) => editor.delete('REGRETTED'));
  commit('trunk', 'Only notes', () => {});
  inGit('tag', '2');
  commit('next', 'More', (editor) => editor.addVariable('MORE', '2'));
  commit('gone', 'Tried', adding('TRIED'));
  inGit('tag', 'attempt');
  inGit('checkout', '--quiet', '--orphan', 'pages');
  inGit('commit', '-m', 'Unrelated');
  inGit('checkout', '--quiet', 'trunk');
  inGit('branch', '-D', 'gone');
  const clone = join(scratch(), 'clone');
  inGit('clone', '--quiet', root, clone);

  const { stdout } = await team.mud('admin', 'master', 'add', 'main', clone, '--from-git');
  expect(stdout).toMatch(
    /2 branches and 3 tags.*branch main is branch-main.*tag 2 is tag-2.*left out:\n +The branch pages/s,
  );
  const messagesOf = (refs) =>
    Object.fromEntries(refs.map(({ name, head, version }) => [name, (head ?? version).message]));
  expect(messagesOf((await team.ask('vic', 'listBranches')).branches)).toEqual({
    main: 'Take it back',
    'branch-main': 'Start',
    next: 'More',
  });
  expect(messagesOf((await team.ask('vic', 'listTags')).tags)).toEqual({
    'release/1': 'Merge next',
    'tag-2': 'Take it back',
    attempt: 'Tried',
  });
  const merged = await team.ask('admin', 'mergeBranch', { source: 'next', into: 'main' });
  expect(merged).toMatchObject({ incoming: 1, conflicts: [], changes: [{ object: { name: '"MORE"' } }] });
  await team.restart();
  expect(await team.problems()).toEqual([]);
});

describe('a list of people', () => {
  async function imported(team, text, ...flags) {
    const file = join(scratch(), 'people.csv');
    writeFileSync(file, text);
    return team.mud('admin', 'user', 'import', file, ...flags);
  }
  const grantsOf = async (team) =>
    (await team.ask('vic', 'listProjects')).projects.map(({ grants, leads }) => [grants, leads]);

  test('adds users with invitations and grants, takes nothing away, and adds nothing twice', async () => {
    const team = await Team.start();
    const text =
      'Name;Role;Projects;Leads;Phone\ncy;;"orders; Logistics";;1\nCy;Developer;;Orders;\nana;;Logistics;;\naud;auditor;;;\n';
    expect((await imported(team, text, '--dry-run')).stdout).toMatch(
      /would add 2 users and 3 grants.*not read: Phone/s,
    );
    const output = join(team.folder, 'invitations.csv');
    expect((await imported(team, text, '--output', output)).stderr).toContain('Added 2 users and 3 grants');
    expect(await grantsOf(team)).toEqual([
      [['ana', 'ben', 'cy'], []],
      [['ana', 'ben', 'cy'], ['cy']],
    ]);
    const [, code] = /invitation#([^"]+)/.exec(readFileSync(output, 'utf8'));
    expect(await team.client('vic').call('acceptInvitation', { code })).toMatchObject({
      name: 'cy',
      role: 'developer',
    });
    expect((await imported(team, text)).stdout).toContain('Added 0 users and 0 grants');
  });

  test('adds nobody if the invitations could not be written, and only their owner can read them', async () => {
    const [team, text] = [await Team.start(), 'name\ncy\n'];
    const output = join(team.folder, 'invitations.csv');
    expect((await imported(team, text, '--output', join(team.shared, 'mud.json', 'below.csv'))).code).toBe(2);
    expect((await imported(team, text, '--output', output)).stderr).toContain('Added 1 user');
    if (process.platform !== 'win32') expect(statSync(output).mode & 0o777).toBe(0o600);
  });

  test('with any fault adds nobody, and names every row', async () => {
    const team = await Team.start();
    const { code, stderr } = await imported(
      team,
      'user,role,project\ncy,developer,Orders\ndee,,Order\nvic,admin,\nJo Doe,,\n',
    );
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/Row 3: there is no project "Order".*Row 4: vic has the role viewer.*Row 5: the name/s),
    ]);
    expect((await team.client('admin').call('listUsers', {})).users).toHaveLength(4);
  });
});
