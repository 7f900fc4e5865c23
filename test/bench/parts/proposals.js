/** Proposing and opening a proposal, and what many open proposals and branches cost everyone else. */
import assert from 'node:assert/strict';
import { addColumn, assertAdded } from '../edits.js';
import { askAsFrame } from '../page.js';
import { proposeColumn, publishColumn } from '../rig.js';
import { printGrowth } from '../tables.js';
import { timed } from '../timing.js';

const PROPOSALS = 50;
const BRANCHES = 20;

export async function proposals({ rigs }) {
  const both = await rigs.both();
  await printGrowth('Propose', both, proposeRound);
  await printGrowth('Open a proposal in the page', both, openRound, 11);
  for (const rig of both) await fill(rig);
  const open = `${PROPOSALS} proposals and ${BRANCHES} branches`;
  await printGrowth(`Publish, with ${open} open`, both, (rig) => rig.publishRound());
  await printGrowth(`Open a proposal, with ${open} open`, both, openRound, 11);
}

/** Each round makes a new proposal, and not a revision of the last. */
async function proposeRound(rig) {
  const [other, author] = [await rig.checkOut(), await rig.checkOut()];
  return async () => {
    await publishColumn(other, 'Fact_Orders');
    const column = addColumn(author.folder, 'Dim_Month');
    return timed(
      () => rig.mud('-C', author.folder, 'propose', '-m', 'Edit'),
      async (report) => {
        assertAdded(report, column);
        assert.deepEqual([report.proposal.status, report.proposal.revision], ['open', 1]);
        await rig.call('withdrawProposal', { proposal: report.proposal.number });
        await author.discard();
        await author.refresh();
      },
    );
  };
}

/** The branch moves before each round, so nothing that the server has worked out about any proposal still holds. */
async function openRound(rig) {
  const [other, author] = [await rig.checkOut(), await rig.checkOut()];
  const { column, number } = await proposeColumn(author);
  return async () => {
    const { version } = await publishColumn(other, 'Fact_Orders');
    return timed(
      () => Promise.all([rig.call('getProposal', { proposal: number }), askAsFrame(rig)]),
      ([shown]) => {
        assertAdded(shown, column);
        assert.deepEqual([shown.proposal.standing.state, shown.proposal.standing.head], ['clean', version]);
      },
    );
  };
}

/** The proposals are a developer's, and wait for the administrator. Each new branch has a version of its own. */
async function fill(rig) {
  const developer = await rig.addDeveloper('proposer');
  const counts = async () => [
    (await rig.call('countProposals')).open,
    (await rig.call('listBranches')).branches.length,
  ];
  const [proposals, branches] = await counts();
  for (let count = proposals; count < PROPOSALS; count++) await proposeColumn(await rig.checkOut('main', developer));
  for (let count = branches; count < BRANCHES; count++)
    await publishColumn(await rig.checkOutNewBranch(`open-${count}`), 'Dim_Month');
  assert.deepEqual(await counts(), [PROPOSALS, BRANCHES]);
}
