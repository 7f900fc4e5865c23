/** The wording of change groups, which the page and the commands share. */
import { changesIn, groupBy, isAggregationType, LAYERS, typeLabel } from '../../merge-engine/basics.ts';
import type {
  Change,
  ChangeCategory,
  ChangeGroup,
  ObjectRef,
  PropertyChange,
  SimilarGroup,
} from '../../merge-engine/index.ts';
import { counted } from './layout.ts';

export const CATEGORY_TITLES: Record<ChangeCategory, string> = {
  answers: 'Can alter answers',
  access: 'Access',
  deletions: 'Deleted',
  names: 'Renamed or moved',
  additions: 'New',
  other: 'Descriptions, order and other settings',
  diagram: 'Moves on a diagram',
};

const QUALIFIER = /"(?:[^"]|"")*"\./gy;

/** A count of objects of one type, as in "3 presentation hierarchies". */
function countedType(count: number, type: string, label = typeLabel(type)): string {
  const one = label.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  return counted(count, one, one.endsWith('s') ? one : `${one.replace(/(?<![aeiou])y$/, 'ie')}s`);
}

/** Counts of objects by type, without their layer, as in "40 columns, 1 key". */
export function typeCounts(objects: readonly ObjectRef[]): string {
  return [...groupBy(objects, ({ type }) => type)]
    .map(([type, { length }]) =>
      countedType(length, type, typeLabel(type).replace(/^(Physical|Logical|Presentation) /, '')),
    )
    .join(', ');
}

/** Counts, by type, of the objects that were added or deleted inside a group's objects. */
export function contentsText(group: ChangeGroup): string {
  const inside = (group.kind === 'similar' ? group.members : [group]).flatMap(({ contents }) =>
    contents.flatMap(changesIn),
  );
  return typeCounts(inside.map(({ object }) => object).filter(({ type }) => !isAggregationType(type)));
}

/** The edits that all the members of a group share, in the form of one object's property changes. */
export function sharedValues({ shared }: SimilarGroup): PropertyChange[] {
  return shared.map(({ formerValues, ...edit }) =>
    formerValues > 1 ? { ...edit, before: `(${counted(formerValues, 'different value')})` } : edit,
  );
}

export function similarText({ members }: SimilarGroup): string {
  return countedType(members.length, members[0].change.object.type);
}

/** The qualified name of the nearest object that holds all the members, if there is one. */
export function commonParentOf({ members }: SimilarGroup): string {
  const names = members.map(({ change }) => change.object.name);
  let place = '';
  for (const [qualifier] of members[0].change.object.name.matchAll(QUALIFIER)) {
    if (!names.every((name) => name.startsWith(place + qualifier))) break;
    place += qualifier;
  }
  return place.replace(/(\."")*\.$/, '');
}

export function countsByLayer(changes: readonly Change[]) {
  const layers = groupBy(changes, ({ layer }) => layer);
  return LAYERS.flatMap((layer) => (layers.has(layer) ? { layer, count: layers.get(layer)?.length ?? 0 } : []));
}
