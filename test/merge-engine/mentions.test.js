import { describe, expect, test } from 'vitest';
import { findObject, lineageOf, merge } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { textAround } from '../support/retyped.js';
import { sample } from '../support/sample.js';
import { Checkout } from './checkouts.js';

const UNLISTED = 'RETURN_WINDOW_DAYS';
const reading = (variable) => (edit) =>
  edit.setQuery('PhysicalTable:Dim_Month', `SELECT * FROM M WHERE D < VALUEOF(${variable})`);

describe("a variable's name in text", () => {
  test.each([UNLISTED, '"return_window_days"', ` NQ_SESSION.${UNLISTED} `])(
    'brings it into a subset, written as %s',
    (written) => {
      expect(Checkout.of(sample, 'Orders').has(UNLISTED)).toBe(false);
      expect(Checkout.of(edited(sample, reading(written)), 'Orders').has(UNLISTED)).toBe(true);
    },
  );

  test('is refused if it is new and the variable is outside, until that is included', () => {
    const checkout = Checkout.of(sample, 'Orders').edit(reading(UNLISTED));
    expect(() => checkout.publish()).toThrow(
      expect.objectContaining({ kind: 'forbidden', message: expect.stringContaining(UNLISTED) }),
    );
    expect(checkout.refresh({ include: [UNLISTED] }).checkout.publish().files.size).toBe(1);
  });

  test('follows a rename outside the subset', () => {
    const master = edited(sample, (edit) =>
      edit.addSelectTable('DW', 'TAXED', 'SELECT ID FROM R WHERE V = VALUEOF(VAT_RATE)'),
    );
    const after = Checkout.of(master, 'Orders')
      .edit((edit) => edit.rename('VAT_RATE', 'TAX_RATE'))
      .publish().master;
    expect(textAround(after, 'TAXED')).toContain('VALUEOF(TAX_RATE)');
  });

  test.each(['#', '"#"', 'NQ_SESSION.#', 'NQ_SESSION."#"', '"NQ_SESSION"."#"', '"NQ_SESSION.#"'])(
    'follows a rename on the other side, written as %s',
    (form) => {
      const renamed = edited(sample, (edit) => edit.rename('USER_DEPOT', 'DEPOT'));
      const { merged } = merge(sample, renamed, edited(sample, reading(form.replace('#', 'USER_DEPOT'))));
      expect(textAround(merged, 'PhysicalTable:Dim_Month')).toContain(`VALUEOF(${form.replace('#', 'DEPOT')})`);
    },
  );

  test.each([
    ['is renamed', (edit) => edit.rename('Current Period', 'Now'), '"Now".CURRENT_MONTH'],
    ['no longer fills it', (edit) => edit.setVariables('Current Period', []), 'CURRENT_MONTH'],
  ])('follows when the init block that stands before it %s', (_, change, written) => {
    const sides = [change, reading('"Current Period".CURRENT_MONTH')].map((each) => edited(sample, each));
    for (const order of [sides, sides.toReversed()]) {
      const { merged } = merge(sample, ...order);
      expect(textAround(merged, 'PhysicalTable:Dim_Month')).toContain(`VALUEOF(${written})`);
    }
  });

  test('is in the lineage of both ends', () => {
    const master = edited(sample, reading(UNLISTED));
    const [variable, table] = [UNLISTED, 'PhysicalTable:Dim_Month'].map((name) => findObject(master, name).id);
    for (const id of [variable, table])
      expect(lineageOf(master, id).edges).toContainEqual({ from: variable, to: table, label: 'SQL' });
  });
});
