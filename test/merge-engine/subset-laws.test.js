/** What must hold of a checkout of any project, with any edits. */
import { ok, deepStrictEqual as same } from 'node:assert';
import fc from 'fast-check';
import { describe } from 'vitest';
import { check, closureOf, compare, findProject } from '../../merge-engine/index.ts';
import { isFactTable } from '../../merge-engine/model/meaning/joins.ts';
import { bigShop } from '../support/big-shop.js';
import { edited } from '../support/edits.js';
import { THEMES } from '../support/meeting-edits.js';
import { shop } from '../support/merge-cases.js';
import { flawsIn, inventedFacts, lostChanges } from '../support/oracle.js';
import { anyEscape, anyMeeting, anyTwoSides, storyOf, withEdits } from '../support/random-edits.js';
import { sample } from '../support/sample.js';
import { withoutNames } from '../support/texts.js';
import { ACCESS_LAWS, SUBSET_ACCESS_LAWS } from './access-laws.js';
import { Checkout } from './checkouts.js';
import { once, testLaws } from './law-runner.js';
import { faultsIn, isSound } from './laws.js';
import { MEANING_LAWS } from './meaning-laws.js';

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

/** An alias table outside does not follow its source, and a level outside may lose its column. A publish warns of both. */
function faultsOf({ master, findings }) {
  const warned = findings.map(({ rule, object }) =>
    rule === 'alias-behind' ? 'PhysicalColumn' : `${rule} ${object.name}`,
  );
  const excused = warned.filter((start) => /^(PhysicalColumn|level-shows-nothing)/.test(start));
  return faultsIn(master).filter((fault) => !excused.some((start) => fault.startsWith(start)));
}

