/** A publish, a refresh and a checkout, each after someone else's publish. */
import assert from 'node:assert/strict';
import { Checkout } from '../../../dist/client-sdk.js';
import { PROJECT, publishColumn } from '../rig.js';
import { printGrowth } from '../tables.js';
import { timed } from '../timing.js';

export async function daily({ rigs }) {
  const both = await rigs.both();
  await printDailyWork(both, '');
  const restart = async (rig) => {
    await rig.stop();
    await rig.start();
  };
  await printDailyWork(both, ', first after a restart', { before: restart, count: 3 });
}

/** `before` is done to a rig just before each timed command. */
export async function printDailyWork(both, when, { before = () => {}, count } = {}) {
  const timeUpdate = async (rig, author, folder, args) => {
    const { version } = await publishColumn(author, 'Fact_Orders');
    await before(rig);
    return timed(
      () => rig.mud(...args),
      () => assert.equal(Checkout.open(folder).info.version, version),
    );
  };
  const rounds = {
    Publish: (rig) => rig.publishRound({ before: () => before(rig) }),
    async Refresh(rig) {
      const [author, { folder }] = [await rig.checkOut(), await rig.checkOut()];
      return () => timeUpdate(rig, author, folder, ['-C', folder, 'refresh']);
    },
    async Checkout(rig) {
      const author = await rig.checkOut();
      return () => {
        const folder = rig.newFolder();
        return timeUpdate(rig, author, folder, ['checkout', folder, '--project', PROJECT]);
      };
    },
  };
  for (const [what, roundFor] of Object.entries(rounds)) await printGrowth(what + when, both, roundFor, count);
}
