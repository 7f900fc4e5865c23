/** An import is judged by the plain merge of the same three states, in which no id differs. */
import { ok, deepStrictEqual as same } from 'node:assert';
import fc from 'fast-check';
import { describe } from 'vitest';
import { compare, equalize, importSidesOf, merge, planImport } from '../../merge-engine/index.ts';
import { bigShop } from '../support/big-shop.js';
import { THEMES } from '../support/meeting-edits.js';
import { withOtherIds } from '../support/other-ids.js';
import { anyEdits, anyMeeting, anyTwoSides, storyOf, withEdits } from '../support/random-edits.js';
import { once, testLaws } from './law-runner.js';
import { faultsIn, isSound } from './laws.js';

const SIDES = ['ours', 'theirs'];
const OPTIONS = { equalize: true, separate: [], withConnections: true, allowMassDelete: true };

const RENAMING = ['rename', 'renameLogicalColumn', 'renameKey', 'renameLevel', 'renameVariable'];

const SOURCES = [
  { name: 'any edits', runs: 16, anyCase: anyTwoSides },
  { name: 'renames', runs: 14, anyCase: fc.record({ ours: anyEdits(RENAMING, 3), theirs: anyEdits(undefined, 4) }) },
  ...Object.keys(THEMES).map((theme) => ({ name: theme, runs: 3, anyCase: anyMeeting(theme) })),
];

function imported(copy, base, head, prefer) {
  const sides = importSidesOf(copy, base, head, { ...OPTIONS, withConnections: !base.kept });
  const start = base.kind === 'outside' ? head : base.repository;
  const plan = planImport(sides, start, head, { twins: [], acceptErrors: false, keepsCopy: true, prefer });
  return { ...plan, sides, result: plan.files && head.with(plan.files) };
}

function prepare(_, edits) {
  const made = SIDES.map((side) => withEdits(bigShop, edits.corner ?? '.', edits[side], side, isSound));
  const [ours, theirs] = made.map(({ repository }) => repository);
  const changes = compare(bigShop, ours);
  const replaced = new Set(changes.flatMap(({ kind, object }) => (kind === 'deleted' ? object.name : [])));
  return {
    story: `ours: ${storyOf(made[0].steps)}\ntheirs: ${storyOf(made[1].steps)}`,
    ours,
    theirs,
    /** Whether names alone say which of the copy's objects is which. */
    keepsNames: changes.every(
      ({ kind, object }) => !/renamed|moved/.test(kind) && !(kind === 'added' && replaced.has(object.name)),
    ),
    plain: once((prefer) => merge(bigShop, ours, theirs, { prefer })),
    rebuilt: once((prefer) => imported(withOtherIds(ours), { kind: 'version', repository: bigShop }, theirs, prefer)),
  };
}

const inWords = (changes) => changes.map(({ kind, object }) => `${kind} ${object.type} ${object.name}`);
const kindsOf = (conflicts) => conflicts.map(({ kind }) => kind).sort();

const LAWS = {
  'a copy with the same ids gives the plain merge, also from a base that is sent along': {
    floors: { conflicts: 4 },
    holds({ ours, theirs, keepsNames, plain }, reach) {
      if (!keepsNames) return;
      reach('conflicts', plain().conflicts.length > 0);
      for (const kind of ['version', 'outside']) {
        const sides = importSidesOf(ours, { kind, repository: bigShop }, theirs, { ...OPTIONS, equalize: false });
        const start = kind === 'outside' ? theirs : bigShop;
        const { report, files } = planImport(sides, start, theirs, { twins: [], prefer: 'ours' });
        same(kindsOf(report.decisions), kindsOf(plain('ours').decided));
        if (files) same(inWords(compare(plain('ours').merged, theirs.with(files))), []);
      }
    },
  },
  'a rebuilt copy that renames nothing gives the plain merge, and every object of the master keeps its id': {
    floors: { conflicts: 4, clean: 4 },
    holds({ theirs, keepsNames, plain, rebuilt }, reach) {
      if (!keepsNames || rebuilt().sides.renames.length > 0) return;
      reach(plain().merged ? 'clean' : 'conflicts');
      same(kindsOf(rebuilt().report.conflicts), kindsOf(plain().conflicts));
      if (!plain().merged || !rebuilt().result) return;
      const [expected, { result }] = [plain().merged, rebuilt()];
      same(inWords(compare(expected, equalize(result, expected))), []);
      same(inWords(compare(theirs, result)).sort(), inWords(compare(theirs, expected)).sort());
    },
  },
  'a rebuilt copy whose renames are all on offer gives the plain merge once they are accepted': {
    floors: { renames: 5 },
    holds({ ours, plain, rebuilt }, reach) {
      const { sides, result } = rebuilt('ours');
      const isFound = compare(ours, bigShop.with(sides.ours.files)).length === 0;
      if (sides.renames.length === 0 || !isFound || !result) return;
      reach('renames');
      same(inWords(compare(plain('ours').merged, result)), []);
    },
  },
  'the result is sound, and importing the next build of the same copy then asks and changes nothing': {
    floors: { decisions: 10, renames: 3 },
    holds({ ours, rebuilt }, reach) {
      for (const prefer of SIDES) {
        const { result, kept, report, sides } = rebuilt(prefer);
        if (!result) continue;
        reach('decisions', report.decisions.length > 0);
        reach('renames', sides.renames.length > 0);
        ok(faultsIn(result).length <= report.findings.length, faultsIn(result).join('\n'));
        for (const build of ['rebuilt', 'once more']) {
          const again = imported(withOtherIds(ours, build), { kind: 'version', repository: result, kept }, result);
          same([again.sides.renames, again.report.conflicts, inWords(again.report.changes)], [[], [], []]);
        }
      }
    },
  },
};

describe('for random edits of a vendor and a team', () => testLaws(LAWS, SOURCES, prepare));
