import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { compare } from '../../merge-engine/index.ts';
import { briefly, message } from '../support/review.js';
import { filesUnder, repositoryIn, sample } from '../support/sample.js';
import { adding, editFolder, saveInto, Team } from '../support/team.js';

const packOf = ({ folder }) => join(folder, '.mud', 'original.pack');
const replacing = (old, text) => (file) =>
  writeFileSync(file, readFileSync(file, 'latin1').replaceAll(old, text), 'latin1');

const DAMAGE = [
  ['has one wrong letter', replacing('DISCOUNT_AMOUNT', 'DISCOUNT_AMOUNX')],
  ['is cut off', (file) => truncateSync(file, 1000)],
  ['is gone', rmSync],
];

test.each(DAMAGE)(
  'a pack of originals that %s is fetched again, for status, discard and publish',
  async (_, damage) => {
    const team = await Team.start();
    const [looking, discarding, publishing] = [
      await team.checkOut('ana', adding('A')),
      await team.checkOut('ana', adding('B')),
      await team.checkOut('ana', adding('C')),
    ];
    const handedOut = filesUnder((await team.checkOut('ana')).folder);
    for (const checkout of [looking, discarding, publishing]) damage(packOf(checkout));
    expect(briefly((await looking.status()).changes)).toEqual(['added A']);
    await discarding.discard();
    expect(filesUnder(discarding.folder)).toEqual(handedOut);
    await publishing.publish({ message });
    expect(briefly(compare(sample, await team.master()))).toEqual(['added C']);
  },
);

test("zeros are noticed in an earlier release's originals, and without the server nothing is written", async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  const [state, before] = [join(ana.folder, '.mud', 'state.json'), filesUnder(ana.folder)];
  replacing(/("original":\[\d+,\d+),\d+/g, '$1')(state);
  replacing('DISCOUNT_AMOUNT', '\0'.repeat(15))(packOf(ana));
  await team.stop();
  await expect(ana.restore('MINE')).rejects.toMatchObject({ code: 'damaged-checkout' });
  expect(filesUnder(ana.folder)).toEqual(before);
  await team.serve();
  expect(briefly((await ana.status()).changes)).toEqual(['added MINE']);
});

/** A checkout whose wide table has been refreshed eight times, on a server that takes it only a few times over. */
async function oftenRefreshed(columns) {
  const team = await Team.start({ memoryGuard: { maxRequestSize: '400KB' } });
  const ben = await team.checkOut('ben', (edit) =>
    Array.from({ length: columns }, (_, each) => adding(`WIDE_${each}`)(edit)),
  );
  await ben.publish({ message });
  const [ana, states] = [await team.checkOut('ana'), []];
  for (let each = 0; each < 8; each++) {
    states.push(repositoryIn(ana.folder));
    editFolder(ben.folder, adding(`OTHER_${each}`));
    await ben.publish({ message });
    await ana.refresh();
  }
  return { team, ana, states };
}

test('earlier refreshes add nothing to a request, and a save from before one of them is still caught', async () => {
  const { ana, states } = await oftenRefreshed(250);
  editFolder(ana.folder, adding('MINE'));
  expect(briefly((await ana.merge({ dryRun: true })).changes)).toEqual(['added MINE']);
  for (const unseen of [2, 8]) {
    saveInto(ana.folder, states.at(-unseen));
    const [{ kind, involved }] = (await ana.publish({ message })).conflicts;
    expect([kind, involved.length]).toEqual(['stale', unseen - 1]);
  }
  editFolder(ana.folder, adding('MINE'));
  const [{ id }] = (await ana.publish({ message })).conflicts;
  await ana.resolve([{ id, choice: { take: 'theirs' } }]);
  expect(briefly((await ana.publish({ message })).changes)).toEqual(['added MINE']);
});

test('a proposal keeps its edits, and none of the refreshes before it', async () => {
  const { team, ana } = await oftenRefreshed(0);
  editFolder(ana.folder, adding('MINE'));
  await ana.propose({ message });
  await team.stop();
  const database = new Sqlite(join(team.shared, 'state.db'));
  expect(database.prepare('SELECT path FROM proposal_files').all()).toHaveLength(1);
  database.close();
});
