import { describe, expect, test } from 'vitest';
import { finding } from '../../client-sdk/protocol/schemas/model.ts';
import { checkEdits, checkWith } from '../../merge-engine/check/check.ts';
import { when } from '../../merge-engine/check/rule.ts';
import { check, deltasBetween } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { shop } from '../support/merge-cases.js';

const renamed = (base, column, name) => edited(base, (edit) => edit.rename(column, name, { alias: false }));

function introduced(before, after, rule) {
  const ids = deltasBetween(before, after).map(({ id }) => id);
  return checkEdits(before, after, ids, [rule]);
}

describe("a rule of the caller's own", () => {
  const noHash = {
    id: 'no-hash',
    severity: 'error',
    types: ['PresentationColumn'],
    find: ({ name }) => when(name.includes('#'), 'Its name has a #.', 'Rename it.'),
  };
  const one = renamed(shop, 'm_col.tax', 'Tax #1');
  const subjectsOf = (findings) => findings.map(({ rule, object }) => `${rule} ${object.id}`);

  test('is checked where it is given, and nowhere else', () => {
    expect(subjectsOf(checkWith([noHash], one))).toEqual(['no-hash m_col.tax']);
    expect(check(one)).toEqual([]);
  });

  test('takes the place of the built-in rules', () => {
    const broken = edited(shop, (edit) => edit.unmap('m_lc.revenue'));
    expect(check(broken)).not.toEqual([]);
    expect([checkWith([noHash], broken), introduced(shop, broken, noHash)]).toEqual([[], []]);
  });

  test('holds against an edit only what the edit brings', () => {
    const two = renamed(renamed(one, 'm_col.tax', 'Tax #2'), 'm_col.name', 'Name #1');
    expect(subjectsOf(introduced(one, two, noHash))).toEqual(['no-hash m_col.name']);
  });
});

describe('a rule about something outside the model', () => {
  const analysis = { id: 'shared/sales/taxes', type: 'Analysis', name: '/shared/Sales/Taxes' };
  const brokenAnalysis = {
    id: 'broken-analysis',
    severity: 'warning',
    findExternal: (model) =>
      ['Tax', 'Revenue']
        .filter((name) => !model.nestedIn('m_table.figures').some((column) => column.name === name))
        .map((name) => ({ object: analysis, mark: name, message: `It names ${name}.`, mend: 'Add an alias.' })),
  };
  const one = renamed(shop, 'm_col.tax', 'VAT');

  test('gives a finding about that thing, in the JSON of any other', () => {
    const findings = checkWith([brokenAnalysis], one);
    expect(findings).toEqual([
      {
        rule: 'broken-analysis',
        severity: 'warning',
        object: analysis,
        message: 'It names Tax.',
        mend: 'Add an alias.',
      },
    ]);
    expect(findings.map((each) => finding.parse(each))).toEqual(findings);
  });

  test('holds against an edit only what the edit brings', () => {
    const two = edited(one, (edit) => edit.delete('m_col.revenue'));
    expect(introduced(one, two, brokenAnalysis).map(({ message }) => message)).toEqual(['It names Revenue.']);
  });
});
