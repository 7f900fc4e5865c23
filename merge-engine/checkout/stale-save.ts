/**
 * Detects a stale save: an editor that stays open while an update rewrites its folder writes the old model back.
 * Measured from the new original, that undoes the update. It may be meant, too, so a person decides.
 */
import { remembered, unique } from '../collections.ts';
import { type Change, describeDeltas, type PropertyChange } from '../diff/changes.ts';
import { changedFacts, type Delta } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { digest } from '../hash.ts';
import { withOrderOf } from '../history/values.ts';
import type { Conflict, DecidedConflict, Effect } from '../merge/conflict.ts';
import { Draft } from '../model/draft.ts';
import { sameMeaning } from '../model/fact.ts';
import { RepositoryFile } from '../model/files/file.ts';
import { withDescendants } from '../model/model.ts';
import { objectInWords, refTo } from '../model/names.ts';
import { differingKeys, type ModelObject, reorderedProperties, withFactOf } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { save } from '../save/save.ts';
import type { CheckoutMergeInput, EditedFiles, ParsedEdits } from './input.ts';

type StaleSave =
  | { status: 'open'; conflict: Conflict }
  /** A decided stale save. If theirs won, `rewound` replaces the checkout's edits. */
  | { status: 'decided'; decided: DecidedConflict; rewound: EditedFiles | undefined }
  /** A stale save of only places on a diagram and row counts, for which theirs stand without a question. */
  | { status: 'harmless'; rewound: EditedFiles };

/** What an update did to an object that has been edited since. */
interface Replacement {
  edit: Delta;
  /** The object before and after the update. */
  earlier: ModelObject | undefined;
  later: ModelObject | undefined;
}

/** Part of an object: its presence, or else these facts and the orders of these lists. */
type Parts = 'whole' | { keys: string[]; orders: string[] };

const ID = digest('stale').slice(0, 8);

/** Finds a stale save, or returns undefined if the edits put back nothing that an update replaced. */
export function findStaleSave(work: CheckoutMergeInput, read: ParsedEdits): StaleSave | undefined {
  const updates = (work.updates ?? []).map((files) => replacementsIn(files, read.deltas));
  const putBack = putBackBy(updates.flat());
  const conflict = conflictOver(putBack, read);
  if (!conflict) return undefined;
  // The editor was opened before the oldest update that it undoes, so it has seen none of the later ones either.
  const unseen = updates.slice(updates.findIndex((replacements) => replacements.some(putBackParts)));
  if (putBack.every(isIncidental)) return { status: 'harmless', rewound: rewind(work.edits, read.original, unseen) };
  const { choice } =
    work.decisions.find(({ id, fingerprint }) => id === ID && fingerprint === conflict.fingerprint) ?? {};
  if (!choice) return { status: 'open', conflict };
  if (!('take' in choice))
    throw new MudError('input/choice-not-offered', `Conflict ${ID} takes no value or name.`, 'Take a side.', {
      id: ID,
      accepts: undefined,
    });
  const rewound = choice.take === 'theirs' ? rewind(work.edits, read.original, unseen) : undefined;
  return { status: 'decided', decided: { ...conflict, choice }, rewound };
}

/**
 * The updates that `findStaleSave` has any use for, which mostly are none: from the first that the edits undo, those
 * that replaced something which is edited. They are joined into one if that shows the same to be put back.
 */
export function undoneUpdates(updates: Iterable<EditedFiles>, edits: Delta[]): EditedFiles[] {
  const kept: EditedFiles[] = [];
  for (const update of updates) {
    const concerned = replacementsIn(update, edits).filter((each) => !isNothing(editedParts(each)));
    if (kept.length > 0 ? concerned.length > 0 : concerned.some(putBackParts)) kept.push(update);
  }
  if (kept.length < 2) return kept;
  const joined = joinedUpdate(kept);
  const evidenceIn = (all: EditedFiles[]) =>
    digest(
      putBackBy(all.flatMap((update) => replacementsIn(update, edits)))
        .map(evidenceOf)
        .sort(),
    );
  return evidenceIn([joined]) === evidenceIn(kept) ? [joined] : kept;
}

/** One update that leads each file from before the first of these to after the last. */
function joinedUpdate(updates: EditedFiles[]): EditedFiles {
  const joined = new Map(updates[0]);
  for (const [path, file] of updates.flatMap((update) => [...update]))
    joined.set(path, { before: (joined.get(path) ?? file).before, after: file.after });
  return joined;
}

function isNothing(parts: Parts | undefined): boolean {
  return parts === undefined || (parts !== 'whole' && parts.keys.length + parts.orders.length === 0);
}

function isIncidental({ before, after }: Delta): boolean {
  if (!before || !after || reorderedProperties(before, after).length > 0) return false;
  return changedFacts({ before, after }).every(({ rule }) => rule.incidental);
}

function replacementsIn(update: EditedFiles, edits: Delta[]): Replacement[] {
  const objectsIn = (when: 'before' | 'after') =>
    new Map(
      [...update].flatMap(([path, { [when]: bytes }]) => (bytes ? [...new RepositoryFile(path, bytes).objects] : [])),
    );
  const [earlier, later] = [objectsIn('before'), objectsIn('after')];
  return edits.map((edit) => ({ edit, earlier: earlier.get(edit.id), later: later.get(edit.id) }));
}

