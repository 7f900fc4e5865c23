/** Groups changes for display: the most important first, and many similar ones as one. It needs no model. */
import { groupBy, unique } from '../collections.ts';
import {
  CHANGE_CATEGORIES,
  type ChangeCategory,
  categoryOfAddition,
  categoryOfDeletion,
  categoryOfProperty,
} from '../format/change-categories.ts';
import type { Layer } from '../format/rule.ts';
import { isAggregationType } from '../format/table.ts';
import type { Change, PropertyChange } from './changes.ts';

/** One object's change, with all that was added or deleted as a part of it. */
export interface ObjectGroup {
  kind: 'object';
  /** The object's own change, with the most important properties first. */
  change: Change;
  /** The changes to a measure's aggregation, which people think of as the column itself. */
  parts: Change[];
  contents: ObjectGroup[];
}

/** Objects of one type to which the same kind of thing happened. */
export interface SimilarGroup {
  kind: 'similar';
  members: [ObjectGroup, ...ObjectGroup[]];
  /** The labels of the properties that were edited in each member. */
  labels: string[];
  /** The members' edits, if all have the same new values. Otherwise empty. */
  shared: SharedEdit[];
}

/** An edit that all members of a group have. `before` is the first member's. */
interface SharedEdit extends PropertyChange {
  /** How many different values the members had. */
  formerValues: number;
}

export type ChangeGroup = ObjectGroup | SimilarGroup;

export interface ChangeSection {
  category: ChangeCategory;
  groups: ChangeGroup[];
  /** How many changes the section stands for. */
  size: number;
}

export interface ChangeFilter {
  layer?: Layer | undefined;
  kind?: Change['kind'] | undefined;
  /** Words that must all be in the names, the labels or the values, in any letter case. */
  search?: string | undefined;
}

/** How many edits that set the same value it takes to form a group. The group still shows the value. */
const GROUP_SAME_FROM = 5;
/** How many same-value groups one kind of edit may form. */
const MOST_SAME = 4;
/** How many similar edits with different values it takes to form a group. Changes that must be read take more. */
const GROUP_SIMILAR_FROM: Record<ChangeCategory, number> = {
  answers: 25,
  access: 25,
  deletions: 25,
  names: 10,
  additions: 10,
  other: 5,
  diagram: 1,
};

/** Sorts changes into sections and groups. Each change that passes the filter is in exactly one group. */
export function groupChanges(changes: readonly Change[], filter: ChangeFilter = {}): ChangeSection[] {
  // An edit is categorized among all the changes, so that no filter moves it to another section.
  const categorize = categorizerFor(changes);
  const categorized = new Map(
    changes.filter(changeMatcher(filter)).map((change) => [change.object.id, categorize(change)]),
  );
  const isInside = ({ withParent, parent }: Change) => withParent && categorized.has(parent ?? '');
  const inside = groupBy(
    [...categorized.values()].map(({ change }) => change).filter(isInside),
    ({ parent }) => parent,
  );
  const outermost = groupBy(
    [...categorized.values()].filter(({ change }) => !isInside(change)),
    ({ category }) => category,
  );
  return CHANGE_CATEGORIES.flatMap((category) => {
    const objects = (outermost.get(category) ?? []).map(({ change }) => withContents(change, inside));
    const groups = groupSimilar(objects, category).sort((one, other) => rankOf(one) - rankOf(other));
    return groups.length > 0 ? { category, groups, size: groups.flatMap(changesIn).length } : [];
  });
}

