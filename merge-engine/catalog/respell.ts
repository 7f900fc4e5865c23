/** How one name in an item must be written, so that it leads to the same object in a later model. */

import { FILLED_BY } from '../format/others.ts';
import { quoted } from '../formula/tokens.ts';
import { isPlainName } from '../formula/words.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { type Outline, targetsOf } from '../model/outline.ts';
import type { Replacement } from '../xml/replace.ts';
import type { Place, WrittenName } from './name.ts';
import type { NameResolver } from './resolve.ts';

export interface Models {
  from: NameResolver;
  to: NameResolver;
  /** Whether a name that still works through an alias is rewritten too. */
  withoutAliases: boolean;
}

/** `id` is the object that the name led to. With no replacements, the name stays as it is. */
export type Respelling = { id: string; replacements: Replacement[] } | { cause: string };

/** Undefined for a name that led nowhere before. */
export function respell(name: WrittenName, models: Models): Respelling | undefined {
  const { from, to } = models;
  const was = from.find(name);
  const [old] = was;
  if (!old) return undefined;
  const now = to.model.outline(old.id);
  const isOpen = was.length > 1 || (name.within.includes(null) && name.parts.length < 3);
  if (!now || isOpen || !name.places) return unlessWorking(name, was, models);
  const [oldChain, chain] = [chainOf(old, name, from.model), chainOf(now, name, to.model)];
  const given = chain.length - name.parts.length;
  if (given < 0) return { cause: `is now ${refTo(now.id, to.model).name}` };
  const spelled = name.parts.map((part, place) => spellingOf(chain[given + place], part, models.withoutAliases));
  // The parts that the surroundings give are names of their own, and follow their objects.
  const surroundings = chain.slice(0, given).map((each, place) => (name.within[place] ? each.name : null));
  const hasLeft = surroundings.some((part, place) => part !== null && oldChain[place]?.id !== chain[place]?.id);
  const found = to.find({ ...name, within: surroundings.slice(0, name.within.length), parts: spelled });
  const needsAll = hasLeft || found.length !== 1 || found[0]?.id !== now.id;
  if (needsAll && !name.canBeQualified) return { cause: `is now ${refTo(now.id, to.model).name}` };
  const replacements = name.places.flatMap((place, index) => {
    const text = spelled[index] ?? '';
    return text === name.parts[index] ? [] : replacementAt(place, text);
  });
  const [first] = name.places;
  if (!needsAll || !first) return { id: now.id, replacements };
  const start = first.form === 'quoted' ? first.start - 1 : first.start;
  const text = chain
    .slice(0, given)
    .map((each) => `${quoted(each.name)}.`)
    .join('');
  return { id: now.id, replacements: [{ ...first, start, end: start, text }, ...replacements] };
}

/** What comes of a name that cannot be rewritten. The subject area around it may be renamed, and is then rewritten. */
function unlessWorking(
  name: WrittenName,
  was: Outline[],
  { from, to, withoutAliases }: Models,
): Respelling | undefined {
  const causes = was.flatMap((old) => {
    const now = to.model.outline(old.id);
    const above = chainOf(old, name, from.model).map(({ id }) => to.model.outline(id)?.name);
    const within = name.within.map((part, place) => part && (above[place] ?? part));
    const found = to.find({ ...name, within });
    if (!now) return found.length > 0 ? [] : 'is deleted';
    const chain = chainOf(now, name, to.model).slice(-name.parts.length);
    const isSpelled = name.parts.every((part, place) => spellingOf(chain[place], part, withoutAliases) === part);
    return isSpelled && found.some(({ id }) => id === now.id) ? [] : `is now ${refTo(now.id, to.model).name}`;
  });
  return causes[0] === undefined ? undefined : { cause: causes[0] };
}

/** The objects whose names make up an object's name in an item, from the top down. */
function chainOf(object: Outline, { role, parts }: WrittenName, model: Model): Outline[] {
  if (role === 'session variable') return [object];
  if (role === 'variable') {
    const block = parts.length > 1 ? model.outline(targetsOf(object, FILLED_BY)[0] ?? '') : undefined;
    return block ? [block, object] : [object];
  }
  return withAncestors(model, object.id).reverse();
}

/** A part stays as it is written for as long as that finds its object. */
function spellingOf(object: Outline | undefined, written: string, withoutAliases: boolean): string {
  const { name = written, aliases = [] } = object ?? {};
  const working = [name, ...(withoutAliases ? [] : aliases)];
  return working.some((each) => each.toLowerCase() === written.toLowerCase()) ? written : name;
}

function replacementAt({ form, ...place }: Place, name: string): Replacement {
  if (form === 'quoted') return { ...place, text: quoted(name).slice(1, -1) };
  return { ...place, text: form === 'plain' || isPlainName(name) ? name : quoted(name) };
}
