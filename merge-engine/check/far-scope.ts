/** Finds the objects beyond an edit's neighbours whose findings it can change. Each `along…` follows one route. */
import { isDefined, reachable, unique } from '../collections.ts';
import { DIMENSION, LOGICAL_JOINS, LOGICAL_TABLE, MAPPING, SOURCE } from '../format/logical.ts';
import { layerOf, OPERAND_TYPES } from '../format/table.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { aggregationRulesOf, hasMeasures } from '../model/meaning/columns.ts';
import { logicalJoinsOf } from '../model/meaning/joins.ts';
import { pairedBy, typesLedBy } from '../model/meaning/pairs.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import { type Model, namedOwnerOf, rootOf } from '../model/model.ts';
import { type Link, type Outline, targetsOf } from '../model/outline.ts';
import { isUsableForTime } from './business-model.ts';
import { Formulas } from './formulas.ts';
import { JoinGraph } from './join-graph.ts';
import { columnsMappedBy, isEnabled, isFragment } from './sources.ts';

export interface Edit {
  /** The object as it is now or, if it was deleted, as it last was. */
  object: Outline;
  old: Outline | undefined;
  current: Outline | undefined;
  /** The links that only one of `old` and `current` has. */
  links: Link[];
}

export function farScopeOf(edits: Edit[], before: Model, after: Model): string[] {
  return [
    alongTypes,
    alongNames,
    alongPhysicalJoins,
    alongNewJoins,
    alongLostJoins,
    alongDimensions,
    alongFragments,
    alongDerivedKeys,
    alongJoinsToFacts,
  ].flatMap((along) => along(edits, before, after));
}

const idsOf = (outlines: readonly Outline[]) => outlines.map(({ id }) => id);
const usersOf = (model: Model, id: string, type?: string) => model.usesOf(id, type).map(({ user }) => user);
const isLogicalJoin = ({ object }: Edit) => LOGICAL_JOINS.includes(object.type);
const isMoved = ({ old, current }: Edit) => old !== undefined && old.parent !== current?.parent;
const isSource = ({ object }: Edit) => object.type === SOURCE;
const changesProperty = ({ links }: Edit, property: string) => links.some((link) => link.property === property);
export const hasOtherTraits = ({ old, current }: Edit) =>
  JSON.stringify(old?.traits) !== JSON.stringify(current?.traits);
const versionsOf = ({ old, current }: Edit) => [old, current].filter(isDefined);
const parentsOf = (outlines: Outline[]) => unique(outlines.flatMap(({ parent }) => parent ?? []));
const sourcesOf = (model: Model, tables: string[]) => tables.flatMap((table) => idsOf(model.childrenOf(table, SOURCE)));

/** The columns whose type may have changed, and their users. It goes on only from a type that did change. */
function alongTypes(edits: Edit[], before: Model, after: Model): string[] {
  const [was, now] = [new Formulas(before), new Formulas(after)];
  const typedBy = ({ id }: Outline, { property, targets }: Pick<Link, 'property' | 'targets'>, model = after) =>
    property === MAPPING ? (targets[0] ?? id) : namedOwnerOf(model, id);
  const edited = edits.flatMap(({ object, current, links }) => [
    namedOwnerOf(current ? after : before, object.id),
    ...links.map((link) => typedBy(object, link)),
  ]);
  const isTyped = (id: string) => OPERAND_TYPES.includes((after.outline(id) ?? before.outline(id))?.type ?? '');
  const users: Outline[] = [];
  const columns = reachable(unique(edited).filter(isTyped), (id) => {
    const uses = was.typeOf(id) === now.typeOf(id) ? [] : after.usesOf(id);
    for (const { user } of uses) users.push(user);
    return uses.map(({ user, link }) => typedBy(user, link)).filter(isTyped);
  });
  const aggregations = [...columns].flatMap((id) => aggregationRulesOf(after, id));
  const keys = users.filter(({ type }) => typesLedBy(type).length > 0);
  return [...columns, ...idsOf([...users, ...aggregations]), ...keys.flatMap(({ id }) => pairedBy(after, id))];
}

function alongNames(edits: Edit[], _: Model, after: Model): string[] {
  const mentions = edits.flatMap(({ old, current }) => [mentionFor(old), mentionFor(current)]).filter(isDefined);
  return unique(mentions).flatMap((mention) => idsOf(usersOf(after, mention)));
}

/** The sources that may have lost a physical join, and their tables' logical joins, which depend on it too. */
function alongPhysicalJoins(edits: Edit[], before: Model, after: Model): string[] {
  const sources = sourcesWithChangedJoins(edits, before, after);
  const joins = parentsOf(sources).flatMap((table) => logicalJoinsOf(after, table).map(({ join }) => join.id));
  return [...idsOf(sources), ...joins];
}

