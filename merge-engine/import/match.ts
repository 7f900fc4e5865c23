/** Gives an outside repository the ids that a master has for the same objects. */
import { groupBy } from '../collections.ts';
import { duplicateId } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { mdsidOf } from '../format/references.ts';
import { matchByClaims } from '../merge/match/counterparts.ts';
import { counterparts, standInFor } from '../merge/match/equalize.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import { objectInWords, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { crossedPairs } from './alike.ts';
import type { RenameOffers } from './renames.ts';
import { filesToBecome } from './rewrite.ts';
import { hasOwnName } from './similarity.ts';

/** A repository with the master's ids, as the files in which it differs from another, and the ids that it had. */
export interface Rewritten {
  files: FileChanges;
  /** The master's id for each outside id that differs from it. */
  ids: ReadonlyMap<string, string>;
}

interface MatchOptions {
  /** What messages call the outside repository. */
  name: 'copy' | 'base';
  equalize: boolean;
  /** Takes the questions about renames. Without it, only names are matched. */
  offers?: RenameOffers | undefined;
  /** The ids that were matched in an earlier release of the same repository. */
  known?: Rewritten['ids'] | undefined;
  /** The version that the repository is to be merged into, if that is not the model. */
  head?: Repository | undefined;
}

/** Rewrites an outside repository as changed files of `model`. Throws if the two cannot be told to be related. */
export function rewrittenAs(model: Repository, outside: Repository, options: MatchOptions): Rewritten {
  const { name, equalize, offers, head = model } = options;
  const outlines = outside.outlines();
  refuseDuplicateIds(outside, outlines);
  const theirs = new Map(model.outlines().map((outline) => [outline.id, outline]));
  const isMostlyMatched = (ids: ReadonlyMap<string, string>) => {
    const matched = outlines.filter(({ id, type }) => theirs.get(ids.get(id) ?? id)?.type === type);
    return matched.length * 2 >= Math.min(outlines.length, theirs.size);
  };
  const earlier = options.known ?? new Map<string, string>();
  const known = isMostlyMatched(earlier) && stillHold(earlier, outside, model) ? idsFrom(earlier, outlines) : new Map();
  if (!equalize && !isMostlyMatched(known))
    throw idsDiffer(name, 'Most of its objects have other ids than the master’s.');
  const first = known.size > 0 ? filesToBecome(model, outside, known) : undefined;
  const translated = first ? model.with(first) : outside;
  const isRebuilt = known.size > 0 || !isMostlyMatched(new Map());
  for (const given = new Map<string, string>(); ; ) {
    const found = equalize ? counterparts(translated, model, { given, matchMore: offers?.newMatcher() }) : new Map();
    if (isRebuilt)
      for (const id of takenByOthers(translated, theirs, head)) if (!found.has(id)) found.set(id, standInFor(id));
    const ids = new Map<string, string>(
      outlines.flatMap(({ id }) => {
        const now = found.get(known.get(id) ?? id) ?? known.get(id);
        return now === undefined ? [] : [[id, now] as const];
      }),
    );
    if (!isMostlyMatched(ids)) throw unrelated(name);
    const files = first && found.size === 0 ? first : filesToBecome(model, translated, found);
    if (!offers) return { files, ids };
    const crossed = crossedIn(model, files, found, given).filter(([own, other]) =>
      offers.overridesNamesake({ from: translated, to: model, own, other }),
    );
    if (crossed.length === 0) return { files, ids };
    for (const [own, other] of crossed) given.set(own, other);
  }
}

/** The pairs that content gives against those that were `found` by name, each with its id before that. */
function crossedIn(
  model: Repository,
  files: FileChanges,
  found: Rewritten['ids'],
  given: Rewritten['ids'],
): [string, string][] {
  const [formerIds, settled] = [new Map([...found].map(([own, now]) => [now, own])), new Set(given.values())];
  const byName = new Set([...found.values()].filter((id) => !settled.has(id) && model.outline(id)));
  const pairs = byName.size > 0 ? crossedPairs(model, model.with(files), [...files.keys()], byName) : [];
  return pairs.map(([own, other]) => [formerIds.get(own.id) ?? own.id, other.id]);
}

