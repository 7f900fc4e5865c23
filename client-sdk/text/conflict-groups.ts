/** Many conflicts at once: their order, their counts by layer, kind and property, and a choice among them. */
import {
  CHANGE_CATEGORIES,
  categoryOfProperty,
  groupBy,
  LAYERS,
  type Layer,
  layerOf,
  uniqueBy,
} from '../../merge-engine/basics.ts';
import type { ChangeCategory, Conflict, Side } from '../../merge-engine/index.ts';
import { type Consequence, consequencesOf } from './consequences.ts';
import { sentenceText } from './sentences.ts';
import { labelsFor, type SideLabels } from './side-labels.ts';

/** The most conflicts that need no counts above them. */
export const FEW_CONFLICTS = 5;

export const FACETS = ['layer', 'kind', 'property'] as const;

export type Facet = (typeof FACETS)[number];

/** Which conflicts are meant: for each facet that is given, those with any of its values. */
export type ConflictFilter = { [Each in Facet]?: string[] | undefined };

export interface ConflictGroup<T> extends Record<Facet, string> {
  category: ChangeCategory;
  conflicts: T[];
}

export function facetsOf({ object, kind, property }: Conflict): Record<Facet, string> & { layer: Layer } {
  return { layer: layerOf(object.type), kind, property: property?.label ?? '' };
}

/** What is at stake in a conflict. It can alter answers, unless it is known to be about something else. */
export function categoryOf({ kind, object, property, choices }: Conflict): ChangeCategory {
  if (kind === 'access' || choices.ours.gains || choices.theirs.gains) return 'access';
  if (kind === 'deletion') return layerOf(object.type) === 'security' ? 'access' : 'deletions';
  if (kind === 'rename') return 'names';
  return kind === 'property' && property ? categoryOfProperty(object.type, property.property) : 'answers';
}

/** Conflicts in groups of one layer, kind and property. What can alter answers comes first. */
export function groupConflicts<T extends Conflict>(conflicts: readonly T[]): ConflictGroup<T>[] {
  const described = conflicts.map((conflict) => ({ conflict, category: categoryOf(conflict), ...facetsOf(conflict) }));
  const rank = ({ category, layer }: (typeof described)[number]) =>
    CHANGE_CATEGORIES.indexOf(category) * LAYERS.length + LAYERS.indexOf(layer);
  return [...groupBy(described, ({ conflict: _, ...facets }) => JSON.stringify(facets)).values()]
    .sort(
      ([one], [other]) =>
        rank(one) - rank(other) || `${one.kind} ${one.property}`.localeCompare(`${other.kind} ${other.property}`),
    )
    .map((members) => {
      const [{ conflict: _, ...facets }] = members;
      return { ...facets, conflicts: members.map(({ conflict }) => conflict) };
    });
}

export function inOrderOfImportance<T extends Conflict>(conflicts: readonly T[]): T[] {
  return groupConflicts(conflicts).flatMap((group) => group.conflicts);
}

/** A test of whether a conflict is meant. A property is known by its label, or by its name in the files. */
export function conflictMatcher(filter: ConflictFilter): (conflict: Conflict) => boolean {
  return (conflict) => {
    const facets = facetsOf(conflict);
    return FACETS.every((facet) => {
      const names = [facets[facet], facet === 'property' ? conflict.property?.property : undefined];
      const isNamed = (typed: string) => names.some((name) => name?.toLowerCase() === typed.trim().toLowerCase());
      return filter[facet]?.some(isNamed) ?? true;
    });
  };
}

/** All that taking one side of some conflicts does besides settling them, warnings first. */
export function takenAlong(conflicts: readonly Conflict[], side: Side, labels: SideLabels): Consequence[] {
  const all = conflicts.flatMap((conflict) => {
    const { ours, theirs } = labelsFor(conflict, labels);
    return consequencesOf(conflict, side, { ours: ours.label, theirs: theirs.label });
  });
  const once = uniqueBy(all, ({ sentence, contents }) => sentenceText(sentence) + JSON.stringify(contents));
  return [...once.filter(({ tone }) => tone), ...once.filter(({ tone }) => !tone)];
}
