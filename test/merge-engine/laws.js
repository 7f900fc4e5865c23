/** What must hold of any two sides. Each law throws if it does not. */
import { ok, deepStrictEqual as same } from 'node:assert';
import { deltasBetween } from '../../merge-engine/diff/deltas.ts';
import {
  bestMatches,
  changedPaths,
  check,
  checkEdits,
  compare,
  lineOf,
  merge,
  planUndo,
  refTo,
} from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { flawsIn, inventedFacts, lostChanges } from '../support/oracle.js';

/** For a longer search: `MUD_LAW_RUNS=100 MUD_LAW_SEED=7 npx vitest run laws` runs a hundred times as many. */
export const SCALE = Number(process.env.MUD_LAW_RUNS ?? 1);
export const SEED = Number(process.env.MUD_LAW_SEED ?? 1);

const inWords = (findings) => findings.map(({ rule, object }) => `${rule} ${object.name}`).sort();
const idsOf = ({ conflicts }) => conflicts.map(({ kind, id }) => `${kind} ${id}`).sort();
const resaved = (repository) => edited(repository, (edit) => edit.resave());

export function faultsIn(repository) {
  return [...inWords(check(repository)), ...flawsIn(repository)];
}

/** Decides conflict after conflict, each for the side that the next of `coins` says. */
export function decideAll({ base, ours, theirs, coins }) {
  const decisions = [];
  for (let round = 0; round < 20; round++) {
    const result = merge(base, ours, theirs, { decisions });
    if (result.merged) return result;
    // One at a time, as a person may: an earlier decision must hold while later ones are made.
    for (const { id, fingerprint } of coins[0] ? result.conflicts : result.conflicts.slice(-1)) {
      const take = coins[(decisions.length + 1) % coins.length] ? 'ours' : 'theirs';
      decisions.push({ id, fingerprint, choice: { take } });
    }
  }
  throw new Error('The conflicts never end');
}

/** What a merge may change of its own accord: a name's override, and the columns of a new alias table. */
function isDerivedFact({ base, ours, theirs }, { key, id }) {
  const isAliasColumn = (side) => side.object(id)?.facts.has('@sourceColumnRef');
  return (
    key.endsWith('overrideLogicalName') ||
    ([base, ours, theirs].some((side) => !side.outline(id)) && [ours, theirs].some(isAliasColumn))
  );
}

export const LAWS = {
  'merging with an unchanged side gives the other side'({ base, ours }) {
    const { merged } = merge(base, ours, base);
    same(compare(merged, ours), []);
    const touched = changedPaths(base.snapshot, ours.snapshot);
    ok(changedPaths(base.snapshot, merged.snapshot).every((path) => touched.includes(path)));
    same(changedPaths(merge(base, base, ours).merged.snapshot, ours.snapshot), []);
    same(changedPaths(merge(base, ours, ours).merged.snapshot, ours.snapshot), []);
  },

  'swapping the sides finds the same conflicts'({ base, ours, theirs }) {
    // An object that both sides added has the id of whichever is theirs, and so has a conflict within it.
    const keyOf = ({ kind, id, object, involved }) =>
      [object, ...involved].every((each) => base.outline(each.id)) ? id : kind;
    const found = (one, other) => merge(base, one, other).conflicts.map(keyOf).sort();
    same(found(ours, theirs), found(theirs, ours));
  },

  'a clean merge is sound, has every change of either side, and no other'(merging) {
    const { base, ours, theirs } = merging;
    const { merged } = merge(base, ours, theirs);
    if (!merged) return;
    same(faultsIn(merged), []);
    const lost = [ours, theirs].flatMap((side) => lostChanges(base, side, merged));
    same(
      [...lost, ...inventedFacts(base, [ours, theirs], merged)].filter((fact) => !isDerivedFact(merging, fact)),
      [],
    );
  },

  'any mix of decisions ends in a sound repository, and loses only what the reports named'(merging) {
    const { base, ours, theirs } = merging;
    const results = [decideAll(merging), ...['ours', 'theirs'].map((prefer) => merge(base, ours, theirs, { prefer }))];
    for (const { merged, decided } of results.filter((result) => result.decided.length > 0)) {
      same(faultsIn(merged), []);
      const named = decided.flatMap(({ object, involved, choices, choice }) =>
        [object, ...involved, ...choices[choice.take].effects.map((effect) => effect.object)].flatMap(
          ({ id, name }) => [id, name],
        ),
      );
      const isNamed = (id) =>
        [base, ours, theirs].some((side) =>
          lineOf(side, id).some((above) => named.includes(above.id) || named.includes(refTo(above.id, side).name)),
        );
      const lost = [ours, theirs].flatMap((side) => lostChanges(base, side, merged));
      const isListing = (key) => /\| Ref(Tables|Hierarchies|TableSources|Variables) /.test(key);
      same(
        lost.filter(({ id, key }) => !isNamed(id) && !isDerivedFact(merging, { id, key }) && !isListing(key)),
        [],
      );
    }
  },

  'preferring a side deletes nothing that this side has, unless the other side deleted it'({ base, ours, theirs }) {
    const { merged, decided } = merge(base, ours, theirs, { prefer: 'theirs' });
    if (decided.length === 0) return;
    const gone = theirs.outlines().filter(({ id }) => !merged.outline(id) && (ours.outline(id) || !base.outline(id)));
    same(
      gone.map(({ id }) => refTo(id, theirs).name),
      [],
    );
  },

  'a re-save changes no outcome'({ base, ours, theirs, coins }) {
    const plain = merge(base, ours, theirs);
    const other = coins[0] ? merge(base, resaved(ours), theirs) : merge(base, ours, resaved(theirs));
    same(idsOf(other), idsOf(plain));
    same(
      other.conflicts.map(({ fingerprint }) => fingerprint),
      plain.conflicts.map(({ fingerprint }) => fingerprint),
    );
    if (!plain.merged) return;
    same(compare(plain.merged, other.merged), []);
    same(faultsIn(other.merged), []);
  },

  "undoing one object's edits puts it back as it was, and breaks no reference"({ base, ours, coins }) {
    const named = compare(base, ours).filter(({ object }) => /(Table|Column|Source|Group|Variable)$/.test(object.type));
    const { id, type, name } = named.at(coins[0] ? 0 : -1)?.object ?? {};
    // A name that an added and a deleted object share means the added one.
    if (!id || (!ours.outline(id) && bestMatches(ours, `${type}:${name}`).length > 0)) return;
    const undone = ours.with(planUndo(base, ours, `${type}:${name}`).files);
    same(inWords(check(undone).filter(({ rule }) => /dangling|-id$/.test(rule))), []);
    same(
      compare(base, undone).filter(({ object }) => object.id === id),
      [],
    );
  },

  'checking only what changed finds what the whole check does'({ base, careless }) {
    const after = careless();
    const changed = deltasBetween(base, after).map(({ id }) => id);
    const rulesOf = (findings) => findings.map(({ rule }) => rule).sort();
    ok(check(base).length === 0);
    same(rulesOf(checkEdits(base, after, changed)), rulesOf(check(after)));
  },
};
