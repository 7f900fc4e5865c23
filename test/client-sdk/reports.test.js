import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeRepository } from '../../client-sdk/index.ts';
import { changeDetails } from '../../client-sdk/text/changes.ts';
import { conflictReport, decisionList } from '../../client-sdk/text/conflicts.ts';
import { gainNotice } from '../../client-sdk/text/gains.ts';
import { revealerFor } from '../../client-sdk/text/invisible.ts';
import { FOLDER_LABELS } from '../../client-sdk/text/side-labels.ts';
import { compare, merge } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';
import { editFolder, run, scratch, Team } from '../support/team.js';

const described = (text) => (editor) => editor.describe('Fact - Orders', text);

describe('invisible differences', () => {
  test.each([
    ['a trailing space', ['a b', 'a b '], ['a b', 'a b‹space›']],
    ['a leading space', [' a', 'a'], ['‹space›a', 'a']],
    ['a double space', ['a b c', 'a b  c'], ['a b‹space›c', 'a b‹2 spaces›c']],
    ['a tab', ['a b', 'a\tb'], ['a‹space›b', 'a‹tab›b']],
    ['a no-break space', ['a b', 'a\u00a0b'], ['a‹space›b', 'a‹no-break space›b']],
    ['a character of no width', ['ab c', 'a\u200bb c'], ['ab c', 'a‹U+200B›b c']],
    ['a byte-order mark', ['ab', 'a\ufeffb'], ['ab', 'a‹U+FEFF›b']],
    ['a control character', ['ab', 'a\u0085b'], ['ab', 'a‹U+0085›b']],
    ['a line end', ['a\nb\nc', 'a\r\nb\nc'], ['a‹LF›\nb\nc', 'a‹CR›‹LF›\nb\nc']],
    ['a blank value', ['', ' '], ['', '‹space›']],
    ['one line among others that differ', ['a\nb', 'a \nc'], ['a\nb', 'a‹space›\nc']],
    ['two of three values', ['x  y', 'a', 'a '], ['x  y', 'a', 'a‹space›']],
  ])('are spelled out for %s', (_, values, shown) => {
    expect(values.map(revealerFor(values))).toEqual(shown);
  });

  test.each([[['a  b ', 'a  c ']], [['a b', 'ab']], [['end\n  end\nx', 'end\n  end\ny']]])(
    'are not looked for in %j, which the eye tells apart',
    (values) => expect(values.map(revealerFor(values))).toEqual(values),
  );

  test('show in old and new values, and in a new name', () => {
    const before = edited(sample, described('Net sales'));
    const after = edited(before, (editor) => {
      described('Net\u00a0sales')(editor);
      editor.rename('Fact_Orders.DISCOUNT_AMOUNT', 'DISCOUNT_\u200bAMOUNT');
    });
    const text = changeDetails(compare(before, after));
    expect(text).toContain('Net‹space›sales → Net‹no-break space›sales');
    expect(text).toContain('"DISCOUNT_‹U+200B›AMOUNT", was');
  });

  test('show in a conflict and in its decision, while JSON has the values as they are', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben', described('Net  sales'));
    await team.publish('ana', described('Net sales'));
    const mud = async (...args) => (await team.mud('ben', '-C', ben.folder, ...args)).stdout;
    expect(await mud('publish', '-m', 'Mine')).toMatch(/yours +Net‹2 spaces›sales\n +master +Net‹space›sales/);
    expect(JSON.parse(await mud('conflicts', '--json')).conflicts).toMatchObject([{ ours: 'Net  sales' }]);
    await mud('resolve', '--all', '--value', 'Net sales ');
    await ben.publish({ message: 'Mine' });
    expect(await mud('show', 3)).toContain('on the value Net‹space›sales‹space›');
  });
});

