/** Release notes: what changed between two repositories, for the people who build analyses. */
import { compareText, groupBy, unique } from '../collections.ts';
import { type Change, describeDeltas } from '../diff/changes.ts';
import { deltasBetween } from '../diff/deltas.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import { type Break, breaksBetween } from './breaks.ts';
import { recalculations } from './recalculations.ts';

export interface SubjectAreaNotes {
  name: string;
  /** The subject area's changes that no break reports. A new container stands for its contents. */
  changes: Change[];
  /** The objects whose results may differ, by what changed underneath. A table stands for all of its columns. */
  recalculated: { cause: ObjectRef; properties: string[]; objects: ObjectRef[] }[];
}

export interface Notes {
  breaks: Break[];
  subjectAreas: SubjectAreaNotes[];
  /** How many objects changed outside the presentation layer. */
  otherChangeCount: number;
}

/** The properties that the notes leave out, since a change's kind or a break already reports them. */
const NAMING = ['name', 'owner', 'containerRef', 'overrideLogicalName', 'Alias'];

export function notesBetween(before: Repository, after: Repository, paths?: string[]): Notes {
  const deltas = deltasBetween(before, after, paths);
  const breaks = breaksBetween(
    before,
    after,
    deltas.map(({ id }) => id),
  );
  const all = describeDeltas(deltas, before, after).filter(({ withParent }) => !withParent);
  const either = fallbackView([after, before]);
  const areaOf = (id: string) => withAncestors(either, id).at(-1)?.name ?? '';
  const broken = new Set(breaks.flatMap(({ kind, object }) => (kind === 'unaliased' ? [] : object.id)));
  const presented = all.filter(({ layer }) => layer === 'presentation');
  const changes = groupBy(
    presented.flatMap((change) => reportedPart(change, broken.has(change.object.id))),
    ({ object }) => areaOf(object.id),
  );
  const recalculated = groupBy(
    recalculations(deltas, before, after)
      .sort((one, other) => compareText(one.cause.name, other.cause.name))
      .flatMap(({ columns, ...why }) =>
        [...groupBy(columns, areaOf)].map(([area, own]) => ({ area, ...why, objects: byTable(own, after) })),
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
  return { breaks, subjectAreas, otherChangeCount: all.length - presented.length };
}

/** The part of a change that the notes list. A deletion is either a break, or replaced by an equal and so unnoticed. */
function reportedPart(change: Change, isBreak: boolean): Change[] {
  if (change.kind === 'deleted') return [];
  const properties = change.properties.filter(({ property }) =>
    change.kind === 'added' ? property === 'Description' : !NAMING.includes(property),
  );
  if (!isBreak && change.kind !== 'changed') return [{ ...change, properties }];
  return properties.length > 0 ? [{ ...change, kind: 'changed', formerName: undefined, properties }] : [];
}

function byTable(columns: string[], model: Model): ObjectRef[] {
  return [...groupBy(columns, (id) => model.outline(id)?.parent ?? '')]
    .flatMap(([table, own]) => (own.length > 1 && own.length === model.nestedIn(table).length ? [table] : own))
    .map((id) => refTo(id, model))
    .sort((one, other) => compareText(one.name, other.name));
}
