/** What crosses the network for one edit, and whether the whole master on its way holds anyone up. */
import { addColumn } from '../edits.js';
import { printFigure } from '../tables.js';
import { slowestDuring } from '../timing.js';
import { trafficOf } from '../traffic.js';

export async function transfers({ rigs }) {
  const rig = await rigs.at(10);
  const [one, other] = [await rig.checkOut(), await rig.checkOut()];
  addColumn(one.folder, 'Fact_Orders');
  const { sent } = await trafficOf(rig, ['-C', one.folder, 'publish', '-m', 'Edit']);
  const { received } = await trafficOf(rig, ['-C', other.folder, 'refresh']);
  printFigure('Bytes (10×)', 'A publish of one file sends', sent);
  printFigure('Bytes (10×)', 'A refresh of one file receives', received);
  const [slowest] = await slowestDuring(() => rig.mud('export', rig.newFolder()), [() => rig.call('listVersions')]);
  printFigure('Milliseconds of the slowest request', 'During an export (10×)', slowest, 250);
}
