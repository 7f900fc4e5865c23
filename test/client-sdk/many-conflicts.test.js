import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { conflictRows, decisionsInSheet } from '../../client-sdk/text/conflict-sheet.ts';
import { csv } from '../../client-sdk/text/csv.ts';
import { labelsNamed, sideMeant } from '../../client-sdk/text/side-labels.ts';
import { merge } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { manyEdits } from '../support/many-edits.js';
import { sample } from '../support/sample.js';
import { editFolder, precision, run, Team } from '../support/team.js';

async function stopped(more = () => {}) {
  const team = await Team.start();
  const ben = await team.checkOut('ben', (editor) => [manyEdits(2)(editor), more(editor)]);
  const mud = (...args) => team.mud('ben', '-C', ben.folder, ...args);
  return { team, ben, mud };
}

test('many conflicts open with counts, what alters answers first, and are cut short unless unfolded', async () => {
  const { team, mud } = await stopped();
  await team.publish('ana', manyEdits(3));
  const { stdout } = await mud('publish', '-m', 'Mine');
  expect(stdout).toMatch(
    /^26 conflicts:\n.*\n +Can alter answers +physical +property +precision +1\n +logical +property +formula +1\n +Descriptions.* 24\n/,
  );
  expect(stdout).toMatch(/Conflict 1 of 26 .*precision.*Conflict 10 of 26(?!.*Conflict 11).*16 more are not shown/s);
  expect((await mud('conflicts', '--unfold')).stdout).toContain('Conflict 26 of 26');
  expect(
    JSON.parse((await mud('conflicts', '--layer', 'logical', '--property', 'Formula', '--json')).stdout).conflicts,
  ).toHaveLength(1);
  expect(await mud('conflicts', '--layer', 'logic')).toMatchObject({ code: 2 });
});

test('many are decided by layer, kind and property, and what that takes along is said first', async () => {
  const { team, ben, mud } = await stopped((editor) =>
    editor.addLogicalColumn('Fact - Orders', 'On top', '2 * [Fact - Orders.Unit Cost]'),
  );
  await team.publish('ana', (editor) => [manyEdits(3)(editor), editor.delete('Fact - Orders.Unit Cost')]);
  await mud('publish', '-m', 'Mine');
  const open = async () => (await ben.conflicts()).conflicts.length;
  const before = await open();
  expect((await mud('resolve', '--kind', 'deletion', '--take', 'main', '--dry-run')).stdout).toMatch(
    /Taking master in 1 conflict.*deletes.*"On top".*Nothing was decided/s,
  );
  expect((await mud('resolve', '--property', 'colour', '--take', 'mine')).stdout).toContain('No open conflict matches');
  expect(await open()).toBe(before);
  await mud('resolve', '--property', 'description', '--take', 'master');
  await mud('resolve', '--layer', 'physical', '--layer', 'logical', '--kind', 'property', '--take', 'mine');
  expect((await ben.conflicts()).conflicts).toMatchObject([{ kind: 'deletion' }]);
});

test('a sheet decides its rows, and names the one whose conflict has changed since, which stays open', async () => {
  const { team, ben, mud } = await stopped();
  await team.publish('ana', manyEdits(3));
  await mud('publish', '-m', 'Mine');
  const file = join(team.folder, 'sheet.csv');
  await mud('conflicts', '--output', file);
  const rows = Papa.parse(readFileSync(file, 'utf8').trim(), { header: true }).data;
  writeFileSync(
    file,
    Papa.unparse(
      rows.map((row) => ({ ...row, take: 'Mine' })),
      { delimiter: ';' },
    ),
  );
  editFolder(ben.folder, precision(75));
  await mud('publish', '-m', 'Mine');
  expect((await mud('resolve', '--from', file)).stdout).toMatch(
    /Row 2 .*DISCOUNT_AMOUNT.*has changed since, and stays open.*Decided 25 conflicts/s,
  );
  expect((await ben.conflicts()).conflicts).toMatchObject([{ ours: '75' }]);
});

