import { describe, expect, test } from 'vitest';
import { findObject, lineageOf, refTo, searchObjects } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';

const nameOf = (typed, repository = sample) => refTo(findObject(repository, typed).id, repository).name;

describe('finding an object', () => {
  test.each([
    ['its qualified name', '"Sales"."Fact - Orders"'],
    ['that name without quotes', 'Sales.Fact - Orders'],
    ['that name in another letter case', 'sales.FACT - orders'],
    ['its last part', 'Fact - Orders'],
    ['its id', findObject(sample, 'Fact - Orders').id],
  ])('it is found by %s', (_, typed) => {
    expect(nameOf(typed)).toBe('"Sales"."Fact - Orders"');
  });

  test('the empty parts of a physical name may be given or left out', () => {
    for (const typed of ['"Warehouse".""."DW"."DEPOTS"', 'Warehouse..DW.DEPOTS', 'Warehouse.DW.DEPOTS'])
      expect(nameOf(typed)).toBe('"Warehouse".""."DW"."DEPOTS"');
  });

  test('a name may hold a dot', () => {
    const dotted = edited(sample, (edit) => edit.rename('Fact - Orders.Freight', 'Freight excl. VAT'));
    expect(
      nameOf(
        'Freight excl. VAT',
        edited(dotted, (edit) => edit.delete('Order Measures.Freight excl. VAT')),
      ),
    ).toContain('excl. VAT');
  });

  test('an ambiguous name gets the candidates, and a type settles it', () => {
    expect(() => nameOf('Orders')).toThrow(/PresentationCatalog:"Orders"\n {2}Project:"Orders"/);
    expect(findObject(sample, 'Project:Orders').type).toBe('Project');
  });

  test('an unknown name gets the similar ones', () => {
    expect(() => nameOf('Spoilage')).toThrow(
      expect.objectContaining({ kind: 'not-found', hint: expect.stringContaining('Spoilage %') }),
    );
  });

  test('a search puts exact names first', () => {
    const names = searchObjects(sample, 'margin', 'LogicalColumn').map(({ name }) => name.split('.').at(-1));
    expect(names).toEqual(['"Margin"', '"Budget Margin"', '"Margin %"']);
  });
});

describe('lineage', () => {
  const namesAround = (typed) => lineageOf(sample, findObject(sample, typed).id).nodes.map(({ name }) => name);

  test('a formula leads through its operands and their mappings, down to the source columns', () => {
    expect(namesAround('Fact - Orders.Margin %')).toEqual(
      expect.arrayContaining(['"Sales"."Fact - Orders"."Cost"', '"Warehouse".""."DW"."ORDER_LINES"."COST_AMOUNT"']),
    );
  });

  test('a physical column leads up to what users see, and not sideways', () => {
    const names = namesAround('ORDER_LINES.COST_AMOUNT');
    expect(names).toContain('"Company Overview"."Key Figures"."Margin %"');
    expect(names).not.toContain('"Sales"."Fact - Orders"."Revenue"');
  });

  test('what nothing uses stands alone', () => {
    expect(namesAround('RETURN_WINDOW_DAYS')).toEqual(['"RETURN_WINDOW_DAYS"']);
  });
});
