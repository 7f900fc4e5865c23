import { expect, test } from 'vitest';
import { compare } from '../../merge-engine/index.ts';
import { sample } from '../support/sample.js';
import { adding, has, precision, Team } from '../support/team.js';

const numbers = (versions) => versions.map(({ version }) => version);

test('history is filtered by author, project, date, text and object, in pages', async () => {
  const team = await Team.start();
  await team.publish('ana', adding('FIRST'), { message: 'Größe at 100%' });
  await team.publish('ben', (editor) => editor.describe('Fact - Shipments', 'New'), { projects: ['Logistics'] });
  await team.publish('ben', precision(71));
  const [{ time }] = await team.versions();
  const cases = [
    [{ author: 'BEN' }, [4, 3]],
    [{ project: 'orders' }, [4, 2]],
    [{ author: 'ben', project: 'Orders' }, [4]],
    [{ text: 'GRÖßE' }, [2]],
    [{ text: '%' }, [2]],
    [{ text: "' OR 1=1 --" }, []],
    [{ object: 'PhysicalTable:Fact_Orders' }, [4, 2]],
    [{ object: 'FIRST' }, [2]],
    [{ since: time }, [4]],
    [{ until: time.slice(0, 10) }, [4, 3, 2, 1]],
    [{ until: '2001-01-01' }, []],
    [{ limit: 3, page: 2 }, [1]],
  ];
  for (const [filter, expected] of cases)
    expect(numbers(await team.versions(filter)), JSON.stringify(filter)).toEqual(expected);
  expect((await team.ask('vic', 'listVersions', { limit: 3 })).more).toBe(true);
  await expect(team.versions({ author: 'nobody' })).rejects.toThrow('no user nobody');
  await expect(team.versions({ project: 'Ordres' })).rejects.toThrow('no project');
  await expect(team.versions({ limit: 5000 })).rejects.toThrow('The limit must be at most 1000.');
  await expect(team.versions({ since: 'yesterday' })).rejects.toThrow('must be a date');
});

test('a range of dates that ends before it starts is refused, and one of a single day or moment is not', async () => {
  const team = await Team.start();
  const [{ time }] = await team.versions();
  const day = time.slice(0, 10);
  for (const [since, until] of [
    [day, day],
    [time, time],
    [time, day],
  ])
    expect(numbers(await team.versions({ since, until }))).toEqual([1]);
  for (const operation of ['listVersions', 'listChanges'])
    for (const data of [
      { since: '2026-03-02', until: '2026-03-01' },
      { since: '2026-03-01T12:00:00Z', until: '2026-03-01T13:00:00+02:00' },
    ])
      await expect(team.ask('vic', operation, data)).rejects.toMatchObject({ code: 'reversed-date-range', data });
  expect(await team.mud('vic', 'history', '--since', '2026-03-01 14:31', '--until', '2026-03-01 14:30')).toMatchObject({
    code: 2,
    stderr: 'The range of dates ends before it starts.\nNext: Swap the two dates, or leave one out.\n',
  });
});

test('blame follows an object through a rename, a move and its deletion, under any name that it had', async () => {
  const team = await Team.start();
  await team.publish('ana', (editor) =>
    editor.addLogicalColumn('Fact - Orders', 'First', '2 * [Fact - Orders.Revenue]'),
  );
  await team.publish('ben', (editor) => editor.rename('Fact - Orders.First', 'Second'));
  await team.publish('ana', adding('UNRELATED'));
  await team.publish('admin', (editor) => editor.move('Fact - Orders.Second', 'Fact - Budget'), { projects: null });
  await team.publish('admin', (editor) => editor.delete('Fact - Budget.Second'), { projects: null });
  for (const object of ['Fact - Budget.Second', '"Sales"."Fact - Orders"."First"']) {
    const { entries } = await team.ask('vic', 'blame', { object });
    expect(entries.map(({ version, changes }) => `${version} ${changes.map(({ kind }) => kind)}`)).toEqual([
      '6 deleted',
      '5 moved',
      '3 renamed',
      '2 added',
    ]);
  }
  expect(numbers((await team.ask('vic', 'blame', { object: 'PhysicalTable:Fact_Orders' })).entries)).toEqual([4, 1]);
  await expect(team.ask('vic', 'blame', { object: 'Never' })).rejects.toMatchObject({ kind: 'not-found' });
});

test('any two versions can be compared, searched and exported', async () => {
  const team = await Team.start();
  await team.publish('ana', precision(71));
  await team.publish('ana', adding('LATER'));
  expect((await team.ask('vic', 'compareVersions', { from: 3, to: 1 })).changes).toMatchObject([
    { kind: 'changed', properties: [{ before: '71' }] },
    { kind: 'deleted' },
  ]);
  const found = async (at) => (await team.ask('vic', 'search', { text: 'later', at })).total;
  expect([await found(2), await found(3)]).toEqual([0, 1]);
  expect((await team.ask('vic', 'search', { text: 'Orders', type: 'subject AREA' })).total).toBe(1);
  await expect(team.ask('vic', 'search', { text: 'Orders', type: 'Bogus' })).rejects.toThrow('no type of object');
  expect(compare(sample, await team.master(2))).toHaveLength(1);
});

test('lineage runs from a physical column to the subject areas, and back', async () => {
  const team = await Team.start();
  const types = async (object) => (await team.ask('vic', 'getLineage', { object })).nodes.map(({ type }) => type);
  const { nodes } = await team.ask('vic', 'getLineage', { object: 'PresentationColumn:Order Measures.Margin' });
  const source = nodes.find(({ type }) => type === 'PhysicalColumn');
  expect(await types(source.id)).toContain('PresentationColumn');
});

test('a revert undoes one version and keeps the later ones', async () => {
  const team = await Team.start();
  await team.publish('ana', adding('MISTAKE'));
  await team.publish('ana', adding('WANTED'));
  expect(await team.ask('admin', 'revertVersion', { version: 2, dryRun: true })).toMatchObject({
    version: null,
    changes: [{}],
  });
  expect((await team.ask('admin', 'revertVersion', { version: 2 })).version).toBe(4);
  const master = await team.master();
  expect([has(master, 'MISTAKE'), has(master, 'WANTED')]).toEqual([false, true]);
  expect((await team.versions())[0]).toMatchObject({ kind: 'revert', reverts: 2, projects: ['Orders'] });
  expect((await team.ask('admin', 'revertVersion', { version: 2 })).version).toBeNull();
  await expect(team.ask('admin', 'revertVersion', { version: 1 })).rejects.toThrow('is the import');
});

test('a revert conflicts where later work depends on the version', async () => {
  const team = await Team.start();
  await team.publish('ana', (editor) =>
    editor.addLogicalColumn('Fact - Orders', 'Base', '2 * [Fact - Orders.Revenue]'),
  );
  await team.publish('ben', (editor) => editor.addLogicalColumn('Fact - Orders', 'On top', '3 * [Base]'));
  const { version, conflicts } = await team.ask('admin', 'revertVersion', { version: 2 });
  expect([version, conflicts]).toMatchObject([null, [{ kind: 'deletion', published: { author: 'ben', version: 3 } }]]);
  const decisions = conflicts.map(({ id, fingerprint }) => ({ id, fingerprint, choice: { take: 'ours' } }));
  await team.ask('admin', 'revertVersion', { version: 2, decisions });
  expect(compare(sample, await team.master())).toEqual([]);
});
