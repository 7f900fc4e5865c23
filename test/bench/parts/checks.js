/** Small edits whose checks reach far. Each has a branch of its own, so that `main` stays as the other parts expect it. */
import assert from 'node:assert/strict';
import { addFormulas, liftDenial, setType, wrapMappings } from '../edits.js';
import { printGrowth } from '../tables.js';

const FORMULAS = 1000;

export async function checks({ rigs }) {
  const both = await rigs.both();
  await printGrowth('Publish that changes access', both, accessRound);
  await printGrowth('Publish that remaps a shared dimension', both, effectsRound);
  await printGrowth(`Publish that changes a type under ${FORMULAS} formulas`, both, typeRound);
}

/** Each round is reverted, and the next has a new checkout. */
async function accessRound(rig) {
  const { name: branch } = await rig.call('addBranch', { name: 'access' });
  return async () => {
    const checkout = await rig.checkOut(branch);
    liftDenial(checkout.folder);
    return rig.timePublish(checkout, async ({ gains, version }) => {
      assert.deepEqual(
        gains.map(({ who, right }) => `${who.name} ${right}`).sort(),
        ['Managers North', 'Managers South', 'Regional Managers'].map((role) => `"${role}" read`),
      );
      await rig.call('revertVersion', { branch, version });
    });
  };
}

/** The dimension's columns are in all three subject areas, and in another project. */
async function effectsRound(rig) {
  const checkout = await rig.checkOutNewBranch('effects');
  return () => {
    wrapMappings(checkout.folder, 'Dim_Product');
    return rig.timePublish(checkout, ({ effects }) => {
      assert.equal(new Set(effects.results.flatMap(({ shares }) => shares.map((each) => each.subjectArea))).size, 3);
      assert.deepEqual(
        effects.projects.map(({ project }) => project.name),
        ['Logistics'],
      );
    });
  };
}

/** The formulas take a number or a date, so the type can go back and forth. That they refuse text shows the check's reach. */
async function typeRound(rig) {
  const checkout = await rig.checkOutNewBranch('types');
  const retype = (type) => {
    for (const table of ['CUSTOMERS', 'Dim_Customer']) setType(checkout.folder, table, 'CREDIT_LIMIT', type);
  };
  addFormulas(checkout.folder, FORMULAS, { into: 'Dim - Customer', table: 'Dim - Customer', column: 'Credit Limit' });
  assert.ok((await checkout.publish({ message: 'Add the formulas' })).version);
  retype('VARCHAR');
  assert.equal((await checkout.merge({ dryRun: true })).findings.length, FORMULAS);
  let isDate = false;
  return () => {
    isDate = !isDate;
    retype(isDate ? 'DATE' : 'DOUBLE');
    return rig.timePublish(checkout, ({ changes }) =>
      assert.deepEqual(
        changes.map(({ object }) => object.name.split('"').at(-2)),
        ['CREDIT_LIMIT', 'CREDIT_LIMIT'],
      ),
    );
  };
}
