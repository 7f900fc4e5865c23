/** What must hold of a checkout of any project, with any edits. */
import { ok, deepStrictEqual as same } from 'node:assert';
import fc from 'fast-check';
import { describe, test } from 'vitest';
import { check, closureOf, compare, findProject } from '../../merge-engine/index.ts';
import { isFactTable } from '../../merge-engine/model/joins.ts';
import { edited } from '../support/edits.js';
import { shop } from '../support/merge-cases.js';
import { flawsIn, inventedFacts, lostChanges } from '../support/oracle.js';
import { anyTwoSides, storyOf, withEdits } from '../support/random-edits.js';
import { sample } from '../support/sample.js';
import { Checkout } from './checkouts.js';
import { faultsIn, SCALE, SEED } from './laws.js';

function anyMembersOf(base) {
  const idsOf = (type) => base.ofType(type).map(({ id }) => id);
  const some = (ids, limits) => fc.noBias(fc.subarray(ids, limits));
  return fc.record({
    RefFactTables: some(
      idsOf('LogicalTable').filter((id) => isFactTable(base, id)),
      { minLength: 1 },
    ),
    RefCatalogs: some(idsOf('PresentationCatalog')),
    RefGroups: some(idsOf('Group')),
    RefUsers: some(idsOf('User')),
    RefVariables: some(idsOf('Variable')),
    RefExcludedTables: some(idsOf('PresentationTable'), { maxLength: 1 }),
  });
}

function withProject(base, members) {
  const define = (edit) => {
    const project = edit.addObject('Project', 'Any');
    for (const [list, ids] of Object.entries(members)) for (const id of ids) edit.enlist(project, list, id);
  };
  return edited(base, define, 'administrator');
}

const subsetOf = (master) => closureOf(master, { projects: [findProject(master, 'Any')] });
const isSound = (repository) => faultsIn(repository).length === 0;
/** An alias table outside does not follow its source, which a publish warns of. */
const faultsOf = ({ master, findings }) =>
  faultsIn(master).filter(
    (fault) => !findings.some(({ rule }) => rule === 'alias-behind') || !/^PhysicalColumn/.test(fault),
  );

const LAWS = {
  'the subset is sound, and publishing it untouched changes nothing'({ master }) {
    const checkout = Checkout.of(master, 'Any');
    same(faultsIn(checkout.original), []);
    same(checkout.edit((edit) => edit.resave()).publish().files.size, 0);
  },

  'publishing through it gives the same master as making the edits on the whole'({ master, isOutside, mine, steps }) {
    const whole = withEdits(master, '.', steps, 'ours', () => true);
    fc.pre(whole.steps.length === steps.length);
    const beyond = compare(master, whole.repository).filter(({ object }) => isOutside(object.id));
    const published = mine.publish({ isAdministrator: true, allowMassDelete: true });
    if (!published.master) {
      ok(beyond.length > 0 || !isSound(whole.repository), 'it was stopped, though the edits keep to the subset');
      return;
    }
    same(faultsOf(published), []);
    // Presentation columns outside keep their names, aliases outside stay as they are, and the project gains members.
    const isMeant = ({ id }) => {
      const { type, parent } = master.outline(id) ?? whole.repository.outline(id) ?? published.master.outline(id);
      if (type === 'Project') return true;
      return (type === 'PresentationColumn' && isOutside(id)) || (type === 'PhysicalColumn' && isOutside(parent));
    };
    const differences = [
      ...lostChanges(master, whole.repository, published.master),
      ...inventedFacts(master, [whole.repository], published.master),
    ];
    same(
      differences.filter((fact) => !isMeant(fact)),
      [],
    );
    same(flawsIn(published.checkout.folder), []);
  },

  "a developer's decisions alter nothing outside, and any decisions leave the master sound"({
    isOutside,
    mine,
    moved,
    take,
  }) {
    const head = moved();
    const options = { head, take, allowMassDelete: true };
    const decided = mine.publish({ ...options, isAdministrator: true });
    if (decided.master) same(faultsOf(decided), []);
    else ok(decided.conflicts.length === 0, 'the conflicts never end');
    const published = unlessForbidden(() => mine.publish(options));
    if (!published?.master) return;
    const later = subsetOf(head);
    const outside = published.changes.filter(({ object: { id } }) => isOutside(id) && !later.has(id));
    const follows = ({ subject, property }) => subject !== undefined || property === 'overrideLogicalName';
    const altered = outside.filter(({ kind, properties }) => kind !== 'changed' || !properties.every(follows));
    same(
      altered.map(({ object }) => object.name),
      [],
    );
  },

  'refreshing first changes nothing about a clean publish'({ master, mine, moved }) {
    const options = { head: moved(), isAdministrator: true, allowMassDelete: true };
    const direct = mine.publish(options);
    if (!direct.master) return;
    const refreshed = mine.refresh({ head: options.head, isAdministrator: true });
    same(refreshed.conflicts, []);
    same(
      check(refreshed.checkout.folder).filter(({ rule }) => rule === 'dangling-reference'),
      [],
    );
    const after = refreshed.checkout.publish(options);
    same(after.conflicts, []);
    same(inventedFacts(master, [direct.master], after.master), []);
  },
};

function unlessForbidden(act) {
  try {
    return act();
  } catch (error) {
    if (error.kind === 'forbidden') return undefined;
    throw error;
  }
}

describe.each([
  { name: 'the sample', base: sample, runs: 2 },
  { name: 'a small repository', base: shop, runs: 20, wholly: '.' },
])('for a random project of $name', ({ base, runs, wholly }) => {
  const anyCase = fc.record({
    members: anyMembersOf(base),
    edits: anyTwoSides,
    take: fc.constantFrom('ours', 'theirs'),
  });

  test.each(Object.keys(LAWS))('%s', { timeout: 120_000 * SCALE }, (law) => {
    const holds = fc.property(anyCase, fc.context(), ({ members, edits, take }, context) => {
      const changed = (repository, side) => {
        const result = withEdits(repository, wholly ?? edits.corner, edits[side], side, isSound);
        context.log(`${side}: ${storyOf(result.steps)}`);
        return result;
      };
      const master = withProject(base, members);
      const mine = Checkout.of(master, 'Any');
      const { repository, steps } = changed(mine.folder, 'ours');
      mine.folder = repository;
      const subset = subsetOf(master);
      const isOutside = (id) => master.outline(id) !== undefined && !subset.has(id);
      LAWS[law]({ master, isOutside, mine, steps, take, moved: () => changed(master, 'theirs').repository });
    });
    fc.assert(holds, { seed: SEED + law.length, numRuns: runs * SCALE });
  });
});
