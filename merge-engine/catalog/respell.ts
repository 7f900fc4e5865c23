/** How one name in an item must be written, so that it leads to the same object in a later model. */

import { FILLED_BY } from '../format/others.ts';
import { quoted } from '../formula/tokens.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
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

/** Undefined for a name that led nowhere before, or that cannot be rewritten and need not be. */
export function respell(name: WrittenName, models: Models): Respelling | undefined {
  const { from, to } = models;
  const was = from.find(name);
  const [old] = was;
  if (!old) return undefined;
  const now = to.model.outline(old.id);
  const isOpen = was.length > 1 || (name.within.includes(null) && name.parts.length < 3);
  if (!now || isOpen || !name.places) return unlessWorking(name, was, models);
  const [oldChain, chain] = [chainOf(old, name, from.model), chainOf(now, name, to.model)];
  const above = chain.slice(0, -name.parts.length);
  const spelled = name.parts.map((part, place) => spellingOf(chain[above.length + place], part, models.withoutAliases));
  // What the surroundings give is a name of its own, and follows its object. This name must still be within that.
  const within =
    name.role === 'dimension'
      ? followed(name, old, models)
      : above.slice(0, name.within.length).map((each) => each.name);
  const hasLeft = oldChain[within.length - 1]?.id !== chain[within.length - 1]?.id;
  const found = to.find({ ...name, within, parts: spelled });
  const needsAll = hasLeft || found.length !== 1 || found[0]?.id !== now.id;
  if (needsAll && !name.canBeQualified) return { cause: whatBecameOf(old, now, to.model) };
  const lead = needsAll ? above.map((each) => `${quoted(each.name)}.`).join('') : '';
  return { id: now.id, replacements: replacementsFor(name, name.places, spelled, lead) };
}

function replacementsFor({ parts, namesColumn }: WrittenName, places: Place[], spelled: string[], lead: string) {
  const replacements = places.flatMap((place, index) => {
    const text = spelled[index] ?? '';
    return text === parts[index] ? [] : replacementAt(place, text);
  });
  const [first, last, lastPart = ''] = [places[0], places.at(-1), parts.at(-1)];
  const quotes = ({ form }: Place) => (form === 'quoted' ? 1 : 0);
  const insertion = (place: Place, at: number, text: string) => ({ ...place, start: at, end: at, text });
  if (first && lead) replacements.unshift(insertion(first, first.start - quotes(first), lead));
  if (last && namesColumn && spelled.at(-1) !== lastPart)
    replacements.push(insertion(last, last.end + quotes(last), ` AS ${quoted(lastPart)}`));
  return replacements;
}

/** What comes of a name that cannot be rewritten. The subject area around it may be renamed, and is then rewritten. */
function unlessWorking(name: WrittenName, was: Outline[], models: Models): Respelling | undefined {
  const { from, to, withoutAliases } = models;
  const [cause] = was.flatMap((old) => {
    const now = to.model.outline(old.id);
    const found = to.find({ ...name, within: followed(name, old, models) });
    const successor = found.find((each) => to.standsFor(each, old, from));
    const chain = successor ? chainOf(successor, name, to.model).slice(-name.parts.length) : [];
    const isSpelled = name.parts.every((part, place) => spellingOf(chain[place], part, withoutAliases) === part);
    if (successor && isSpelled) return [];
    const isTaken = !successor && was.length === 1 && found.length > 0;
    return whatBecameOf(old, successor ?? now, to.model) + (isTaken ? ', and its name now leads to another' : '');
  });
  return cause === undefined ? undefined : { cause };
}

/** The parts that a name's surroundings give, as they are once those have followed their objects. */
function followed(name: WrittenName, old: Outline, { from, to }: Models): WrittenName['within'] {
  const area = { ...name, role: 'subject area' as const, within: [], parts: [name.within[0] ?? ''] };
  const above = name.role === 'dimension' ? from.find(area) : chainOf(old, name, from.model);
  return name.within.map((part, place) => part && (to.model.outline(above[place]?.id ?? '')?.name ?? part));
}

function whatBecameOf(old: Outline, now: Outline | undefined, model: Model): string {
  if (!now) return 'is deleted';
  const [wasOfSession, isOfSession] = [old, now].map((each) => isSet(each, '@isSessionVar'));
  const kind = wasOfSession === isOfSession ? '' : `the ${isOfSession ? 'session' : 'repository'} variable `;
  return `is now ${kind}${refTo(now.id, model).name}`;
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

/** A new word always gets quotes, since it may be one that the BI Server reserves. */
function replacementAt({ form, ...place }: Place, name: string): Replacement {
  return { ...place, text: { quoted: quoted(name).slice(1, -1), word: quoted(name), plain: name }[form] };
}
