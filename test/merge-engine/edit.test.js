import { describe, expect, test } from 'vitest';
import { deleteObjects } from '../../merge-engine/edit/delete.ts';
import { refreshMappingCopies } from '../../merge-engine/edit/mapping-copies.ts';
import { followRenames, renameObject } from '../../merge-engine/edit/rename.ts';
import { check, Draft, save } from '../../merge-engine/index.ts';
import { textOf, withText } from '../../merge-engine/model/object.ts';
import { edited } from '../support/edits.js';
import { shop } from '../support/merge-cases.js';

/** The repository after an edit of a draft, and what the edit returned. */
function drafted(base, edit) {
  const draft = new Draft(base);
  const returned = edit(draft);
  return { after: base.with(save(draft)), returned };
}

const fileText = (repository, id) => Buffer.from(repository.fileOf(id).bytes).toString();
const goneFrom = (base, after) => base.outlines().flatMap(({ id }) => (after.outline(id) ? [] : id));

describe('a rename', () => {
  const renamed = (base, id, name) => drafted(base, (draft) => renameObject(draft, id, name)).after;

  test('of a logical column reaches its presentation column, and the formulas that use it', () => {
    const after = renamed(shop, 'm_lc.revenue', 'Turnover');
    expect(after.outline('m_col.revenue').name).toBe('Turnover');
    expect(fileText(after, 'm_lc.tax')).toContain('"Shop"."Sales"."Turnover"');
    expect(check(after)).toEqual([]);
  });

  test('leaves a presentation column that has a name of its own', () => {
    const base = edited(shop, (edit) => edit.set('m_col.revenue', { overrideLogicalName: true }));
    expect(renamed(base, 'm_lc.revenue', 'Turnover').outline('m_col.revenue').name).toBe('Revenue');
  });

  test("of a physical column reaches the columns of its table's aliases", () => {
    const base = edited(shop, (edit) => edit.addAliasTable('m_pt.sales', 'Past'));
    const after = renamed(base, 'm_pc.spare', 'EXTRA');
    expect([after.named('SPARE').length, after.named('EXTRA').length]).toEqual([0, 2]);
  });

  test('of a presentation column gives it a name of its own, and drops an alias of that name', () => {
    const base = edited(shop, (edit) => edit.addAlias('m_col.revenue', 'turnover'));
    const after = renamed(base, 'm_col.revenue', 'Turnover');
    expect(after.outline('m_col.revenue')).toMatchObject({ name: 'Turnover', aliases: undefined });
    expect(textOf(after.object('m_col.revenue'), '@overrideLogicalName')).toBe('true');
  });

  test('of a variable, and then of its init block, reaches the SQL that names them', () => {
    const base = edited(shop, (edit) => edit.setQuery('m_pt.items', 'SELECT VALUEOF(Today.YEAR) FROM T'));
    const { after } = drafted(base, (draft) => {
      renameObject(draft, 'm_variable.year', 'THIS_YEAR');
      renameObject(draft, 'm_initblock.today', 'Now');
    });
    expect(fileText(after, 'm_pt.items')).toContain('SELECT VALUEOF(Now.THIS_YEAR) FROM T');
  });

  test('that passed a presentation column by leaves it its name, as its own', () => {
    const { after } = drafted(shop, (draft) => {
      draft.update('m_lc.revenue', (column) => withText(column, '@name', 'Turnover'));
      followRenames(draft);
    });
    const column = after.object('m_col.revenue');
    expect([textOf(column, '@name'), textOf(column, '@overrideLogicalName')]).toEqual(['Revenue', 'true']);
  });
});

describe('a deletion', () => {
  function deleting(base, ...ids) {
    const draft = new Draft(base);
    const deletions = deleteObjects(draft, ids);
    refreshMappingCopies(draft);
    const neededBy = [...deletions.values()].flatMap((each) => each.neededBy.map(({ id }) => id));
    return { draft, deletions, neededBy, saved: () => base.with(save(draft)) };
  }

  test("takes an object's contents along, and its entry in its parent's list", () => {
    const { deletions, neededBy, saved } = deleting(shop, 'm_table.items');
    expect(deletions.get('m_table.items').deleted).toEqual(['m_table.items', 'm_col.name']);
    expect(neededBy).toEqual([]);
    expect(goneFrom(shop, saved())).toEqual(['m_table.items', 'm_col.name']);
    expect(fileText(saved(), 'm_area.reports')).not.toContain('m_table.items');
  });

  test("takes a nested object out of its owner's children", () => {
    const { draft } = deleting(shop, 'm_pc.spare');
    const children = (model) => [...model.object('m_pt.sales').facts.keys()].filter((key) => key.includes('m_pc.'));
    expect(children(draft)).toEqual(children(shop).filter((key) => !key.endsWith('m_pc.spare')));
    expect(children(draft)).toHaveLength(2);
  });

  test("takes a logical column's mapping along", () => {
    const { neededBy, saved } = deleting(shop, 'm_lc.target', 'm_col.target');
    expect(neededBy).toEqual([]);
    expect(fileText(saved(), 'm_source.budget')).not.toContain('ColumnMapping');
  });

  test('leaves no empty list', () => {
    expect(fileText(shop, 'm_project.selling')).toContain('RefFactTables');
    const { saved } = deleting(shop, 'm_businessmodel.shop', 'm_area.reports');
    expect(fileText(saved(), 'm_project.selling')).not.toContain('RefFactTables');
  });

  test('takes a join along only with both of its tables', () => {
    expect(deleting(shop, 'm_lt.item').neededBy).toContain('m_join');
    const both = deleting(shop, 'm_lt.item', 'm_lt.sales');
    expect(both.deletions.get('m_lt.item').deleted).toContain('m_join');
    expect(both.neededBy).not.toContain('m_join');
  });

  test('names what still needs the object, and leaves that as it is', () => {
    const { draft, neededBy } = deleting(shop, 'm_lc.revenue');
    expect(neededBy.toSorted()).toEqual(['m_col.revenue', 'm_lc.tax']);
    for (const id of neededBy) expect(draft.object(id)).toBe(shop.object(id));
  });
});