describe('a sheet', () => {
  const labels = labelsNamed({ ours: 'vendor', theirs: 'main' });
  const found = merge(sample, edited(sample, manyEdits(2)), edited(sample, manyEdits(3))).conflicts.slice(0, 2);
  const conflicts = found.map((conflict, index) => ({
    ...conflict,
    id: ['01234567', '1234e567'][index],
    ours: 'Größe;\n"so"',
  }));
  const filled = (takes, of = conflicts) =>
    conflictRows(of, labels).map((row, index) => (index > 0 ? row.with(1, takes[index - 1] ?? row[1]) : row));
  const rows = filled(['vendor', ' MAIN ']);
  const read = (text, now = conflicts) => decisionsInSheet(Buffer.from(text), 'sheet.csv', now, labels);
  const takesIn = ({ decisions }) => decisions.map(({ choice }) => choice.take);
  const saved = (table, options) => Papa.unparse(table, options);

  test.each([
    ['as it was written', csv(rows)],
    [
      'with semicolons, in Windows-1252',
      Buffer.from(
        saved(
          rows.map((row) => row.map((cell) => cell?.replace('’', "'"))),
          { delimiter: ';' },
        ),
        'latin1',
      ),
    ],
    ['as Unicode text with tabs', Buffer.from(`\ufeff${saved(rows, { delimiter: '\t' })}`, 'utf16le')],
    [
      'under a title, with empty rows',
      `sep=;\nFor Ben, by Friday\n\n${saved([rows[0], [], ...rows.slice(1), ['', '']], { delimiter: ';' })}`,
    ],
    [
      'with its columns moved and other headings',
      saved(
        rows.map((row, index) =>
          [index ? 'x' : 'Note', ...row.toReversed()].map((cell) => (index ? cell : ` ${cell.toUpperCase()}`)),
        ),
      ),
    ],
    [
      'with ids that became numbers',
      saved([
        rows[0],
        rows[1].with(0, rows[1][0] === '01234567' ? '1234567' : '1,23E+570'),
        rows[2].with(0, '1.2E+570'),
      ]),
    ],
    ['joined from two', `${saved(rows.slice(0, 2))}\n${saved(rows)}`],
    ['with the old words', saved(filled(['mine', 'theirs']))],
  ])('is read %s', (_, text) => {
    expect(read(text)).toMatchObject({ skipped: [], uncheckedCount: 0 });
    expect(takesIn(read(text))).toEqual(['ours', 'theirs']);
  });

  test.each([
    ['a word that is neither side', saved(filled(['vendor', 'both'])), /"both" in row 3.*vendor or main/],
    ['both sides of one conflict', saved([...rows, rows[1].with(1, 'main')]), /rows 2 and 4/],
    ['ids that were sorted alone', saved([rows[0], rows[1].with(0, rows[2][0])]), /another conflict in row 2/],
    ['no column take', 'id,side\n01234567,main', /headings "id", "take"/],
    ["Excel's own format", 'PK\x03\x04\x14\0', /workbook/],
  ])('with %s is refused', (_, text, message) => {
    const { message: cause, hint } = captured(() => read(text));
    expect(`${cause} ${hint}`).toMatch(message);
  });

  test('undoes no decision that was taken after it was made', () => {
    const decided = (...takes) =>
      conflicts.map((conflict, index) => ({ ...conflict, choice: takes[index] && { take: takes[index] } }));
    const sheet = saved(filled([undefined, 'vendor'], decided('ours')));
    expect(read(sheet, decided('theirs', 'theirs'))).toMatchObject({
      decisions: [],
      skipped: [{ row: 3, cause: 'decided' }],
    });
    expect(takesIn(read(saved(filled(['main'], decided('ours'))), decided('ours')))).toEqual(['theirs']);
  });

  test('of ids and takes alone is used, and said to be unchecked', () => {
    expect(read('id,take\n01234567,main\nffffffff,main')).toMatchObject({
      uncheckedCount: 1,
      skipped: [{ cause: 'gone' }],
    });
  });
});

function captured(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('It was not refused');
}

test('a branch that is called like the other side keeps the old meaning of that word, and is offered under another', () => {
  const labels = labelsNamed({ ours: 'master', theirs: 'main' });
  expect([labels.ours.word, ...['master', 'incoming', 'main'].map((word) => sideMeant(word, labels))]).toEqual([
    'incoming',
    'theirs',
    'ours',
    'theirs',
  ]);
});

test("a proposal's conflicts are decided as a dry run or a listing showed them, and a filter shows only its own", async () => {
  const team = await Team.start();
  await (await team.checkOut('ana', manyEdits(2))).propose({ message: 'Mine' });
  await team.publish('ben', manyEdits(3));
  const env = { ...team.environment('admin'), XDG_CONFIG_HOME: team.newFolder() };
  const mud = (command, ...args) => run('mud', [command, '--proposal', 1, ...args], { env, cwd: team.folder });
  const physical = ['--layer', 'physical', '--take', 'ana'];
  const [{ id }] = JSON.parse((await mud('conflicts', '--layer', 'physical', '--json')).stdout).conflicts;
  await mud('resolve', ...physical, '--dry-run');
  await team.publish('ben', precision(99));
  await mud('conflicts', '--property', 'description');
  expect((await mud('resolve', id, '--take', 'master')).text).toMatch(/has changed/);
  expect(await mud('resolve', ...physical)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Since the dry run'),
  });
  await mud('resolve', ...physical, '--dry-run');
  expect((await mud('resolve', ...physical)).stdout).toContain('Decided 1 conflict');
  expect((await mud('resolve', '--property', 'description', '--value', 'Ours', '--dry-run')).stdout).toContain(
    'Giving one value or name in 24 conflicts',
  );
});
