/** A publish to a branch, and one edit carried from a branch to `main`, which has moved on meanwhile. */
import { assertAdded } from '../edits.js';
import { publishColumn } from '../rig.js';
import { printGrowth } from '../tables.js';
import { timed } from '../timing.js';

export async function branches({ rigs }) {
  const both = await rigs.both();
  await printGrowth('Publish to a branch', both, async (rig) => {
    await rig.call('addBranch', { name: 'published' });
    return rig.publishRound({ branch: 'published' });
  });
  await printGrowth('Branch merge of one edit', both, (rig) =>
    carryRound(rig, 'merged', () => ['branch', 'merge', 'merged']),
  );
  await printGrowth('Pick of one edit', both, (rig) => carryRound(rig, 'picked', (version) => ['pick', `${version}`]));
}

async function carryRound(rig, branch, commandFor) {
  const [onBranch, onMain] = [await rig.checkOutNewBranch(branch), await rig.checkOut()];
  return async () => {
    const { column, version } = await publishColumn(onBranch, 'Dim_Month');
    await publishColumn(onMain, 'Fact_Orders');
    return timed(
      () => rig.mud(...commandFor(version), '--into', 'main'),
      async (report) => {
        assertAdded(report, column);
        await rig.assertNewest('main', report.version);
      },
    );
  };
}
