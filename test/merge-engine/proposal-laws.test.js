/** An author proposes, works on, and perhaps refreshes. Once the proposal is published, the rest must follow as if all had been one publish. */
import { deepStrictEqual as same } from 'node:assert';
import fc from 'fast-check';
import { describe } from 'vitest';
import { unique } from '../../merge-engine/basics.ts';
import { isError } from '../../merge-engine/check/check.ts';
import { isFactTable } from '../../merge-engine/model/meaning/joins.ts';
import { bigShop } from '../support/big-shop.js';
import { edited } from '../support/edits.js';
import { THEMES } from '../support/meeting-edits.js';
import { shop } from '../support/merge-cases.js';
import { inventedFacts } from '../support/oracle.js';
import { anyMeeting, anyTwoSides, storyOf, withEdits } from '../support/random-edits.js';
import { Checkout } from './checkouts.js';
import { once, testLaws } from './law-runner.js';
import { isSound } from './laws.js';

const FREELY = { isAdministrator: true, allowMassDelete: true };

const inWords = ({ conflicts }) => conflicts.map(({ kind, object, summary }) => `${kind} ${object.name}: ${summary}`);

const withProject = once((base) =>
  edited(base, (edit) => {
    const project = edit.addObject('Project', 'Any');
    for (const { id } of base.ofType('LogicalTable'))
      if (isFactTable(base, id)) edit.enlist(project, 'RefFactTables', id);
    for (const { id } of base.ofType('PresentationCatalog')) edit.enlist(project, 'RefCatalogs', id);
  }),
);

/** The options for a checkout's next step, once one more of its proposals is published. */
function after({ scope, published = [] }, proposal, { master, checkout }, isRefreshed) {
  return {
    ...FREELY,
    head: master,
    scope: scope && { ...scope, pinned: unique([...scope.pinned, ...checkout.scope.pinned]) },
    published: [...published, { ...proposal, landed: master, isRefreshed }],
  };
}

/** What the rest of the work comes to: published at once, after a refresh, and as a second proposal. */
function endsOf({ checkout, proposal, landed, refreshes }) {
  const refreshedEnd = (options) => {
    const refreshed = checkout.refresh(options);
    return refreshed.checkout?.publish({ ...FREELY, head: options.head }) ?? refreshed;
  };
  const late = after(checkout, proposal, landed, refreshes);
  const atOnce = checkout.publish(late);
  const twice = atOnce.master ? refreshedEnd(after(late, checkout.propose(late), atOnce, false)) : atOnce;
  return { atOnce, refreshed: refreshedEnd(late), twice };
}

/** The others either make edits of their own, or make the proposal's very edits under other ids. */
function prepare({ base, wholly }, { corner, ours, theirs, later, hasTwins, refreshes, isWhole }) {
  const changed = (repository, edits, author) => withEdits(repository, wholly ?? corner, edits, author, isSound);
  const master = withProject(base);
  const first = isWhole ? Checkout.of(master) : Checkout.of(master, 'Any');
  const proposed = changed(first.folder, ours, 'ours');
  const rival = isWhole ? Checkout.of(master) : Checkout.of(master, 'Any');
  const others = changed(rival.folder, hasTwins ? proposed.steps : theirs, 'theirs');
  [first.folder, rival.folder] = [proposed.repository, others.repository];
  const { master: head } = rival.publish(FREELY);
  const landed = head && first.publish({ ...FREELY, head });
  const proposal = first.propose();
  const checkout = landed?.master && (refreshes ? first.refresh({ ...FREELY, head }).checkout : first);
  if (!checkout) return {};
  const more = changed(checkout.folder, later, 'later');
  checkout.folder = more.repository;
  const told = Object.entries({ proposed, others, later: more }).map(([who, { steps }]) => `${who}: ${storyOf(steps)}`);
  return {
    story: [...told, JSON.stringify({ hasTwins, refreshes, isWhole })].join('\n'),
    master,
    checkout,
    proposal,
    landed,
    hasTwins,
    refreshes,
    isWhole,
    expected: checkout.publish({ ...FREELY, head: hasTwins && !refreshes ? master : head }).master,
  };
}

const LAWS = {
  'a proposal and the later edits end as one publish of both would': {
    floors: { 'later edits': 8, twins: 2, 'a refresh in between': 3 },
    holds(subject, reach) {
      const { master, expected, hasTwins, refreshes } = subject;
      const isProject = ({ id }) => master.outline(id)?.type === 'Project';
      for (const [how, end] of Object.entries(expected ? endsOf(subject) : {})) {
        // Until a refresh, access is judged from the older master, and so the proposal counts as someone else's change.
        if (how !== 'refreshed' && !subject.isWhole && end.conflicts.some(({ kind }) => kind === 'access')) continue;
        same([how, inWords(end), end.findings.filter(isError)], [how, [], []]);
        same([how, inventedFacts(master, [expected], end.master).filter((fact) => !isProject(fact))], [how, []]);
        if (end.changes.length === 0) continue;
        reach('later edits');
        reach('twins', hasTwins && !refreshes);
        reach('a refresh in between', refreshes);
      }
    },
  },
};

/** The later edits are of the proposal's kinds, and aim where it did. */
const withLater = (anyEdits) =>
  fc
    .tuple(anyEdits, anyEdits, fc.record({ hasTwins: fc.boolean(), refreshes: fc.boolean(), isWhole: fc.boolean() }))
    .map(([edits, more, how]) => ({ ...edits, ...how, theirs: more.theirs, later: edits.theirs }));

const SOURCES = [
  { name: 'any edits to the shop', base: shop, runs: 8, wholly: '.', anyCase: withLater(anyTwoSides) },
  ...Object.keys(THEMES).map((name) => ({ name, base: bigShop, runs: 1, anyCase: withLater(anyMeeting(name)) })),
];

describe('for an author who works on', () => testLaws(LAWS, SOURCES, prepare));
