/** Release notes: what changed between two repositories, for the people who build analyses. */

import type { Catalog } from '../catalog/item.ts';
import { compareText, groupBy, unique } from '../collections.ts';
import { type Change, describeDeltas } from '../diff/changes.ts';
import { deltasBetween } from '../diff/deltas.ts';
import type { Break } from '../effects/break.ts';
import { type EffectsReport, effectsOf } from '../effects/effects.ts';
import type { ResultChange } from '../effects/results.ts';
import { PRESENTATION_NAMING } from '../format/harmless.ts';
import { withAncestors } from '../model/model.ts';
import { fallbackView } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';

export interface SubjectAreaNotes {
  name: string;
  /** The subject area's changes that no break reports. A new container stands for its contents. */
  changes: Change[];
  /** The subject area's part of `effects.results`. */
  recalculated: ResultChange[];
}

export interface Notes extends EffectsReport {
  /** `effects.breaks` with only the kinds that earlier releases know: an unavailable subject area counts as deleted. */
  breaks: Break[];
  subjectAreas: SubjectAreaNotes[];
  /** How many objects changed outside the presentation layer. */
  otherChangeCount: number;
}

export function notesBetween(before: Repository, after: Repository, paths?: string[], catalog?: Catalog): Notes {
  const deltas = deltasBetween(before, after, paths);
  const found = effectsOf(deltas, before, after, { catalog });
  const { breaks, results } = found.effects;
  const all = describeDeltas(deltas, before, after).filter(({ withParent }) => !withParent);
  const either = fallbackView([after, before]);
  const areaOf = (id: string) => withAncestors(either, id).at(-1)?.name ?? '';
  const broken = new Set(
    breaks.flatMap(({ kind, object }) => (kind === 'unaliased' || kind === 'unavailable' ? [] : object.id)),
  );
  const presented = all.filter(({ layer }) => layer === 'presentation');
  const changes = groupBy(
    presented.flatMap((change) => reportedPart(change, broken.has(change.object.id))),
    ({ object }) => areaOf(object.id),
  );
  const recalculated = groupBy(
    results.flatMap(({ shares: _, ...each }) =>
      [...groupBy(each.objects, ({ id }) => areaOf(id))].map(([area, objects]) => ({ area, ...each, objects })),
    ),
    ({ area }) => area,
  );
  const subjectAreas = unique([...changes.keys(), ...recalculated.keys()])
    .sort(compareText)
    .map((name) => ({
      name,
      changes: changes.get(name) ?? [],
      recalculated: (recalculated.get(name) ?? []).map(({ area, ...entry }) => entry),
    }));
  const known = breaks.map((each): Break => (each.kind === 'unavailable' ? { ...each, kind: 'deleted' } : each));
  return { breaks: known, subjectAreas, otherChangeCount: all.length - presented.length, ...found };
}

/** The part of a change that the notes list. A deletion is either a break, or replaced by an equal and so unnoticed. */
function reportedPart(change: Change, isBreak: boolean): Change[] {
  if (change.kind === 'deleted') return [];
  const properties = change.properties.filter(({ property }) =>
    change.kind === 'added' ? property === 'Description' : !PRESENTATION_NAMING.includes(property),
  );
  if (!isBreak && change.kind !== 'changed') return [{ ...change, properties }];
  return properties.length > 0 ? [{ ...change, kind: 'changed', formerName: undefined, properties }] : [];
}
