/** `mud status` on a clean checkout, beside Node doing nothing. */
import assert from 'node:assert/strict';
import { commandFile } from '../../support/commands.js';
import { node } from '../rig.js';
import { printRatio } from '../tables.js';
import { medians, timed } from '../timing.js';

export async function status({ rigs }) {
  const rig = await rigs.at(10);
  const { folder } = await rig.checkOut();
  assert.deepEqual((await rig.mud('-C', folder, 'status')).changes, []);
  const commands = [
    ['-e', '0'],
    [commandFile('mud'), '-C', folder, 'status'],
  ];
  const rounds = commands.map((args) => () => timed(() => node(args)));
  printRatio(
    ['Milliseconds, beside Node', 'node -e 0', 'mud'],
    'Status of a clean checkout',
    await medians(21, rounds),
    2,
  );
}
