import fc from 'fast-check';
import { describe } from 'vitest';
import { merge } from '../../merge-engine/index.ts';
import { bigShop } from '../support/big-shop.js';
import { THEMES } from '../support/meeting-edits.js';
import { shop } from '../support/merge-cases.js';
import { anyEscape, anyMeeting, anyTwoSides, storyOf, withEdits } from '../support/random-edits.js';
import { sample } from '../support/sample.js';
import { ACCESS_LAWS, WHOLE_ACCESS_LAWS } from './access-laws.js';
import { once, testLaws } from './law-runner.js';
import { decideAll, isSound, LAWS } from './laws.js';
import { MEANING_LAWS } from './meaning-laws.js';

/** The first two decisions are for different sides. */
const anyCoins = fc.array(fc.boolean(), { minLength: 6, maxLength: 6 }).map((coins) => coins.with(2, !coins[1]));
const withCoins = (anyEdits) => fc.tuple(anyEdits, anyCoins).map(([edits, coins]) => ({ ...edits, coins }));

const swapped = (edits) => ({ ...edits, ours: edits.theirs, theirs: edits.ours });
const themes = Object.keys(THEMES);

const SOURCES = [
  { name: 'any edits to the sample', base: sample, runs: 3, anyCase: withCoins(anyTwoSides) },
  {
    name: 'meeting edits to the sample',
    base: sample,
    runs: 5,
    anyCase: withCoins(fc.oneof(...themes.map(anyMeeting))),
  },
  // In a small repository, edits meet far more often. All of it is one corner.
  { name: 'any edits to the shop', base: shop, runs: 24, wholly: '.', anyCase: withCoins(anyTwoSides) },
  ...themes.map((theme) => ({ name: theme, base: bigShop, runs: 12, anyCase: withCoins(anyMeeting(theme)) })),
  {
    name: 'escapes from new denials',
    base: bigShop,
    runs: 14,
    anyCase: withCoins(fc.oneof(anyEscape, anyEscape.map(swapped))),
  },
];

function prepare({ name, base, wholly }, { coins, ...edits }) {
  const corner = wholly ?? edits.corner;
  const made = ['ours', 'theirs'].map((side) => withEdits(base, corner, edits[side], side, isSound));
  const [ours, theirs] = made.map(({ repository }) => repository);
  const plain = once(() => merge(base, ours, theirs));
  const preferring = once((prefer) => (plain().merged ? plain() : merge(base, ours, theirs, { prefer })));
  return {
    story: `ours: ${storyOf(made[0].steps)}\ntheirs: ${storyOf(made[1].steps)}\ncoins: ${coins}`,
    theme: name,
    base,
    ours,
    theirs,
    coins,
    plain,
    preferring,
    outcomes: once(() =>
      plain().merged ? [plain()] : [preferring('ours'), preferring('theirs'), decideAll({ base, ours, theirs, coins })],
    ),
    careless: () => withEdits(base, corner, [...edits.ours, ...edits.theirs], 'careless', () => true).repository,
  };
}

describe('for random edits of two people', () =>
  testLaws({ ...LAWS, ...MEANING_LAWS, ...ACCESS_LAWS, ...WHOLE_ACCESS_LAWS }, SOURCES, prepare));
