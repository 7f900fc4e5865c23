/** What a large catalog costs: to read, to set, and in a publish. */
import assert from 'node:assert/strict';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandFile } from '../../support/commands.js';
import { writeLargeCatalog } from '../catalogs.js';
import { addColumn, wrapMappings } from '../edits.js';
import { COPIES_A_SCALE, writeCopies } from '../masters.js';
import { node, Rig, run } from '../rig.js';
import { printFigure, printRatio } from '../tables.js';
import { medians, slowestDuring, timed } from '../timing.js';
import { trafficOf } from '../traffic.js';

const ITEMS = 50_000;
const TITLE = `With a catalog of ${ITEMS} items`;
const TELLS_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Two servers of its own have the same master, and one of them the catalog. */
export async function catalog({ scratch }) {
  const [model, folder] = [join(scratch, 'model'), join(scratch, 'catalog')];
  writeCopies(model, COPIES_A_SCALE);
  const item = join(folder, writeLargeCatalog(folder, ITEMS, COPIES_A_SCALE));
  const rigs = ['without', 'with'].map((name) => new Rig(join(scratch, name)));
  try {
    for (const rig of rigs) await startWith(rig, model);
    await measure('catalog check', ['catalog', 'check', folder, '--model', model], {}, ({ itemCount, broken }) =>
      assert.deepEqual([itemCount, broken], [ITEMS, []]),
    );
    await setTwice(rigs[1], folder, item);
    await comparePublishes(rigs);
  } finally {
    await Promise.all(rigs.map((rig) => rig.stop()));
  }
}

async function startWith(rig, model) {
  ({ token: rig.token } = await run('mud-server', ['init', rig.shared, '--admin', 'admin']));
  await rig.start();
  await rig.mud('master', 'add', 'main', model);
}

async function measure(what, args, env, check) {
  const time = await timed(
    () => node(['--import', TELLS_PEAK, commandFile('mud'), ...args, '--json'], env),
    ({ stdout, stderr }) => {
      check(JSON.parse(stdout));
      printFigure(TITLE, `${what}: peak memory, in MB`, Number(stderr) / 1024, 500);
    },
  );
  printFigure(TITLE, `${what}: seconds`, time / 1000);
}

async function setTwice(rig, folder, item) {
  const env = { MUD_URL: rig.server.url, MUD_TOKEN: rig.token };
  const [slowest] = await slowestDuring(
    () => measure('catalog set', ['catalog', 'set', folder], env, ({ sentCount }) => assert.equal(sentCount, ITEMS)),
    [() => rig.call('listVersions')],
  );
  printFigure(TITLE, 'The slowest other request meanwhile, in ms', slowest);
  writeFileSync(item, readFileSync(item, 'utf8').replace('&quot;.&quot;', '&quot;.&quot;New '));
  const { sent, received } = await trafficOf(rig, ['catalog', 'set', folder]);
  assert.equal((await rig.call('checkCatalog')).broken.length, 3);
  printFigure(TITLE, 'Set again after one item changed: bytes sent', sent, statSync(item).size);
  printFigure(TITLE, 'Set again after one item changed: bytes received', received);
}

async function comparePublishes(rigs) {
  const compare = async (what, edit, check) => {
    const checkouts = await Promise.all(rigs.map((rig) => rig.checkOut()));
    const rounds = rigs.map((rig, place) => () => {
      edit(checkouts[place].folder);
      return rig.timePublish(checkouts[place], ({ analyses }) =>
        place === 0 ? assert.ok(!analyses) : check(analyses),
      );
    });
    printRatio(['Milliseconds of a publish', 'Without', 'With'], what, await medians(21, rounds), 1.2);
  };
  await compare(
    'That adds a column',
    (folder) => addColumn(folder, 'Dim_Month'),
    ({ affected }) => assert.deepEqual(affected, []),
  );
  await compare(
    'That remaps a dimension, and concerns over 1,000 items',
    (folder) => wrapMappings(folder, 'Dim_Product'),
    ({ affected }) => assert.ok(affected.length > 1000),
  );
}