/** Makes a test of whether a text holds all the words of a search, in any letter case. */
export function wordMatcher(search: string): (text: string) => boolean {
  const words = search.toLowerCase().split(/\s+/);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

/** Makes a test of whether a change passes a filter. */
export function changeMatcher({ layer, kind, search = '' }: ChangeFilter): (change: Change) => boolean {
  const holds = wordMatcher(search);
  const holdsWords = ({ object, formerName, properties }: Change) => {
    const values = properties.flatMap(({ label, entry, before, after }) => [label, entry, before, after]);
    return holds([object.name, formerName, ...values].join('\n'));
  };
  return (change) =>
    change.layer === (layer ?? change.layer) &&
    change.kind === (kind ?? change.kind) &&
    (search === '' || holdsWords(change));
}

/** The changes that a group stands for, each container before its contents. */
export function changesIn(group: ChangeGroup): Change[] {
  if (group.kind === 'similar') return group.members.flatMap(changesIn);
  return [group.change, ...group.parts, ...group.contents.flatMap(changesIn)];
}

/** Whether the object was added or deleted, rather than edited. */
export function isAddedOrDeleted({ kind }: Change): boolean {
  return kind === 'added' || kind === 'deleted';
}

/** Makes a function that gives a change its category, and sorts its properties by importance. */
function categorizerFor(changes: readonly Change[]): (change: Change) => { change: Change; category: ChangeCategory } {
  const kinds = new Map(changes.filter(isAddedOrDeleted).map(({ object, kind }) => [object.id, kind]));
  const categoryOf = (type: string, { property, subject, before, after }: PropertyChange): ChangeCategory => {
    const own = categoryOfProperty(type, property);
    const subjectKind = kinds.get(subject ?? '');
    // An entry that is added or deleted with its subject, as a new column's mapping is, gets that one's category.
    if (subjectKind === 'deleted' && after === null) return 'deletions';
    return subjectKind === 'added' && before === null && own !== 'access' ? 'additions' : own;
  };
  return (change) => {
    const { kind, object, withParent } = change;
    const ranked = change.properties
      .map((property) => ({ property, rank: CHANGE_CATEGORIES.indexOf(categoryOf(object.type, property)) }))
      .sort((one, other) => one.rank - other.rank);
    const ordered = { ...change, properties: ranked.map(({ property }) => property) };
    if (kind === 'deleted') return { change: ordered, category: categoryOfDeletion(object.type) };
    if (kind === 'added')
      return { change: ordered, category: withParent ? 'additions' : categoryOfAddition(object.type) };
    return { change: ordered, category: CHANGE_CATEGORIES[ranked[0]?.rank ?? 0] ?? 'answers' };
  };
}

function withContents(change: Change, inside: Map<string | undefined, Change[]>): ObjectGroup {
  const below = (inside.get(change.object.id) ?? []).map((each) => withContents(each, inside));
  const isPart = (group: ObjectGroup) => isAggregationType(group.change.object.type);
  return {
    kind: 'object',
    change,
    parts: below.filter(isPart).flatMap(changesIn),
    contents: below.filter((group) => !isPart(group)),
  };
}

/** Groups similar changes. Those that set the same values go first, so that the odd one among hundreds stands out. */
function groupSimilar(objects: ObjectGroup[], category: ChangeCategory): ChangeGroup[] {
  // A move on a diagram that came along with an edit does not make it another kind of edit.
  const editsOf = ({ change }: ObjectGroup) =>
    isAddedOrDeleted(change)
      ? []
      : change.properties.filter(
          ({ property }) => category === 'diagram' || categoryOfProperty(change.object.type, property) !== 'diagram',
        );
  const labelsOf = (group: ObjectGroup) =>
    category === 'diagram' ? ['place on the diagram'] : unique(editsOf(group).map(({ label }) => label));
  const similarityKey = (group: ObjectGroup) =>
    JSON.stringify([group.change.kind, group.change.object.type, labelsOf(group)]);
  const valuesOf = (group: ObjectGroup) => JSON.stringify(editsOf(group).map(({ before: _, ...edit }) => edit));
  const grouped = (group: ObjectGroup[], least: number): ChangeGroup[] => {
    const [first, ...rest] = group;
    if (!first || group.length < least) return group;
    const values = valuesOf(first);
    const shared = rest.every((each) => valuesOf(each) === values) ? editsOf(first) : [];
    const edits = shared.length > 0 ? group.map(editsOf) : [];
    const counted = shared.map((edit, place) => ({
      ...edit,
      formerValues: new Set(edits.map((own) => own[place]?.before)).size,
    }));
    return [{ kind: 'similar', members: [first, ...rest], labels: labelsOf(first), shared: counted }];
  };
  const places = new Map(objects.map((group, place) => [group, place]));
  const placeOf = (group: ChangeGroup) => places.get(group.kind === 'similar' ? group.members[0] : group) ?? 0;
  const groups = [...groupBy(objects, similarityKey).values()].flatMap((alike) => {
    const same = category === 'diagram' ? [] : [...groupBy(alike, valuesOf)].filter(([values]) => values !== '[]');
    const taken = same
      .map(([, group]) => group)
      .filter(({ length }) => length >= GROUP_SAME_FROM)
      .sort((one, other) => other.length - one.length)
      .slice(0, MOST_SAME);
    const isTaken = new Set(taken.flat());
    const left = alike.filter((group) => !isTaken.has(group));
    return [
      ...taken.flatMap((group) => grouped(group, GROUP_SAME_FROM)),
      ...grouped(left, GROUP_SIMILAR_FROM[category]),
    ];
  });
  return groups.sort((one, other) => placeOf(one) - placeOf(other));
}

/** A group's rank in its section: single objects before similar groups, and the bulky physical layer last in each. */
function rankOf(group: ChangeGroup): number {
  const { layer } = (group.kind === 'similar' ? group.members[0] : group).change;
  return 2 * Number(group.kind === 'similar') + Number(layer === 'physical');
}
