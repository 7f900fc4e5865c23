/**
 * Finds the projects whose subsets hold some objects. Every project's whole subset would cost as much as the master. So
 * this gathers what could bring those objects into a subset, and applies the rules of subsets to that part alone.
 */
import { groupBy, isDefined, reachable, unique } from '../collections.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import { PROJECT } from '../format/others.ts';
import type { PropertyRule } from '../format/rule.ts';
import { isJoinType, layerOf, propertyRule, typeRule } from '../format/table.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { logicalJoinsOf } from '../model/meaning/joins.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import { type Model, type ModelStructure, rootOf, typeOf, withAncestors } from '../model/model.ts';
import { type Outline, targetsOf, type Use, usesByTarget } from '../model/outline.ts';
import { closureOf } from './closure.ts';

/** A project's lists whose members bring a subject area or a logical object in, and that no search from those finds. */
const INDIRECT_LISTS = ['RefTables', 'RefColumns', 'RefHierarchies', 'RefLevels', 'RefListCatalogs'];

const CHILD_TABLES = 'RefContentFolders';
const CONDITIONS = new Set<PropertyRule['access']>(['shows', 'owner', 'permission']);

/** The projects, other than those in `except`, that hold any of these objects, each with those that it holds. */
export function projectsHolding(model: Model, ids: string[], except: readonly string[] = []) {
  const projects = ids.length > 0 ? model.ofType(PROJECT).filter(({ id }) => !except.includes(id)) : [];
  if (projects.length === 0) return [];
  const starts = reachable(ids, (id) => presentedContentsOf(model, id));
  const relevant = reachable(starts, (id) => prerequisitesOf(model, model.outline(id)));
  const listed = projects.flatMap((project) => INDIRECT_LISTS.flatMap((list) => targetsOf(project, list)));
  const part = partOf(model, [...relevant, ...listed, ...[...relevant].flatMap((id) => joinsOf(model, id))]);
  return projects
    .filter(({ links }) => links.some(({ targets }) => targets.some((id) => part.outline(id))))
    .flatMap((project) => {
      const subset = closureOf(part, { projects: [project] });
      const held = ids.filter((id) => subset.has(id));
      return held.length > 0 ? { project, ids: held } : [];
    });
}

/** What a presentation object holds. A table is in a subset only with some of that, unless it never held anything. */
function presentedContentsOf(model: Model, id: string): string[] {
  const outline = model.outline(id);
  if (layerOf(outline?.type ?? '') !== 'presentation') return [];
  return [...model.childrenOf(id).map((child) => child.id), ...targetsOf(outline, CHILD_TABLES)];
}

/** The objects whose presence in a subset can bring this one in, or is a condition for that. */
function prerequisitesOf(model: Model, outline: Outline | undefined): string[] {
  if (!outline || outline.type === PROJECT) return [];
  const { id, type, parent = '', file, links } = outline;
  const isPresented = layerOf(type) === 'presentation';
  const uses = [id, mentionFor(outline)].filter(isDefined).flatMap((key) => model.usesOf(key));
  const parentExtent = typeRule(typeOf(model, parent)).extent;
  const children = isPresented ? [] : model.childrenOf(id).filter((child) => !isJoin(child));
  const joins = type === LOGICAL_TABLE ? logicalJoinsOf(model, id) : [];
  // A dimension comes with the columns of its keys, a permission with its object, and a shown object with what it shows.
  const conditions = links.filter(
    ({ property }) => type === 'LogicalKey' || CONDITIONS.has(propertyRule(type, property).access),
  );
  return [
    ...uses.flatMap((use) => prerequisitesThrough(model, id, use)),
    ...(file === undefined || isPresented || parentExtent === 'with-children' ? [parent] : []),
    ...children.map((child) => child.id),
    ...conditions.flatMap(({ targets }) => targets),
    ...endsOf(outline, model),
    ...joins.flatMap(({ other, isMany }) => (isMany ? [] : other)),
  ];
}

function prerequisitesThrough(model: Model, id: string, { user, link: { property, targets } }: Use): string[] {
  const { weak, essential, merge, access } = propertyRule(user.type, property);
  if (merge === 'copy' || access === 'shows' || user.type === PROJECT) return [];
  if (isJoin(user)) return endsOf(user, model).includes(rootOf(model, id)?.id ?? '') ? [] : [user.id];
  if (!weak || essential || property === CHILD_TABLES) return [user.id];
  // An entry brings the rest of what it refers to, once the object that it is about is there.
  return targets[0] === id ? [] : [user.id, ...targets.slice(0, 1)];
}

function isJoin({ type }: Outline): boolean {
  return isJoinType(type);
}

/** A logical table's joins or a join itself, with the keys that say which tables those lead to. */
function joinsOf(model: Model, id: string): string[] {
  const outline = model.outline(id);
  const joins =
    outline?.type === LOGICAL_TABLE
      ? logicalJoinsOf(model, id).map(({ join }) => join)
      : [outline].filter(isDefined).filter(isJoin);
  return joins.flatMap((join) => [join.id, ...targetsOf(join, '@counterPartKeyRef')]);
}

/** A model of only these objects and their ancestors. */
function partOf(model: Model, ids: string[]): ModelStructure {
  const outlines = unique(unique(ids).flatMap((id) => withAncestors(model, id)));
  const byId = new Map(outlines.map((outline) => [outline.id, outline]));
  const [byParent, byType] = [groupBy(outlines, ({ parent }) => parent), groupBy(outlines, ({ type }) => type)];
  const uses = usesByTarget(outlines);
  return {
    outline: (id) => byId.get(id),
    childrenOf: (id, type) => (byParent.get(id) ?? []).filter((child) => !type || child.type === type),
    nestedIn: (id) => (byParent.get(id) ?? []).filter(({ file }) => file === undefined),
    usesOf: (id, type) => (uses.get(id) ?? []).filter(({ user }) => !type || rootOf(model, user.id)?.type === type),
    ofType: (type) => byType.get(type) ?? [],
  };
}