/** The parts that the update replaced, and that the edit changes too. */
function editedParts({ edit: { before: original, after: ours }, earlier, later }: Replacement): Parts | undefined {
  if (!earlier && later) return original && !ours ? 'whole' : undefined;
  if (earlier && !later) return ours && !original ? 'whole' : undefined;
  if (!earlier || !later) return undefined;
  const isEdited = (key: string) => !original || !ours || !sameMeaning(original.facts.get(key), ours.facts.get(key));
  const reordered = original && ours ? reorderedProperties(original, ours) : [];
  return {
    keys: differingKeys(earlier, later).filter(isEdited),
    orders: reorderedProperties(earlier, later).filter((property) => reordered.includes(property)),
  };
}

/** The edited parts that are again what they were before the update. */
function putBackParts(replacement: Replacement): Parts | undefined {
  const parts = editedParts(replacement);
  if (parts === undefined || parts === 'whole') return parts;
  const [earlier, ours] = [replacement.earlier, replacement.edit.after];
  if (!earlier || !ours) return undefined;
  const unlike = reorderedProperties(earlier, ours);
  const keys = parts.keys.filter((key) => sameMeaning(earlier.facts.get(key), ours.facts.get(key)));
  const orders = parts.orders.filter((property) => !unlike.includes(property));
  return keys.length + orders.length > 0 ? { keys, orders } : undefined;
}

/** The edits, cut down to what they put back. */
function putBackBy(replacements: Replacement[]): Delta[] {
  const deltas = new Map<string, Delta>();
  for (const replacement of replacements) {
    const parts = putBackParts(replacement);
    if (!parts) continue;
    const { id, before: original, after: ours } = replacement.edit;
    const delta = remembered(deltas, id, () => ({ id, before: original, after: original }));
    delta.after = withPartsOf(delta.after, parts, ours);
  }
  return [...deltas.values()];
}

/**
 * The edits, measured from the model that the editor had open. That is just another original that the client reports,
 * so the subset's boundary holds for it as for any.
 */
function rewind(edits: EditedFiles, original: Repository, unseen: Replacement[][]): EditedFiles {
  const draft = new Draft(original);
  for (const replacement of unseen.toReversed().flat()) {
    const parts = editedParts(replacement);
    if (!parts) continue;
    const { id } = replacement.edit;
    const object = withPartsOf(draft.object(id), parts, replacement.earlier);
    if (object) draft.put(object);
    else draft.remove(id);
  }
  // A name that goes back is spelled out in files that were not edited, too.
  const asFound = (path: string) => ({ after: original.snapshot.file(path)?.bytes ?? null });
  const files = [...save(draft)].map(
    ([path, before]) => [path, { ...(edits.get(path) ?? asFound(path)), before }] as const,
  );
  return new Map([...edits, ...files]);
}

function withPartsOf(
  object: ModelObject | undefined,
  parts: Parts,
  source: ModelObject | undefined,
): ModelObject | undefined {
  if (parts === 'whole') return source;
  if (!object || !source) return object;
  const withFacts = parts.keys.reduce((changed, key) => withFactOf(changed, key, source), object);
  return parts.orders.reduce((changed, property) => withOrderOf(changed, property, source), withFacts);
}

function conflictOver(putBack: Delta[], { original, ours }: ParsedEdits): Conflict | undefined {
  const changes = describeDeltas(putBack, original, ours).filter(({ withParent }) => !withParent);
  const [first, ...others] = changes;
  if (!first) return undefined;
  const [changed] = first.kind === 'added' || first.kind === 'deleted' ? [] : first.properties;
  return {
    id: ID,
    fingerprint: digest(ID, putBack.map(evidenceOf).sort()).slice(0, 32),
    kind: 'stale',
    object: first.object,
    property: changed && { property: changed.property, label: changed.label, entry: changed.entry },
    summary: 'put back as it was before an update, usually by a save from an editor that still had the old model open',
    original: null,
    ours: changes.flatMap((change) => describeValues(change, 'after')).join('\n'),
    theirs: changes.flatMap((change) => describeValues(change, 'before')).join('\n'),
    involved: others.map(({ object }) => object),
    choices: {
      ours: { effects: changes.map((change) => effectOf(change, original, ours)), outside: [] },
      theirs: { effects: changes.map((change) => effectOf(change, ours, original)), outside: [] },
    },
  };
}

function evidenceOf({ id, before, after }: Delta): string {
  if (!before || !after) return JSON.stringify([id, after ? 'added' : 'deleted']);
  const meanings = differingKeys(before, after)
    .sort()
    .map((key) => [key, before.facts.get(key)?.meaning, after.facts.get(key)?.meaning]);
  return JSON.stringify([id, meanings, reorderedProperties(before, after)]);
}

function describeValues({ kind, object, properties }: Change, when: 'before' | 'after'): string[] {
  const name = objectInWords(object);
  if (kind === 'added' || kind === 'deleted')
    return [`${name}: ${(kind === 'added') === (when === 'after') ? 'present' : 'deleted'}`];
  const title = ({ label, entry }: PropertyChange) => (entry ? `${label} of ${entry}` : label);
  return properties.map((property) => `${name}, ${title(property)}: ${property[when] ?? '(none)'}`);
}

/** What becomes of an object of the side that loses. */
function effectOf({ object, properties }: Change, loser: Repository, winner: Repository): Effect {
  if (!loser.outline(object.id)) return { action: 'restores', object, properties: [] };
  if (winner.outline(object.id))
    return { action: 'changes', object, properties: unique(properties.map(({ label }) => label)) };
  const below = [...withDescendants(loser, [object.id])].filter((id) => id !== object.id && !winner.outline(id));
  return { action: 'deletes', object, properties: [], contents: below.map((id) => refTo(id, loser)) };
}
