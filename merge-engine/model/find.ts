import { compareText } from '../collections.ts';
import { MudError } from '../errors.ts';
import { hasGeneratedName, isKnownType, typeInWords, typesCalled } from '../format/table.ts';
import { normalizedName } from './files/normalized-name.ts';
import { nameParts, type ObjectRef, refTo } from './names.ts';
import type { Outline } from './outline.ts';
import type { Repository } from './repository.ts';

const MOST_CANDIDATES = 12;
const CURLED_PART = /(?<=^\s*|\.)[“”„]([^"“”„]*)[“”](?=\.|\s*$)/g;

/**
 * The one object that a person means: by qualified name, with or without quotes, in any letter case, by its last
 * parts, or by id. `Dimension:Time` narrows by type.
 */
export function findObject(repository: Repository, typed: string, types?: readonly string[]): Outline {
  const matches = bestMatches(repository, typed, types);
  const [only, second] = matches;
  if (only && !second) return only;
  const wanted = types?.map(typeInWords).join(' or ') ?? 'object';
  if (only) {
    const hint = 'Give more of the qualified name, or put the type in front as shown.';
    throw new MudError(
      'input/ambiguous-name',
      `${typed} could be any of these:\n${candidateLines(repository, matches)}`,
      hint,
      { name: typed, ids: matches.map(({ id }) => id) },
    );
  }
  const similar = repository.named(lastPart(typed)).filter(({ type }) => types?.includes(type) ?? true);
  const hint =
    similar.length > 0
      ? `Did you mean one of these?\n${candidateLines(repository, similar)}`
      : 'Search for it by a part of its name.';
  throw new MudError('not-found/unknown-object', `There is no ${wanted} called ${typed}.`, hint, {
    name: typed,
    similar: similar.map(({ id }) => id),
  });
}

/** The id of the object that is given by any id of its own, or by its name as people type it. */
export function idOf(repository: Repository, typed: string): string {
  return (repository.outline(typed) ?? findObject(repository, typed)).id;
}

/** The objects that match best. The same spacing counts most, then the whole name over its end, then letter case. */
export function bestMatches(repository: Repository, typed: string, types?: readonly string[]): Outline[] {
  const [, prefix = '', rest = ''] = /^(\w+):(.+)$/s.exec(typed) ?? [];
  if (isKnownType(prefix)) return bestMatches(repository, rest, types?.filter((type) => type === prefix) ?? [prefix]);
  const fits = ({ type }: Outline) => types?.includes(type) ?? true;
  const byId = /^m[\da-f]{8}-/.test(typed) ? repository.outline(typed) : undefined;
  if (byId && fits(byId)) return [byId];
  const wanted = unquoted(typed);
  const ranked = repository
    .named(lastPart(typed))
    .filter(fits)
    .map((outline) => {
      const parts = nameParts(repository, outline.id).filter(Boolean);
      const endings = parts.map((_, start) => parts.slice(start).join('.'));
      const start = endings.findIndex((ending) => normalizedName(ending) === normalizedName(wanted));
      const ending = endings[start];
      if (ending === undefined) return { outline, rank: 0 };
      const isSpacedAlike = ending.toLowerCase() === wanted.toLowerCase();
      return { outline, rank: 1 + (isSpacedAlike ? 4 : 0) + (start === 0 ? 2 : 0) + (ending === wanted ? 1 : 0) };
    });
  const best = ranked.reduce((most, { rank }) => Math.max(most, rank), 1);
  return ranked.filter(({ rank }) => rank === best).map(({ outline }) => outline);
}

/** Finds objects by a part of their name, exact matches first. */
export function searchObjects(repository: Repository, text: string, type?: string): ObjectRef[] {
  const types = type === undefined ? undefined : typesCalled(type);
  if (types?.length === 0)
    throw new MudError(
      'input/unknown-type',
      `"${type}" is no type of object.`,
      'Give one as search shows it, such as "logical column".',
      { type },
    );
  const wanted = normalizedName(lastPart(text));
  const found = repository
    .named(wanted)
    .filter((outline) => types?.includes(outline.type) ?? !hasGeneratedName(outline.type));
  const scope = normalizedName(unquoted(text));
  return found
    .map((outline) => ({ exact: normalizedName(outline.name) === wanted, ref: refTo(outline.id, repository) }))
    .filter(({ ref }) => normalizedName(unquoted(ref.name)).includes(scope))
    .sort((one, other) => Number(other.exact) - Number(one.exact) || compareText(one.ref.name, other.ref.name))
    .map(({ ref }) => ref);
}

/** A typed name without its quotes, curly ones too. Quoted parts stay as they are, and empty parts are dropped. */
function unquoted(given: string): string {
  const typed = given.replace(CURLED_PART, '"$1"');
  const pieces = typed.trim().match(/"(?:[^"]|"")*"|[^"]+|"/g) ?? [];
  if (pieces.length === 1 && !typed.includes('"')) return typed.trim().replace(/\.{2,}(?=[^.\s])/g, '.');
  const parts = pieces.flatMap((piece) =>
    /^".*"$/s.test(piece) ? piece.slice(1, -1).replaceAll('""', '"') : piece.split('.'),
  );
  return parts.filter(Boolean).join('.');
}

function lastPart(typed: string): string {
  return unquoted(typed).split('.').findLast(Boolean) ?? typed;
}

function candidateLines(repository: Repository, outlines: Outline[]): string {
  const lines = outlines.slice(0, MOST_CANDIDATES).map(({ id, type }) => `  ${type}:${refTo(id, repository).name}`);
  const more = outlines.length - lines.length;
  return [...lines.sort(), ...(more > 0 ? [`  and ${more} more`] : [])].join('\n');
}