/**
 * Whether an earlier release's matches hold for this one. It may have the master's ids instead, or use its old ids for
 * other objects. That shows where a pair's names differ, and one of them is also found under another id.
 */
function stillHold(known: Rewritten['ids'], outside: Repository, model: Repository): boolean {
  const [outlines, masters] = [outside.outlines(), new Set(known.values())];
  const countIn = (ids: Pick<Set<string>, 'has'>) => outlines.filter(({ id }) => ids.has(id)).length;
  if (known.size === 0 || countIn(masters) > countIn(known)) return false;
  const translated = (id = '') => known.get(id) ?? id;
  const suspects = outlines.flatMap((own) => {
    const other = model.outline(translated(own.id));
    const isSame = other?.name === own.name && (other.parent ?? '') === translated(own.parent);
    return other && !isSame && hasOwnName(own) ? { own, other } : [];
  });
  if (suspects.length === 0) return true;
  const names = new Set(suspects.flatMap(({ own, other }) => [own.name, other.name]));
  const nameIn = (side: Repository, id: string) => objectInWords(refTo(id, side));
  const [here, there] = [outside, model].map(
    (side) => new Set(side.outlines().flatMap(({ id, name }) => (names.has(name) ? nameIn(side, id) : []))),
  );
  return !suspects.some(({ own, other }) => there?.has(nameIn(outside, own.id)) || here?.has(nameIn(model, other.id)));
}

/** The earlier matches of these objects. One that has an id which another of them is to take gets a new one. */
function idsFrom(known: Rewritten['ids'], outlines: Outline[]): Map<string, string> {
  const taken = new Set(known.values());
  return new Map(
    outlines.flatMap(({ id }) => {
      const now = known.get(id) ?? (taken.has(id) ? standInFor(id) : undefined);
      return now === undefined ? [] : [[id, now] as const];
    }),
  );
}

/** The ids of new objects that the master has for others. Ids are counted up, so two repositories can share one. */
function takenByOthers(outside: Repository, old: ReadonlyMap<string, Outline>, head: Repository): string[] {
  return outside.outlines().flatMap(({ id, type, name }) => {
    const other = old.has(id) || mdsidOf(id) !== id ? undefined : head.outline(id);
    return other && (other.type !== type || other.name !== name) ? id : [];
  });
}

/** Refuses a copy that has a top-level object of its base under another id, which would replace the master's. */
export function refuseNamesakes(base: Repository, copy: Repository, paths: Iterable<string>): void {
  const roots = [...paths].flatMap((path) => copy.file(path)?.outlines.slice(0, 1) ?? []);
  const candidates = roots.filter((root) => !base.outline(root.id) && hasOwnName(root));
  const pairs = matchByClaims({ candidates, from: copy, to: base, isEligible: ({ id }) => !copy.outline(id) });
  const [first] = pairs.values();
  const more = pairs.size > 1 ? `, and ${pairs.size - 1} more objects,` : '';
  if (first) throw idsDiffer('copy', `It has the ${objectInWords(refTo(first, base))}${more} under another id.`);
}

function refuseDuplicateIds(repository: Repository, outlines: Outline[]): void {
  const [id] = [...groupBy(outlines, (outline) => outline.id)].find(([, { length }]) => length > 1) ?? [];
  if (id === undefined) return;
  const origins = repository
    .files()
    .flatMap((file) => file.outlines.flatMap((each) => (each.id === id ? file.origin : [])));
  throw duplicateId(refTo(id, repository).name, id, origins);
}

function idsDiffer(side: MatchOptions['name'], cause: string): MudError {
  return new MudError(
    'input/ids-differ',
    `The ${side} cannot be matched by id. ${cause}`,
    'Have objects matched by name, so that the master keeps its ids.',
    { side },
  );
}

function unrelated(side: MatchOptions['name']): MudError {
  return new MudError(
    'input/unrelated-copy',
    `Most objects of the ${side} have no counterpart in ${side === 'base' ? 'the master' : 'what it is compared with'}, by id or by name.`,
    'Check that both are of this master. To bring in another repository whole, give an empty one as the base.',
    { side },
  );
}
