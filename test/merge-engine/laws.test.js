import fc from 'fast-check';
import { describe, test } from 'vitest';
import { shop } from '../support/merge-cases.js';
import { anyTwoSides, storyOf, withEdits } from '../support/random-edits.js';
import { sample } from '../support/sample.js';
import { faultsIn, LAWS, SCALE, SEED } from './laws.js';

const anyCoins = fc.array(fc.boolean(), { minLength: 6, maxLength: 6 });
const isSound = (repository) => faultsIn(repository).length === 0;

describe.each([
  { name: 'the sample', base: sample, runs: 3 },
  // In a small repository, edits meet far more often. All of it is one corner.
  { name: 'a small repository', base: shop, runs: 30, wholly: '.' },
])('for random edits to $name', ({ base, runs, wholly }) => {
  test.each(Object.keys(LAWS))('%s', { timeout: 120_000 * SCALE }, (law) => {
    const holds = fc.property(anyTwoSides, anyCoins, fc.context(), (edits, coins, context) => {
      const corner = wholly ?? edits.corner;
      const [ours, theirs] = ['ours', 'theirs'].map((side) => {
        const { repository, steps } = withEdits(base, corner, edits[side], side, isSound);
        context.log(`${side}: ${storyOf(steps)}`);
        return repository;
      });
      const careless = () =>
        withEdits(base, corner, [...edits.ours, ...edits.theirs], 'careless', () => true).repository;
      LAWS[law]({ base, ours, theirs, coins, careless });
    });
    fc.assert(holds, { seed: SEED + law.length, numRuns: runs * SCALE });
  });
});
