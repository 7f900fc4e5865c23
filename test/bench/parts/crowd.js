/** Many developers refresh and publish at once, while someone uses the page. */
import assert from 'node:assert/strict';
import { inProject } from '../../support/commands.js';
import { addColumn, assertAdded } from '../edits.js';
import { viewsOf } from '../page.js';
import { node, proposeColumn, publishColumn } from '../rig.js';
import { printFigure } from '../tables.js';
import { slowestDuring, timed } from '../timing.js';

const DEVELOPERS = 50;
const TABLES = ['Fact_Orders', 'Dim_Month', 'Dim_Customer', 'Dim_Product', 'Dim_Region'];

export async function crowd({ rigs }) {
  const rig = await rigs.at(10);
  const developers = [];
  for (let number = 0; number < DEVELOPERS; number++) {
    const token = await rig.addDeveloper(`developer${number}`);
    const { folder } = await rig.checkOut('main', token);
    developers.push({ token, folder, column: addColumn(folder, TABLES[number % TABLES.length]) });
  }
  // So that each refresh has something to bring.
  const { version: from } = await publishColumn(await rig.checkOut(), 'Fact_Orders');
  const views = await viewsOf(rig, (await proposeColumn(await rig.checkOut())).number);
  for (const view of Object.values(views)) await view();

  const env = { MUD_URL: rig.server.url, DEVELOPERS: JSON.stringify(developers) };
  let total;
  const work = async () => (total = await timed(() => node([inProject('test/bench/developers.js')], env)));
  const slowest = await slowestDuring(work, Object.values(views), 100);

  const { versions } = await rig.call('listVersions', { limit: DEVELOPERS });
  assert.equal(new Set(versions.map(({ author }) => author)).size, DEVELOPERS);
  const arrived = await rig.call('compareVersions', { from, to: 'main' });
  assertAdded(arrived, ...developers.map(({ column }) => column));

  const title = `Milliseconds, as ${DEVELOPERS} developers refresh and publish (10×)`;
  printFigure(title, 'Until all have published', total);
  for (const [place, view] of Object.keys(views).entries())
    printFigure(title, `${view}, at its slowest`, slowest[place], 250);
}
