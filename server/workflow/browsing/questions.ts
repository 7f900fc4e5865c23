/** What a lead asks about a master: what changed, who is at work, and who can read what. */
import type { AttributedChanges, Version } from '../../../client-sdk/index.ts';
import { groupBy, MudError, unique } from '../../../merge-engine/basics.ts';
import type { Area, Change, Effects } from '../../../merge-engine/index.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import type { Handler, Handlers } from '../context.ts';
import { infoOf } from '../developing/checkouts.ts';
import { overlappingEdits } from '../developing/overlaps.ts';
import { pageOf } from '../paging.ts';
import { creditedChangesIn, firstParentRange } from './credited-changes.ts';
import { authorAndTimeFilter } from './history.ts';
import { runAtVersion } from './objects.ts';

function areaOf(project: string | undefined, subjectArea: string | undefined): Area | undefined {
  if (project === undefined) return subjectArea === undefined ? undefined : { kind: 'subject area', name: subjectArea };
  if (subjectArea === undefined) return { kind: 'project', name: project };
  throw new MudError(
    'input/invalid-request',
    'Both a project and a subject area are named.',
    'Ask about one at a time.',
  );
}

function idsIn({ object, properties }: Change): string[] {
  return [object.id, ...properties.flatMap(({ subject }) => subject ?? [])];
}

/** The changes to these objects, to the permissions and row filters on them, and those behind the effects there. */
function changesAbout(ids: string[], effects: Effects | undefined, changes: Change[]): Change[] {
  const { results = [], gains = [], losses = [], security = [] } = effects ?? {};
  const causes = [
    ...results.map(({ cause }) => cause),
    ...gains.flatMap(({ reason }) => (reason?.kind === 'filter' ? reason.objects : [])),
    ...security.map(({ object }) => object),
  ];
  const wanted = new Set([...ids, ...causes.map(({ id }) => id)]);
  const about = changes.flatMap((change) => {
    if (wanted.has(change.object.id)) return change;
    const properties = change.properties.filter(({ subject }) => subject !== undefined && wanted.has(subject));
    return change.layer === 'security' && properties.length > 0 ? { ...change, properties } : [];
  });
  // A right can also come or go with a membership, or with a whole privilege container, which name no object here.
  const isOfSecurity = ({ layer }: Change) => layer === 'security';
  const isUnexplained = gains.length + losses.length + security.length > 0 && !about.some(isOfSecurity);
  return isUnexplained ? [...about, ...changes.filter(isOfSecurity)] : about;
}

const listChanges: Handler<'listChanges'> = async (input, context) => {
  const { masters, jobs } = context;
  const master = masters.get(input.master);
  const { history, git } = master.versions;
  const [area, { version: at }] = [areaOf(input.project, input.subjectArea), master.version(input.at)];
  // The days are those on which changes reached the branch, and the author is who first made them.
  const { author, ...days } = authorAndTimeFilter(context, master, input);
  const filter = { ...days, among: firstParentRange(master, at) };
  const { items, more } = pageOf((limit, offset) => history.list(filter, limit, offset), input.page);
  const isByAuthor = (version: Version) => author === undefined || caseFolded(version.author) === caseFolded(author);
  const candidates = items.filter(
    (version) => isByAuthor(version) || version.kind === 'merge' || version.kind === 'pick',
  );
  const wanted = async (all: AttributedChanges[], hasArrived: boolean) => {
    const own = all.filter(isByAuthor);
    if (!area) return own;
    // What a version deleted or took out of an area was in it only before. What it rejected may never have been.
    const questions = own.map(({ broughtBy, changes, ...made }) => {
      const { version, parents } = broughtBy ?? made;
      const [from] = parents;
      const objects = changes.map(({ object }) => object.id);
      return {
        versions: unique([version, ...parents.slice(0, 1), made.version]),
        ids: unique(changes.flatMap(idsIn)),
        arrival: hasArrived && from !== undefined ? { from, to: version, objects } : undefined,
      };
    });
    const inside = await jobs.run('inArea', { version: at, area, questions }, { git, isHeavy: true });
    return own
      .map((each, index) => {
        const { ids = [], effects } = inside[index] ?? {};
        return { ...each, changes: changesAbout(ids, effects, each.changes), effects };
      })
      .filter(({ changes }) => changes.length > 0);
  };
  const { applied, rejected } = await creditedChangesIn(master, candidates);
  return {
    versions: await wanted(applied, true),
    rejected: rejected.length > 0 ? await wanted(rejected, false) : [],
    more,
  };
};

const listWork: Handler<'listWork'> = (input, context) => {
  const { checkouts } = context.state;
  const { name, versions } = context.masters.get(input.master);
  const edits = checkouts.editsIn(name);
  const byCheckout = groupBy(edits, ({ checkout }) => checkout);
  const overlapsByEdit = groupBy(
    overlappingEdits(edits).flatMap((group) => group.map((edit) => ({ edit, group }))),
    ({ edit }) => edit,
  );
  const workBetween = versions.history.workCounter();
  const work = checkouts.list(name).map((checkout) => ({
    checkout: infoOf(checkout, context, workBetween),
    edits: (byCheckout.get(checkout.id) ?? []).map((edit) => {
      const overlapping = (overlapsByEdit.get(edit) ?? []).flatMap(({ group }) => group);
      const others = overlapping.filter((other) => other.checkout !== checkout.id).map(({ user }) => user);
      return { object: edit.object, others: unique(others) };
    }),
    lastVersion: versions.history.list({ author: checkout.user }, 1, 0)[0],
  }));
  return { work };
};

export const QUESTIONS = {
  listChanges,
  listWork,
  listReadable: ({ who, ...where }, context) => runAtVersion(context, where, 'readable', { who }),
  listReaders: ({ object, ...where }, context) => runAtVersion(context, where, 'readers', { object }),
} satisfies Handlers;
