import { isDefined } from '../collections.ts';
import { SOURCE } from '../format/logical.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { type Model, usersOf, withAncestors, withDescendants } from '../model/model.ts';
import type { Link, Outline } from '../model/outline.ts';
import { type Edit, farScopeOf, hasOtherTraits } from './far-scope.ts';

/** The objects whose findings can depend on these edits. Checking only them keeps a publish as cheap as its change. */
export function scopeOf(touched: Iterable<string>, before: Model, after: Model): Set<string> {
  const edits = editsOf(touched, before, after);
  return new Set([...edits.flatMap((edit) => neighboursOf(edit, before, after)), ...farScopeOf(edits, before, after)]);
}

/** The near part of `scopeOf`: the edited objects, those that an edit names, and those that name them. */
export function nearScopeOf(touched: Iterable<string>, before: Model, after: Model): Set<string> {
  return new Set(editsOf(touched, before, after).flatMap((edit) => neighboursOf(edit, before, after)));
}

function editsOf(touched: Iterable<string>, before: Model, after: Model): Edit[] {
  return [...touched].flatMap((id) => {
    const [old, current] = [before.outline(id), after.outline(id)];
    const object = current ?? old;
    if (!object || summary(old) === summary(current)) return [];
    return { object, old, current, links: differingLinks(old, current) };
  });
}

function neighboursOf(edit: Edit, before: Model, after: Model): string[] {
  const { object, old, current } = edit;
  const { id } = object;
  const traitsChanged = hasOtherTraits(edit);
  const links = traitsChanged ? [...(old?.links ?? []), ...(current?.links ?? [])] : edit.links;
  const targets = links.flatMap((link) => link.targets).flatMap((target) => withAncestors(after, target).slice(0, 2));
  const ends = [old && endsOf(old, before), current && endsOf(current, after)].filter(isDefined).flat();
  const affectsUsers = old && (!current || traitsChanged || links.some(({ property }) => property === 'RefColumns'));
  const affectsDescendants =
    old && current && (old.parent !== current.parent || links.some(({ property }) => property.startsWith('@')));
  const descendants = affectsDescendants ? [...withDescendants(after, [id])] : [];
  return [
    ...[id, old?.parent, current?.parent].filter(isDefined),
    ...targets.map((target) => target.id),
    ...ends.flatMap((table) => [table, ...after.childrenOf(table, SOURCE).map((source) => source.id)]),
    ...(affectsUsers ? usersOf(after, [id]) : []),
    ...descendants.flatMap((below) => [below, ...usersOf(after, [below])]),
  ];
}

function summary(outline: Outline | undefined): string {
  return JSON.stringify(outline && [outline.name, outline.parent, outline.aliases, outline.traits, outline.links]);
}

function differingLinks(one: Outline | undefined, other: Outline | undefined): Link[] {
  const keyOf = (link: Link) => JSON.stringify(link);
  const missingFrom = (outline: Outline | undefined, links: readonly Link[] = []) => {
    const keys = new Set(outline?.links.map(keyOf));
    return links.filter((link) => !keys.has(keyOf(link)));
  };
  return [...missingFrom(one, other?.links), ...missingFrom(other, one?.links)];
}
