/**
 * Shows that the cost of daily work follows the change, and not the master or its history. Times are of whole commands.
 *
 *   npm run bench -- --versions 2000
 */
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Checkout, MudClient } from '../../dist/client-sdk.js';
import { commandFile } from '../support/commands.js';
import { addColumns, addFormulas, COPIES_A_SCALE, editFile, writeCopies } from './masters.js';
import { median, milliseconds, node, Rig } from './rig.js';

const { values } = parseArgs({ options: { versions: { type: 'string', default: '2000' } } });
const ROUNDS = 5;
const ORDERS = ['--project', 'Orders'];
const scratch = mkdtempSync(join(tmpdir(), 'mud-bench-'));
const rigs = [];
let columns = 0;

function report(what, value, unit, most) {
  const verdict = most === undefined ? '' : `at most ${most.toFixed(0).padStart(6)}${value > most ? '  MISSED' : ''}`;
  console.log(`${what.padEnd(66)} ${value.toFixed(0).padStart(7)} ${unit.padEnd(5)} ${verdict}`);
  if (value > most) process.exitCode = 1;
}

async function imported(scale) {
  const rig = await Rig.start(mkdtempSync(join(scratch, 'rig-')));
  const source = rig.newFolder();
  rigs.push(rig);
  const files = writeCopies(source, scale * COPIES_A_SCALE);
  const slowest = await rig.slowestDuring(() => rig.mud('master', 'add', 'main', source), '/masters');
  report(`${scale}×: slowest request during the import of ${files} files`, slowest, 'ms', 250);
  return Object.assign(rig, { one: await rig.checkOut(...ORDERS), other: await rig.checkOut(...ORDERS) });
}

/** Each edit adds a column, so that no subset stays what it was. */
async function dailyWork(rig, prepare = () => {}) {
  const publish = (folder, table) => {
    addColumns(folder, table, [`BENCH_${++columns}`]);
    return ['-C', folder, 'publish', '-m', 'Edit'];
  };
  const afterAnother = (command) =>
    median(ROUNDS, async () => {
      await rig.mud(...publish(rig.one, 'Fact_Orders'));
      await prepare();
      return rig.time(...command());
    });
  return {
    publish: await afterAnother(() => publish(rig.other, 'Dim_Month')),
    refresh: await afterAnother(() => ['-C', rig.other, 'refresh']),
    checkout: await afterAnother(() => ['checkout', rig.newFolder(), ...ORDERS]),
  };
}

function compare(when, small, large) {
  for (const job in small)
    report(`10×: ${job}${when} (1×: ${small[job].toFixed(0)} ms)`, large[job], 'ms', 1.5 * small[job]);
}

async function withHistory(rig, count) {
  const checkout = Checkout.open(rig.one, new MudClient({ url: rig.server.url, token: rig.token }));
  for (let number = 0; number < count; number++) {
    editFile(rig.one, 'LogicalTable', 'Fact - Orders', (xml) => xml.replace(/ x="\d+"/, ` x="${number}"`));
    await checkout.publish({ message: `Move ${number}` });
  }
  await rig.mud('-C', rig.other, 'refresh');
}

/** The time of a merge of folders in which `ours` does something of the given size, and `theirs` something too. */
async function mergeOfSize(size, { base, ours, theirs }) {
  const sides = ['base', 'ours', 'theirs'].map((side) => join(scratch, `${side}${++columns}`));
  writeCopies(sides[0], 1);
  base(sides[0], size);
  for (const side of sides.slice(1)) cpSync(sides[0], side, { recursive: true });
  ours(sides[1], size);
  theirs(sides[2], size);
  const merge = () => node([commandFile('mud'), 'merge3', ...sides, '--output', join(scratch, `merged${++columns}`)]);
  return median(3, () => milliseconds(merge));
}

async function growth(what, size, sides) {
  const [small, large] = [await mergeOfSize(size / 5, sides), await mergeOfSize(size, sides)];
  report(`${what.replace('N', size)} (a fifth of that: ${small.toFixed(0)} ms)`, large, 'ms', 5 * small);
}

const names = (prefix, count) => Array.from({ length: count }, (_, number) => `${prefix}_${number}`);

try {
  const [small, large] = [await imported(1), await imported(10)];
  const usual = await dailyWork(small);
  compare('', usual, await dailyWork(large));
  compare(
    ', first after a restart',
    await dailyWork(small, () => small.restart()),
    await dailyWork(large, () => large.restart()),
  );

  addColumns(large.one, 'Fact_Orders', ['ON_THE_WIRE']);
  await large.mud('-C', large.other, 'refresh');
  report(
    '10×: a publish of one file sends',
    (await large.traffic('-C', large.one, 'publish', '-m', 'Edit')).sent,
    'bytes',
  );
  report('10×: a refresh of one file receives', (await large.traffic('-C', large.other, 'refresh')).received, 'bytes');
  const exporting = () => large.mud('export', large.newFolder());
  report(
    '10×: slowest request during an export',
    await large.slowestDuring(exporting, '/masters/main/versions'),
    'ms',
    250,
  );

  await withHistory(large, Number(values.versions));
  compare(`, after ${values.versions} versions`, usual, await dailyWork(large));
  const object = encodeURIComponent('Sales.Fact - Orders');
  for (const [what, path] of Object.entries({
    history: 'versions',
    'history of an object': `versions?object=${object}`,
    blame: `blame?object=${object}`,
  }))
    report(
      `10×: the server's answer to ${what}`,
      await median(ROUNDS, () => milliseconds(() => large.get(`/masters/main/${path}`))),
      'ms',
      100,
    );

  const bare = await median(11, () => milliseconds(() => node(['-e', '0'])));
  report(
    `10×: mud status (node -e 0: ${bare.toFixed(0)} ms)`,
    await median(11, () => large.time('-C', large.other, 'status')),
    'ms',
    2 * bare,
  );

  await growth('renaming a table that N formulas name', 1000, {
    base: addFormulas,
    ours: (side) =>
      editFile(side, 'LogicalTable', 'Fact - Orders', (xml) => xml.replace('name="Fact - Orders"', 'name="Orders"')),
    theirs: (side) => editFile(side, 'LogicalTable', 'Fact - Budget', (xml) => xml.replace(/ x="\d+"/, ' x="1"')),
  });
  await growth('merging a table of N columns', 5000, {
    base: (side, size) => addColumns(side, 'STG_RETURNS', names('BASE', size)),
    ours: (side, size) => addColumns(side, 'STG_RETURNS', names('OURS', size / 5)),
    theirs: (side) =>
      editFile(side, 'PhysicalTable', 'STG_RETURNS', (xml) => xml.replaceAll('dataType="INT"', 'dataType="DOUBLE"')),
  });
} finally {
  await Promise.all(rigs.map(({ server }) => server.close()));
  rmSync(scratch, { recursive: true, force: true });
}
