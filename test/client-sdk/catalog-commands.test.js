import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkCatalog, fixCatalog, writeRepository } from '../../client-sdk/index.ts';
import { analysis, copyOfSampleCatalog, filesOf, SAMPLE_CATALOG, writeCatalog } from '../support/catalog.js';
import { edited } from '../support/edits.js';
import { SAMPLE_FOLDER, sample } from '../support/sample.js';
import { run, scratch, Team } from '../support/team.js';

const COUNT = 'PresentationColumn:Order Count';
const renamed = edited(sample, (edit) => edit.rename(COUNT, 'Orders Placed', { alias: false }));
const BROKEN = [
  'shared/sales/_portal/sales+overview/dashboard+layout',
  'shared/sales/_portal/sales+overview/regions',
  'shared/sales/monday+mail',
  'shared/sales/orders+by+region',
  'shared/sales/orders+kpi',
  'users/ana/my+customers',
];

async function saved(repository) {
  const folder = scratch();
  await writeRepository(folder, repository);
  return folder;
}

const filesBelow = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name)
    .sort();

describe('mud catalog check', () => {
  test("the sample's catalog is sound, and a rename breaks it up to its dashboard, as text, JSON and CSV", async () => {
    const check = async (model, ...flags) =>
      run('mud', ['catalog', 'check', SAMPLE_CATALOG, '--model', model, ...flags]);
    const sound = await check(SAMPLE_FOLDER);
    expect([sound.code, sound.stdout]).toEqual([
      0,
      expect.stringMatching(/Read 15 items.*\nNo saved analysis or dashboard is broken/),
    ]);

    const model = await saved(renamed);
    const [text, json, csv] = await Promise.all(
      [[], ['--json'], ['--format', 'csv']].map((flags) => check(model, '--since', SAMPLE_FOLDER, ...flags)),
    );
    expect([text.code, json.code, csv.code]).toEqual([1, 1, 1]);
    expect(text.stdout).toContain('Dashboard /shared/Sales/_portal/Sales Overview\n    on the page Regions');
    expect(text.stdout).toContain('2 analyses, 1 KPI, 1 agent, 1 dashboard page and 1 dashboard break.');
    const { broken } = JSON.parse(json.stdout);
    expect(filesOf(broken)).toEqual(BROKEN);
    expect(broken[3]).toEqual({
      file: 'shared/sales/orders+by+region',
      path: '/shared/Sales/Orders by Region',
      kind: 'analysis',
      names: ['"Orders"."Order Measures"."Order Count"'],
      through: [],
    });
    expect(csv.stdout).toContain(
      '"broken","analysis","/shared/Sales/Orders by Region","""Orders"".""Order Measures"".""Order Count""","","/shared/Sales/_portal/Sales Overview/Regions"',
    );
  });

  test('with --since, what was broken before is not counted', () => {
    expect(checkCatalog(SAMPLE_CATALOG, renamed, { since: renamed }).broken).toEqual([]);
  });

  test("a project's checkout is refused as the model", async () => {
    const { folder } = await (await Team.start()).checkOut('ana');
    const { code, text } = await run('mud', ['catalog', 'check', SAMPLE_CATALOG, '--model', folder]);
    expect([code, text]).toEqual([2, expect.stringContaining('is a checkout of a project')]);
  });
});