const LAWS = {
  'the subset is sound, and publishing it untouched changes nothing': {
    floors: { 'a part left out': 9 },
    holds({ master, isTriedUntouched }, reach) {
      // The edits have no part in this law, and writing every file is slow.
      if (!isTriedUntouched) return;
      const checkout = Checkout.of(master, 'Any');
      reach('a part left out', checkout.original.outlines().length < master.outlines().length - 1);
      same(faultsIn(checkout.original), []);
      same(checkout.edit((edit) => edit.resave()).publish().files.size, 0);
    },
  },

  'publishing through it gives the same master as making the edits on the whole': {
    floors: { 'a published change': 26, 'a stopped publish': 4 },
    holds({ master, isOutside, mine, steps }, reach) {
      const whole = withEdits(master, '.', steps, 'ours', () => true);
      if (whole.steps.length !== steps.length) return;
      const beyond = compare(master, whole.repository).filter(({ object }) => isOutside(object.id));
      // A role that came along without its privileges is another thing to edit in the checkout than in the whole.
      if (beyond.some(({ layer }) => layer === 'security') && steps.some(({ kind }) => kind in THEMES.roles)) return;
      const published = mine.publish({ isAdministrator: true, allowMassDelete: true, withConnections: true });
      if (!published.master) {
        reach('a stopped publish');
        const concernsOutside = ({ kind, involved }) => kind === 'access' || involved.some(({ id }) => isOutside(id));
        ok(
          beyond.length > 0 || published.conflicts.some(concernsOutside) || !isSound(whole.repository),
          'it was stopped, though the edits keep to the subset',
        );
        return;
      }
      reach('a published change', published.changes.length > 0);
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
  },

  "a developer's decisions alter nothing outside, and any decisions leave the master sound": {
    floors: { 'a decision': 15, "a developer's decision": 10 },
    holds({ isOutside, moved, publishedBy }, reach) {
      const head = moved();
      const decided = publishedBy('administrator');
      reach('a decision', decided.decisions.length > 0);
      if (decided.master) same(faultsOf(decided), []);
      else ok(decided.conflicts.length === 0, 'the conflicts never end');
      const published = publishedBy('developer');
      if (!published?.master) return;
      reach("a developer's decision", published.decisions.length > 0);
      const later = subsetOf(head);
      const outside = published.changes.filter(({ object: { id } }) => isOutside(id) && !later.has(id));
      const follows = ({ subject, property, before, after }) =>
        subject !== undefined ||
        property === 'overrideLogicalName' ||
        (before && after && before !== after && withoutNames(before) === withoutNames(after));
      const altered = outside.filter(({ kind, properties }) => kind !== 'changed' || !properties.every(follows));
      same(
        altered.map(({ object }) => object.name),
        [],
      );
    },
  },

  'refreshing first changes nothing about a clean publish': {
    floors: { 'changes on both sides': 15 },
    holds({ master, mine, moved }, reach) {
      const options = { head: moved(), isAdministrator: true, allowMassDelete: true };
      const direct = mine.publish(options);
      if (!direct.master) return;
      reach('changes on both sides', direct.changes.length > 0 && compare(master, options.head).length > 0);
      const refreshed = mine.refresh({ head: options.head, isAdministrator: true });
      // What the master moves into the subset is new there, and nobody has chosen who may read a new object.
      const isMovedIn = ({ id }) =>
        master.outline(id) && !mine.original.outline(id) && /^Presentation/.test(master.outline(id).type);
      if (refreshed.conflicts.some(({ kind, involved }) => kind === 'access' && involved.some(isMovedIn))) return;
      same(refreshed.conflicts, []);
      same(
        check(refreshed.checkout.folder).filter(({ rule }) => rule === 'dangling-reference'),
        [],
      );
      const after = refreshed.checkout.publish(options);
      same(after.conflicts, []);
      // What both sides added joins the project only while it still counts as ours.
      const differences = inventedFacts(master, [direct.master], after.master);
      same(
        differences.filter(({ id }) => master.outline(id)?.type !== 'Project'),
        [],
      );
    },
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

const withMembers = (base, anyEdits) =>
  fc
    .tuple(anyEdits, anyMembersOf(base), fc.constantFrom('ours', 'theirs'), fc.nat(3))
    .map(([edits, members, take, lot]) => ({ ...edits, members, take, isTriedUntouched: lot === 0 }));

/** A project that shows every subject area and no role, and a developer who insists. */
function withoutRoles({ members: { RefFactTables }, ...rest }) {
  const RefCatalogs = bigShop.ofType('PresentationCatalog').map(({ id }) => id);
  return { ...rest, members: { RefFactTables, RefCatalogs }, take: 'ours' };
}

const SOURCES = [
  { name: 'any edits to the sample', base: sample, runs: 2, anyCase: withMembers(sample, anyTwoSides) },
  { name: 'any edits to the shop', base: shop, runs: 16, wholly: '.', anyCase: withMembers(shop, anyTwoSides) },
  ...Object.keys(THEMES).map((theme) => ({
    name: theme,
    base: bigShop,
    runs: 5,
    anyCase: withMembers(bigShop, anyMeeting(theme)),
  })),
  {
    name: 'escapes from hidden denials',
    base: bigShop,
    runs: 16,
    anyCase: withMembers(bigShop, anyEscape).map(withoutRoles),
  },
];

function prepare({ base, wholly }, { members, take, isTriedUntouched, ...edits }) {
  const changed = (repository, side) => withEdits(repository, wholly ?? edits.corner, edits[side], side, isSound);
  const master = withProject(base, members);
  const mine = Checkout.of(master, 'Any');
  const [ours, theirs] = [changed(mine.folder, 'ours'), changed(master, 'theirs')];
  mine.folder = ours.repository;
  const subset = subsetOf(master);
  const publishedBy = once((role) => {
    const options = { head: theirs.repository, take, allowMassDelete: true, isAdministrator: role === 'administrator' };
    return role === 'administrator' ? mine.publish(options) : unlessForbidden(() => mine.publish(options));
  });
  const listed = Object.values(members).flatMap((ids) => ids.map((id) => base.outline(id).name));
  return {
    story: `project: ${listed.join(', ')}\nours: ${storyOf(ours.steps)}\ntheirs: ${storyOf(theirs.steps)}\ntake: ${take}`,
    master,
    mine,
    steps: ours.steps,
    isTriedUntouched,
    isOutside: (id) => master.outline(id) !== undefined && !subset.has(id),
    moved: () => theirs.repository,
    publishedBy,
    base: master,
    original: mine.original,
    ours: ours.repository,
    theirs: theirs.repository,
    outcomes: () =>
      ['administrator', 'developer']
        .map(publishedBy)
        .flatMap((published) =>
          published?.master ? { ...published, merged: published.master, decided: published.decisions } : [],
        ),
  };
}

/** Each law of meaning holds of a publish too. */
const OF_MEANING = Object.entries({ ...MEANING_LAWS, ...ACCESS_LAWS }).map(([name, { holds, floorsInSubsets }]) => [
  name,
  { holds, floors: floorsInSubsets },
]);

describe('for a random project', () =>
  testLaws({ ...LAWS, ...Object.fromEntries(OF_MEANING), ...SUBSET_ACCESS_LAWS }, SOURCES, prepare));