/** The sources that have other tables, or whose tables may have lost a physical join. A new join breaks nothing. */
function sourcesWithChangedJoins(edits: Edit[], before: Model, after: Model): Outline[] {
  const movedKeys = edits.filter((edit) => isMoved(edit) && typesLedBy(edit.object.type).length > 0);
  const former = [
    ...edits.flatMap(({ old }) => old ?? []),
    ...movedKeys.flatMap(({ object }) => usersOf(before, object.id)),
  ];
  const ends = former.flatMap((join) => (layerOf(join.type) === 'physical' ? endsOf(join, before) : []));
  const relinked = edits.filter((edit) => isSource(edit) && (isMoved(edit) || changesProperty(edit, 'Link')));
  return [...unique(ends).flatMap((table) => usersOf(after, table, SOURCE)), ...relinked.flatMap(versionsOf)];
}

/** The tables that reach a new logical join, which can close a circle or open a second path for them. */
function alongNewJoins(edits: Edit[], _: Model, after: Model): string[] {
  const starts = edits.filter(isLogicalJoin).flatMap(({ current }) => startsOf(current, after));
  return [...new JoinGraph(after).reaching(starts)];
}

/** The contents of tables that may reach less than they did, and their users. These can now be out of reach. */
function alongLostJoins(edits: Edit[], before: Model, after: Model): string[] {
  const tables = tablesWithLostPaths(edits, before, after);
  const contents = tables.flatMap((table) => [table, ...idsOf(after.childrenOf(table))]);
  const uses = contents
    .flatMap((id) => after.usesOf(id))
    .filter(({ user, link }) => link.property !== MAPPING && layerOf(user.type) !== 'presentation');
  return [...contents, ...uses.flatMap(({ user }) => [user.id, rootOf(after, user.id)?.id ?? user.id])];
}

/** The logical tables that may have lost a join path. */
function tablesWithLostPaths(edits: Edit[], before: Model, after: Model): string[] {
  const graph = new JoinGraph(before);
  const isBridge = (table: string) => !hasMeasures(before, table);
  const behind = (table: string) =>
    graph
      .of(table)
      .flatMap(({ other, isMany, otherIsMany }) => (otherIsMany || !isMany || isBridge(table) ? other : []));
  const former = edits.filter(isLogicalJoin).flatMap(({ old }) => old ?? []);
  const lost = former.flatMap((join) => {
    const starts = startsOf(join, before);
    return starts.some(isBridge) ? endsOf(join, before) : starts;
  });
  const withChangedRole = tablesWithChangedRole(edits, before, after);
  return unique([
    ...reachable([...lost, ...withChangedRole], behind),
    ...withChangedRole.flatMap((table) => graph.of(table).map(({ other }) => other)),
    ...former.flatMap((join) => endsOf(join, before)),
  ]);
}

/**
 * The tables that gained or lost their measures, or gained their first join. Measures make a table a fact and no
 * bridge, and a table without joins is exempt from some rules.
 */
function tablesWithChangedRole(edits: Edit[], before: Model, after: Model): string[] {
  const edited = rootsOf(idsOf(edits.map(({ object }) => object)), LOGICAL_TABLE, before, after);
  const joined = edits.filter(isLogicalJoin).flatMap(({ current }) => (current ? endsOf(current, after) : []));
  return unique([
    ...edited.filter((table) => hasMeasures(before, table) !== hasMeasures(after, table)),
    ...unique(joined).filter((table) => logicalJoinsOf(before, table).length === 0),
  ]);
}

/** The tables from which a logical join can be followed: both ends, except the one side of one to many. */
function startsOf(join: Outline | undefined, model: Model): string[] {
  return (join ? endsOf(join, model) : []).filter((table) =>
    logicalJoinsOf(model, table).some((end) => end.join.id === join?.id && (end.isMany || !end.otherIsMany)),
  );
}

/** The ids of the top-level objects of a type whose files hold these objects in any of the models. */
function rootsOf(ids: string[], type: string, ...models: Model[]): string[] {
  const roots = ids.flatMap((id) => models.flatMap((model) => rootOf(model, id) ?? []));
  return unique(idsOf(roots.filter((root) => root.type === type)));
}

function reshapedDimensions(edits: Edit[], before: Model, after: Model): string[] {
  const isReshaped = (edit: Edit) =>
    !edit.old ||
    !edit.current ||
    isMoved(edit) ||
    hasOtherTraits(edit) ||
    edit.links.some(({ property }) => property !== 'RefLogicalColumns');
  const parts = edits.flatMap((edit) => {
    const { id, type } = edit.object;
    if (type === 'LogicalColumn') return isMoved(edit) ? idsOf(usersOf(before, id, DIMENSION)) : [];
    return layerOf(type) === 'logical' && isReshaped(edit) ? id : [];
  });
  return rootsOf(parts, DIMENSION, before, after);
}