describe("finding a catalog's folder", () => {
  const refusal = (folder) => {
    try {
      return checkCatalog(folder, sample);
    } catch ({ code, message, hint }) {
      return `${code}: ${message} ${hint}`;
    }
  };

  test('any folder of it, or above it, is the same catalog, also with a `shared` further in or out', () => {
    const top = join(scratch(), 'shared');
    const root = copyOfSampleCatalog(join(top, 'content', 'catalog'), {
      'shared/sales/shared/x': analysis('Orders', 'Time.Year'),
    });
    const inside = ['', 'shared', 'users/ana', 'shared/sales', 'shared/sales/shared', 'shared/sales/_portal'];
    for (const folder of [top, ...inside.map((each) => join(root, each))])
      expect(filesOf(checkCatalog(folder, renamed).broken), folder).toEqual(BROKEN);
  });

  test('other files are passed over, and damaged or oversized items are named and stop nothing', () => {
    const sound = analysis('Orders', 'Time.Year');
    const root = copyOfSampleCatalog(scratch(), {
      'shared/picture': '\x89PNG',
      'shared/report%2exdo/_report%2exdo': '<?xml version="1.0"?><report xmlns="http://xmlns.oracle.com/oxp/xmlp"/>',
      'shared/copy.bak': analysis('Gone', []),
      'shared/cut': sound.slice(0, 70),
      'shared/empty': '',
      'shared/large': sound + ' '.repeat(10 * 2 ** 20),
      'shared/merged': `<<<<<<< HEAD\n${sound}\n=======\n`,
    });
    if (process.platform !== 'win32') symlinkSync(join(root, 'shared'), join(root, 'shared', 'sales', 'loop'));
    const { itemCount, broken, damaged } = checkCatalog(root, renamed);
    expect([itemCount, filesOf(broken)]).toEqual([19, BROKEN]);
    expect(damaged.map(({ cause }) => cause)).toEqual([
      expect.stringMatching(/^shared\/cut, line 2: the file is cut off/),
      expect.stringMatching(/^shared\/empty, line 1: the file is empty/),
      'shared/large is larger than 10 MB, which is the limit for an item.',
      expect.stringMatching(/^shared\/merged, line 1: a conflict marker/),
    ]);
  });

  test('an archive is refused as what it is, also inside the named folder', () => {
    const folder = writeCatalog(scratch(), { 'a/Sales.catalog': 'x', 'b.bar': 'PK' });
    for (const path of ['a', 'a/Sales.catalog'])
      expect(refusal(join(folder, path))).toMatch(
        /^other-format: .*Sales.catalog is a catalog archive.*Catalog Manager/,
      );
    expect(refusal(join(folder, 'b.bar'))).toMatch(/a BAR archive.*content\/catalog/);
  });

  test('no catalog, two catalogs, and items without `shared` above them are each refused', () => {
    const one = analysis('Orders', []);
    const folder = writeCatalog(scratch(), { 'two/a/shared/x': one, 'two/b/shared/x': one, 'loose/x': one });
    expect(refusal(SAMPLE_FOLDER)).toMatch(/^no-catalog: .* holds no presentation catalog/);
    expect(refusal(join(folder, 'two'))).toMatch(/^several-catalogs/);
    expect(refusal(join(folder, 'loose'))).toMatch(/^no-catalog: .* cannot tell where their catalog starts/);
  });
});

describe('mud catalog fix', () => {
  const fix = async (model, output, ...flags) =>
    run('mud', [
      'catalog',
      'fix',
      SAMPLE_CATALOG,
      '--from',
      SAMPLE_FOLDER,
      '--to',
      model,
      '--output',
      output,
      ...flags,
    ]);

  test('it writes only the changed items, and with those the catalog is sound again', async () => {
    const [output, root] = [join(scratch(), 'new', 'fixed'), copyOfSampleCatalog(scratch())];
    const { code, stdout } = await fix(await saved(renamed), output);
    expect([code, stdout]).toEqual([0, expect.stringContaining('Wrote 3 of 15 items')]);
    expect(filesBelow(output)).toEqual(['my+customers', 'orders+by+region', 'orders+kpi']);
    for (const file of BROKEN.slice(3)) {
      const text = readFileSync(join(output, file), 'utf8');
      expect(text).toBe(readFileSync(join(root, file), 'utf8').replace('Order Count', 'Orders Placed'));
      writeFileSync(join(root, file), text);
    }
    expect(checkCatalog(root, renamed).broken).toEqual([]);
  });

  test('it moves items off aliases, and leaves a deleted column to a person', async () => {
    const model = await saved(edited(sample, (edit) => edit.delete(COUNT)));
    const output = join(scratch(), 'fixed');
    const { code, stdout } = await fix(model, output, '--without-aliases');
    expect([code, filesBelow(output)]).toEqual([1, ['late+shipments', 'revenue+over+time']]);
    expect(stdout).toMatch(/A person must mend these:\n {2}Analysis \S+Orders by Region\n.*"Order Count" is deleted/);
  });

  test('it writes neither into the catalog nor over anything', () => {
    const root = copyOfSampleCatalog(scratch());
    const into = (output) => () => fixCatalog(root, { from: sample, to: renamed, output });
    expect(into(join(root, 'shared', 'new', 'fixed'))).toThrow('is inside the catalog');
    expect(existsSync(join(root, 'shared', 'new'))).toBe(false);
    expect(into(root)).toThrow('exists already');
    mkdirSync(join(root, 'empty'));
    expect(into(join(root, 'empty', '.'))().written).toHaveLength(3);
    expect(filesBelow(join(root, 'empty'))).toHaveLength(3);
  });
});
