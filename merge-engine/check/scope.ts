import { isDefined } from '../collections.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { type Model, withAncestors, withDescendants } from '../model/model.ts';
import type { Link, Outline } from '../model/outline.ts';
import { type Edit, farScopeOf } from './far-scope.ts';

/** The objects whose verdict can depend on these edits. Checking only them keeps a publish as cheap as its change. */
export function scopeOf(touched: Iterable<string>, before: Model, after: Model): Set<string> {
  const edits = [...touched].flatMap((id): Edit[] => {
    const [old, current] = [before.outline(id), after.outline(id)];
    const object = current ?? old;
    return !object || summary(old) === summary(current)
      ? []
      : [{ object, old, current, links: differingLinks(old, current) }];
  });
  const near = nearScopeOf(
    edits.map(({ object }) => object.id),
    before,
    after,
  );
  return new Set([...near, ...farScopeOf(edits, before, after)]);
}

/** Those of them that an edit names, or that name the edited object. */
export function nearScopeOf(touched: Iterable<string>, before: Model, after: Model): Set<string> {
  const scope = new Set<string>();
  const add = (ids: Iterable<string | undefined>) => {
    for (const id of ids) if (id !== undefined) scope.add(id);
  };
  const usersOf = (id: string) => after.usesOf(id).map(({ user }) => user.id);
  for (const id of touched) {
    const [old, current] = [before.outline(id), after.outline(id)];
    if (summary(old) === summary(current)) continue;
    const traitsChanged = JSON.stringify(old?.traits) !== JSON.stringify(current?.traits);
    const links = traitsChanged ? [...(old?.links ?? []), ...(current?.links ?? [])] : differingLinks(old, current);
    add([id, old?.parent, current?.parent]);
    add(
      links.flatMap(({ targets }) =>
        targets.flatMap((target) =>
          withAncestors(after, target)
            .slice(0, 2)
            .map((above) => above.id),
        ),
      ),
    );
    const ends = [old && endsOf(old, before), current && endsOf(current, after)].filter(isDefined).flat();
    add(ends.flatMap((table) => [table, ...after.childrenOf(table, 'LogicalTableSource').map((source) => source.id)]));
    if (!old) continue;
    if (!current || traitsChanged || links.some(({ property }) => property === 'RefColumns')) add(usersOf(id));
    if (current && (old.parent !== current.parent || links.some(({ property }) => property.startsWith('@')))) {
      for (const below of withDescendants(after, [id])) add([below, ...usersOf(below)]);
    }
  }
  return scope;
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
