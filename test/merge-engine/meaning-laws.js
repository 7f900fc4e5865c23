/**
 * What must hold of a merge's meaning, clean or after any decisions. Each law takes the three inputs, and `outcomes()`:
 * the results, each as `{ merged, decided, gains }`. Where ours is a checkout, `original` is the subset that it started as.
 */
import { deepStrictEqual as same } from 'node:assert';
import { groupsOf, levelFaultsIn, pairsOf, readsOf, stepsOf } from '../support/meaning.js';
import { benchOf, isPrivilegeContainer, keysIn } from '../support/oracle.js';
import { idOf } from '../support/workbench.js';
import { forEachOutcome, namedIn } from './laws.js';

const howOf = ({ decided }) => (decided.length > 0 ? 'decided' : 'clean');

/** The law that a result has none of these wholes that no input had. */
function keepsWhole(wholesOf) {
  return ({ base, original = base, ours, theirs, outcomes }, reach) => {
    const [was, ...sides] = [base, ours, theirs].map((input) => wholesOf(input, base));
    const keysOf = (wholes) => new Set(wholes.map(({ key }) => key));
    const missing = (wholes, keys) => wholes.filter(({ key }) => !keys.has(key));
    const changes = (before, after) => [...missing(after, keysOf(before)), ...missing(before, keysOf(after))];
    const [one, other] = [changes(wholesOf(original, base), sides[0]), changes(was, sides[1])];
    for (const { kind, owner } of one)
      reach(
        `${kind} changed by both`,
        other.some((whole) => whole.owner === owner),
      );
    const known = keysOf([was, ...sides].flat());
    forEachOutcome({ outcomes }, ({ merged }) =>
      same(
        missing(wholesOf(merged, base), known).map(({ says }) => says),
        [],
      ),
    );
  };
}

export const MEANING_LAWS = {
  'every pair by position is one that the base or a side had': {
    floors: { 'a foreign key changed by both': 3, 'an init block changed by both': 2 },
    floorsInSubsets: { 'an init block changed by both': 2, 'a foreign key changed by both': 1 },
    holds: keepsWhole(pairsOf),
  },

  'every group of properties is one that the base or a side had': {
    floors: {
      'a PhysicalColumn changed by both': 4,
      'a select table changed by both': 2,
      'a LogicalComplexJoin changed by both': 3,
    },
    floorsInSubsets: {
      'a PhysicalColumn changed by both': 1,
      'a LogicalComplexJoin changed by both': 1,
      'a select table changed by both': 1,
    },
    holds: keepsWhole(groupsOf),
  },

  "a dimension's levels lead from the total to one lowest level, and nothing is at two of them": {
    floors: { 'changed levels, decided': 2, 'levels changed by both': 2, 'changed levels, clean': 2 },
    floorsInSubsets: { 'changed levels, decided': 4, 'changed levels, clean': 6, 'levels changed by both': 1 },
    holds({ base, ours, theirs, outcomes }, reach) {
      if ([ours, theirs].some((side) => levelFaultsIn(side).length > 0)) return;
      const [was, ...sides] = [base, ours, theirs].map((input) => stepsOf(input, base));
      const shortcutsOf = (steps) => steps.filter((step) => step.isShortcut).map(({ from, to }) => `${from} ${to}`);
      const known = shortcutsOf([was, ...sides].flat());
      const changers = sides.filter((steps) => JSON.stringify(steps) !== JSON.stringify(was));
      forEachOutcome({ outcomes }, (outcome) => {
        reach(`changed levels, ${howOf(outcome)}`, changers.length > 0);
        reach('levels changed by both', changers.length > 1);
        same(levelFaultsIn(outcome.merged), []);
        same(
          shortcutsOf(stepsOf(outcome.merged, base)).filter((shortcut) => !known.includes(shortcut)),
          [],
        );
      });
    },
  },

  'a VALUEOF that found its variable on its side still names that variable': {
    floors: {
      'a VALUEOF in changed text, clean': 4,
      'a VALUEOF in changed text, decided': 9,
      'a VALUEOF that follows a rename': 2,
    },
    floorsInSubsets: { 'a VALUEOF in changed text, decided': 1, 'a VALUEOF in changed text, clean': 2 },
    holds({ base, ours, theirs, outcomes }, reach) {
      const [was, ...sides] = [base, ours, theirs].map((input) => readsOf(input, base));
      // A side that deletes a variable, and leaves an object reading it, has done that by itself.
      const left = sides.flatMap((reads) => [...reads.values()].filter(({ variable }) => !variable));
      forEachOutcome({ outcomes }, (outcome) => {
        const { merged, decided } = outcome;
        const kept = new Set(benchOf(merged).all('Variable').map(keysIn(merged, base)));
        for (const [handle, { owner, name, variable, says }] of readsOf(merged, base)) {
          const written = sides.flatMap((reads) => reads.get(handle) ?? []);
          const original = was.get(handle);
          const changed = written.filter((read) => read.variable !== original?.variable);
          const meant = decided.length > 0 || changed.length === 0 ? [...written, original ?? []].flat() : changed;
          const isLeft = left.some((read) => read.owner === owner && read.name === name);
          if (meant.some((read) => !read.variable) || (isLeft && !variable)) continue;
          reach(`a VALUEOF in changed text, ${howOf(outcome)}`, !original);
          reach(
            'a VALUEOF that follows a rename',
            meant.every((read) => read.name !== name),
          );
          // A variable that takes the name of one that has gone stands in for it.
          const fits = (read) =>
            read.variable === variable || (variable && !kept.has(read.variable) && read.name === name);
          same(meant.some(fits) ? [] : [says], []);
        }
      });
    },
  },

  'an object that no side deleted is in the result, or a report named it': {
    floors: { 'a dropped object': 10, 'over eight dropped objects': 1 },
    floorsInSubsets: { 'a dropped object': 5 },
    holds({ base, original = base, ours, theirs, outcomes }, reach) {
      const isDeleted = (id) => original.outline(id) && !(ours.outline(id) && theirs.outline(id));
      forEachOutcome({ outcomes }, ({ merged, decided }) => {
        const named = new Set(namedIn(decided).map(({ id }) => id));
        const [result, keptKey] = [benchOf(merged), keysIn(merged, base)];
        const kept = new Set(result.all().map(keptKey));
        const dropped = [ours, theirs].flatMap((side) => {
          const [bench, keyOf] = [benchOf(side), keysIn(side, base)];
          return bench
            .all()
            .filter(
              (node) => !isPrivilegeContainer(node) && !/^Attr(ibute)?Defn$/.test(node.tag) && !isDeleted(idOf(node)),
            )
            .filter((node) => !result.withId(idOf(node)) && !kept.has(keyOf(node)))
            .map((node) => ({ id: idOf(node), key: keyOf(node), name: bench.nameOf(node) }));
        });
        reach('a dropped object', dropped.length > 0);
        reach('over eight dropped objects', dropped.length > 8);
        // What both sides added is one object, under the id that theirs gave it.
        const isNamed = ({ key }) => dropped.some((twin) => twin.key === key && named.has(twin.id));
        same(
          dropped.filter((each) => !isNamed(each)).map(({ name }) => name),
          [],
        );
      });
    },
  },
};