describe('what a choice takes along', () => {
  const columns = Array.from({ length: 30 }, (_, place) => `COLUMN_${place}`);

  test('is named in full, in the conflict and in the decision', () => {
    const original = edited(sample, (editor) => editor.addPhysicalTable('DW', 'WIDE', ['ID']));
    const ours = edited(original, (editor) => editor.delete('WIDE'));
    const theirs = edited(original, (editor) => columns.map((column) => editor.addPhysicalColumn('WIDE', column)));
    const texts = [
      conflictReport(merge(original, ours, theirs).conflicts, FOLDER_LABELS),
      decisionList(merge(original, ours, theirs, { prefer: 'ours' }).decided, FOLDER_LABELS),
    ];
    for (const text of texts) expect(columns.filter((column) => !text.includes(`"${column}"`))).toEqual([]);
  });

  test('lists what is below a deleted object by type, with short names', async () => {
    const team = await Team.start();
    const ben = await team.checkOut('ben');
    await ben.refresh({ include: ['STG_RETURNS'] });
    editFolder(ben.folder, (editor) => editor.delete('STG_RETURNS'));
    const { stdout } = await team.mud('ben', '-C', ben.folder, 'publish', '-m', 'Mine');
    expect(stdout).toMatch(/deletes physical table \S+"STG_RETURNS", with\n +Physical column \(\d+\): "\w+", "\w+"/);
  });
});

describe('gains of access', () => {
  const MARGIN = 'Order Measures.Margin';
  const denying = (editor) => [editor.addRole('Guests'), editor.permit('Guests', MARGIN, 'none')];
  const allowing = (editor) => editor.permit('Guests', MARGIN, 'read');
  const told = (words) => `Role "Guests" ${words} read presentation column "Orders"."Order Measures"."Margin"`;

  test('are told by a preview, a publish, its version and a revert', async () => {
    const team = await Team.start();
    await team.publish('admin', denying, { projects: null });
    const { folder } = await team.checkOut('admin', allowing, null);
    const mud = async (...args) => (await team.mud('admin', '-C', folder, ...args)).stdout;
    expect(await mud('merge', '--dry-run')).toContain(told('would be able to'));
    expect(await mud('publish', '-m', 'Open it')).toContain(told('can now'));
    expect(await mud('show', 3)).toContain(told('can now'));
    expect(await mud('show', 2)).not.toContain('Wider access');
    await mud('revert', 3);
    expect(await mud('revert', 4, '--dry-run')).toContain(told('would be able to'));
    expect(await mud('revert', 4)).toContain(told('can now'));
    expect(JSON.parse(await mud('show', 5, '--json')).gains).toMatchObject([
      { who: { name: '"Guests"' }, right: 'read' },
    ]);
  });

  test('are told of the choice that opens them, and by merge3 once it is taken', async () => {
    const original = edited(sample, (editor) => editor.addRole('Guests'));
    const ours = edited(original, (editor) => editor.move('Sales Detail.Cost', 'PresentationTable:Key Figures'));
    const theirs = edited(original, (editor) => editor.permit('Guests', 'PresentationTable:Sales Detail', 'none'));
    const root = scratch();
    const folders = ['base', 'ours', 'theirs'].map((name) => join(root, name));
    await Promise.all([original, ours, theirs].map((side, place) => writeRepository(folders[place], side)));
    const merge3 = async (...args) =>
      (await run('mud', ['merge3', ...folders, '--output', join(root, 'merged'), ...args])).stdout;
    const stopped = await merge3();
    expect(stopped).toMatch(/Taking ours .*lets role "Guests" read presentation column .*"Cost"/s);
    const merged = await merge3('--prefer', 'ours');
    expect(merged).toMatch(/decided +for ours.*lets role "Guests" read.*Role "Guests" can now read/s);
  });

  test('name those without a setting of their own in words', () => {
    const closed = edited(sample, (editor) => editor.setDefaultAccess(MARGIN, false));
    const opened = edited(closed, (editor) => editor.setDefaultAccess(MARGIN, true));
    expect(gainNotice(merge(closed, opened, closed).gains, 'done').items.flat()).toContainEqual(
      expect.stringMatching(/^Everyone without a setting of their own can now read/),
    );
  });
});
