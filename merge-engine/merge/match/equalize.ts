import { unique } from '../../collections.ts';
import { MudError } from '../../errors.ts';
import { idFrom, mdsidOf, standardPath } from '../../format/references.ts';
import { FILE, hasGeneratedName } from '../../format/table.ts';
import { Draft } from '../../model/draft.ts';
import type { FileChanges } from '../../model/files/snapshot.ts';
import type { Model } from '../../model/model.ts';
import { objectInWords, refTo } from '../../model/names.ts';
import { type ModelObject, withFactOf, withText } from '../../model/object.ts';
import type { Outline } from '../../model/outline.ts';
import type { Repository } from '../../model/repository.ts';
import { replaceIds } from '../../model/retarget.ts';
import { save } from '../../save/save.ts';
import { matchByPlace, matchOrphans, type Search } from './counterparts.ts';
import type { Namesakes } from './namesakes.ts';

/** Returns `repository` with the ids of `model` for the objects that have the same qualified name there. */
export function equalize(repository: Repository, model: Repository): Repository {
  return withIds(repository, counterparts(repository, model), model);
}

/** Gives the original and ours the ids of theirs. Ours goes by way of the original, so that renames stay renames. */
export function equalizeSides(
  original: Repository,
  ours: Repository,
  theirs: Repository,
): { original: Repository; ours: Repository } {
  const pairs = counterparts(original, theirs);
  const equalized = withIds(original, pairs, theirs);
  const translated = withIds(equalize(ours, original), pairs, theirs);
  const added = [...counterparts(translated, theirs)].filter((pair) => !pair.some((id) => equalized.outline(id)));
  return { original: equalized, ours: withIds(translated, new Map(added), theirs) };
}

/** Finds pairs that names do not give. It is called with the pairs so far, until it finds no more. */
export type MatchMore = (search: Search & { to: Repository }, pairs: ReadonlyMap<string, string>) => [string, string][];

/** The id for an object whose own is another object's in the repository that it is to join. */
export function standInFor(id: string): string {
  return idFrom(id, 'shared by chance');
}

/** What else decides a match: pairs that are `given` before names are compared, and `matchMore` after that. */
interface Beyond {
  given?: ReadonlyMap<string, string>;
  matchMore?: MatchMore | undefined;
}

/** Maps each id of `repository` that must change, to match `model`, to its new id. */
export function counterparts(repository: Repository, model: Repository, beyond: Beyond = {}): Map<string, string> {
  const standIns = new Map(sharedByChance(repository, model).map((id) => [id, standInFor(id)]));
  if (standIns.size === 0) return counterpartsOfUnshared(repository, model, beyond);
  const given = new Map([...(beyond.given ?? [])].map(([id, other]) => [standIns.get(id) ?? id, other]));
  const pairs = counterpartsOfUnshared(withIds(repository, standIns, model), model, { ...beyond, given });
  for (const [id, standIn] of standIns) {
    pairs.set(id, pairs.get(standIn) ?? standIn);
    pairs.delete(standIn);
  }
  return pairs;
}

/**
 * The ids that both have for different objects. Ids are counted up, so a rebuilt repository can reuse one. Where most
 * ids differ, a shared id is no rename if its types differ, or if either of its names has an unshared id in the other.
 */
function sharedByChance(repository: Repository, model: Repository): string[] {
  const [own, others] = [repository.outlines(), model.outlines()];
  const known = new Set(others.map(({ id }) => id));
  const shared = new Set(own.flatMap(({ id }) => (known.has(id) ? id : [])));
  if (shared.size * 2 >= Math.min(own.length, others.length)) return [];
  const nameIn = (side: Repository, id: string) => objectInWords(refTo(id, side));
  const suspects = [...shared].filter((id) => mdsidOf(id) === id && nameIn(repository, id) !== nameIn(model, id));
  if (suspects.length === 0) return [];
  const [here, there] = [repository, model].map(
    (side) => new Set(side.outlines().flatMap(({ id }) => (shared.has(id) ? [] : nameIn(side, id)))),
  );
  return suspects.filter(
    (id) =>
      repository.outline(id)?.type !== model.outline(id)?.type ||
      there?.has(nameIn(repository, id)) ||
      here?.has(nameIn(model, id)),
  );
}

function counterpartsOfUnshared(
  repository: Repository,
  model: Repository,
  { given, matchMore }: Beyond,
): Map<string, string> {
  const known = new Set(model.outlines().map(({ id }) => id));
  const outlines = repository.outlines();
  const own = new Set(outlines.map(({ id }) => id));
  const unknown = outlines.filter(({ id }) => !known.has(id));
  const search = { candidates: unknown, from: repository, to: model, isEligible: ({ id }: Outline) => !own.has(id) };
  const refuse = (ambiguous: Namesakes[]) => {
    throw ambiguousNamesakesError(ambiguous, repository, model);
  };
  let placed = matchByPlace(search, refuse, given);
  for (let more = matchMore?.(search, placed); more?.length; more = matchMore?.(search, placed))
    placed = matchByPlace(search, refuse, new Map([...placed, ...more]));
  return matchOrphans(search, placed);
}

function ambiguousNamesakesError(ambiguous: Namesakes[], repository: Repository, model: Repository): MudError {
  const filesOf = (side: Repository, outlines: Outline[]) => unique(outlines.map(({ id }) => side.fileOf(id)?.origin));
  const descriptions = ambiguous.map(({ own, others }) => {
    const files = [...filesOf(repository, own), ...filesOf(model, others)];
    return `${objectInWords(refTo(own[0]?.id ?? '', repository))}: ${files.join(', ')}`;
  });
  return new MudError(
    'input/ambiguous-namesakes',
    `Several objects go by one name, and their content does not say which is which:\n  ${descriptions.sort().join('\n  ')}`,
    'Give each a name of its own, the same in every repository, or delete the duplicates.',
    { names: descriptions },
  );
}

function withIds(repository: Repository, pairs: ReadonlyMap<string, string>, model: Repository): Repository {
  return repository.with(takeIds(repository, pairs, model));
}

/** The file changes by which objects take the ids, and so the file names, of their counterparts in `model`. */
export function takeIds(
  repository: Repository,
  pairs: ReadonlyMap<string, string>,
  model: Pick<Model, 'object'>,
): FileChanges {
  const draft = new Draft(repository);
  replaceIds(draft, pairs);
  for (const id of pairs.values()) draft.update(id, (object) => asCounterpartIn(model, object));
  return save(draft);
}

/** An object that has taken a new id, with the file name and the generated name that go with that id in `model`. */
export function asCounterpartIn(model: Pick<Model, 'object'>, object: ModelObject): ModelObject {
  const { id, type, facts } = object;
  const counterpart = model.object(id);
  // An object that only gives up its id for another gives up its file name too.
  if (!counterpart) return facts.has(FILE) ? withText(object, FILE, standardPath(type, id)) : object;
  const keys = hasGeneratedName(counterpart.type) ? [FILE, '@name'] : [FILE];
  return keys.reduce((changed, key) => withFactOf(changed, key, counterpart), object);
}