/** The reshaped dimensions and their users. Keys and shape decide a dimension's tables, and its use for time. */
function alongDimensions(edits: Edit[], before: Model, after: Model): string[] {
  return reshapedDimensions(edits, before, after).flatMap((dimension) => {
    const levels = after.nestedIn(dimension);
    const uses = [dimension, ...idsOf(levels)].flatMap((id) => after.usesOf(id));
    return [
      dimension,
      ...idsOf(levels),
      ...levels.flatMap((level) => targetsOf(level, 'RefLogicalColumns')),
      ...uses.map(({ user, link }) => (link.property === MAPPING ? (link.targets[0] ?? user.id) : user.id)),
      ...columnsWithoutTimeDimension(before, after, before.outline(dimension)),
    ];
  });
}

/** Every column of a business model that has lost its last time dimension, as a time series need not name one. */
function columnsWithoutTimeDimension(before: Model, after: Model, dimension: Outline | undefined): string[] {
  const businessModel = dimension?.parent ?? '';
  if (
    !isUsableForTime(before, dimension) ||
    after.childrenOf(businessModel, DIMENSION).some((each) => isUsableForTime(after, each))
  )
    return [];
  return after.childrenOf(businessModel, LOGICAL_TABLE).flatMap(({ id }) => idsOf(after.nestedIn(id)));
}

/** The columns mapped by the fragments of a table with an edited fragment, as each must be mapped in all. */
function alongFragments(edits: Edit[], before: Model, after: Model): string[] {
  const sources = [...edits.filter(isSource).flatMap(versionsOf), ...sourcesAtReshapedLevels(edits, before, after)];
  const tables = parentsOf(sources.filter(isFragment));
  return tables.flatMap((table) => after.childrenOf(table, SOURCE).filter(isFragment).flatMap(columnsMappedBy));
}

/** The sources at the levels of a reshaped dimension, whose lowest level may now be another. */
function sourcesAtReshapedLevels(edits: Edit[], before: Model, after: Model): Outline[] {
  const levels = reshapedDimensions(edits, before, after).flatMap((id) => [
    ...before.nestedIn(id),
    ...after.nestedIn(id),
  ]);
  return unique(idsOf(levels)).flatMap((id) => usersOf(after, id, SOURCE));
}

/** The sources of non-fact tables with an edited column. They have a derived key only if they map its operands. */
function alongDerivedKeys(edits: Edit[], _: Model, after: Model): string[] {
  const graph = new JoinGraph(after);
  const derived = edits.filter(
    (edit) =>
      edit.object.type === 'LogicalColumn' &&
      edit.old &&
      (isMoved(edit) || hasOtherTraits(edit) || changesProperty(edit, 'Expr')),
  );
  return sourcesOf(
    after,
    parentsOf(derived.flatMap(versionsOf)).filter((table) => !graph.isFact(table)),
  );
}

/** The sources that may have lost their join path to a fact. It can break at any table that reaches theirs. */
function alongJoinsToFacts(edits: Edit[], before: Model, after: Model): string[] {
  const [was, now] = [new JoinGraph(before), new JoinGraph(after)];
  const joined = (join: Outline | undefined, model: Model) => {
    const [ends, starts] = [join ? endsOf(join, model) : [], startsOf(join, model)];
    // A fact that stays one leads to its other dimensions as before.
    return ends.filter((end) => starts.some((start) => start !== end) || was.isFact(end) !== now.isFact(end));
  };
  const disabled = edits.flatMap(({ old, current }) =>
    old?.type === SOURCE && current && isEnabled(old) && !isEnabled(current) ? old : [],
  );
  const withChangedLevels = [
    ...edits.filter((edit) => isSource(edit) && changesProperty(edit, 'GroupBy')).flatMap(versionsOf),
    ...sourcesAtReshapedLevels(edits, before, after),
  ];
  const isOld = ({ id }: Outline) => before.outline(id) !== undefined;
  const tables = unique([
    ...parentsOf([...sourcesWithChangedJoins(edits, before, after), ...disabled].filter(isOld)),
    ...parentsOf(withChangedLevels).filter((table) => !now.isFact(table)),
    ...edits.filter(isLogicalJoin).flatMap(({ old, current }) => [...joined(old, before), ...joined(current, after)]),
  ]);
  return sourcesOf(after, unique(tables.flatMap((table) => [...now.reachedFrom(table)])));
}
