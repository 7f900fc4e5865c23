/** The saved items that a change breaks, and those whose results may differ. */
import type { Gain } from '../access/gain.ts';
import { namesLeadingTo, withDependents, wordsFor } from '../catalog/check.ts';
import { type Catalog, type ConcernedItem, itemsDependingOn, type UsedName } from '../catalog/item.ts';
import { type CatalogName, isSetByServer } from '../catalog/name.ts';
import { NameResolver } from '../catalog/resolve.ts';
import { POOL } from '../connections/variables.ts';
import type { Delta } from '../diff/deltas.ts';
import { AVAILABLE, BUSINESS_MODEL } from '../format/logical.ts';
import { DATABASE } from '../format/physical.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { layerOf } from '../format/table.ts';
import { isRowWise } from '../model/meaning/variables.ts';
import { type Model, typeOf, usersOf, withDescendants } from '../model/model.ts';
import { isSet, type Outline } from '../model/outline.ts';
import type { Cause } from './causes.ts';
import type { ResultChange } from './results.ts';
import { type Step, significantFacts } from './step.ts';

/** An item is only in the first of these lists that it belongs in. */
export interface Analyses {
  broken: ConcernedItem[];
  /** The items with a lost name that they may do without, such as the default of a presentation variable. */
  mayBreak: ConcernedItem[];
  affected: ConcernedItem[];
  /** The items with a name that was missing, and is found now. */
  mended: ConcernedItem[];
}

interface Known {
  causes: Cause[];
  results: ResultChange[];
  /** The access that is gained or lost. */
  access: Gain[];
}

export function analysesOf(catalog: Catalog, step: Step, known: Known): Analyses {
  const [before, after] = [new NameResolver(step.before.model), new NameResolver(step.after.model)];
  const suspects = catalog.names(changedWords(step));
  const judged = suspects.map((used) => ({ ...used, list: listFor(used.name, before, after) }));
  const namesIn = (list: keyof Analyses) => judged.filter((each) => each.list === list);
  const altered = alteredBy(step, known);
  const affecting = [
    ...namesIn('affected'),
    ...namesLeadingTo(altered, catalog, after),
    ...setByRowWise(altered, catalog, after),
  ];
  const listed = new Set<string>();
  const unlisted = (names: UsedName[]) =>
    itemsDependingOn(catalog, names).filter(({ file }) => !listed.has(file) && listed.add(file));
  return {
    broken: unlisted(namesIn('broken')),
    mayBreak: unlisted(namesIn('mayBreak')),
    affected: unlisted(affecting),
    mended: unlisted(namesIn('mended')),
  };
}

/** The words of all names that may lead elsewhere now. An object's outline has all by which it is found. */
function changedWords({ deltas, before: { model: before }, after: { model: after } }: Step): Set<string> {
  const ids = deltas.flatMap(({ id }) => {
    const [was, now] = [before.outline(id), after.outline(id)];
    return JSON.stringify(was) === JSON.stringify(now)
      ? []
      : [id, ...(was && now ? foundThrough(was, now, before) : [])];
  });
  return new Set([...wordsFor(ids, before), ...wordsFor(ids, after)]);
}

/** The objects whose names can stop working by an edit of this one, though they need not hold its name. */
function foundThrough(was: Outline, now: Outline, model: Model): Iterable<string> {
  const { id, type } = was;
  if (type === BUSINESS_MODEL && isSet(was, AVAILABLE) !== isSet(now, AVAILABLE))
    return withDescendants(
      model,
      usersOf(model, [id]).filter((user) => typeOf(model, user) === SUBJECT_AREA),
    );
  return layerOf(type) === 'presentation' && was.parent !== now.parent ? withDescendants(model, [id]) : [];
}

function listFor(name: CatalogName, before: NameResolver, after: NameResolver): keyof Analyses | undefined {
  const [was, now] = [before.findWorking(name), after.findWorking(name)];
  if (was.length === 0) return now.length > 0 && name.certainty === 'certain' ? 'mended' : undefined;
  const lost = was.filter((old) => !now.some((found) => after.standsFor(found, old, before)));
  if (lost.length > 0 && isSetByServer(name)) return 'affected';
  if (lost.length > 0) return name.certainty === 'possible' || lost.length < was.length ? 'mayBreak' : 'broken';
  // A column without its table, or a pool without its database, may have got a namesake.
  if (name.certainty !== 'possible' && now.length > was.length) return 'mayBreak';
  const isReplaced = name.role !== 'subject area' && was.some(({ id }) => !now.some((found) => found.id === id));
  return isReplaced ? 'affected' : undefined;
}

/** The objects that may give other results, or other rows to some of their readers. */
function alteredBy(step: Step, { causes, results, access }: Known): Set<string> {
  const { after } = step;
  const secured = access.flatMap(({ right, object }) => (right === 'read' || right === 'rows' ? object.id : []));
  const databases = [
    ...access.flatMap(({ right, object }) => (right === 'direct' ? object.id : [])),
    ...step.deltas.flatMap((delta) => databasesLimitedBy(delta, after.model)),
  ];
  const pools = databases.flatMap((id) => after.model.childrenOf(id, POOL));
  // A subject area among the results may be there for its implicit fact column alone.
  const areas = results.flatMap(({ objects }) => objects.flatMap(({ id, type }) => (type === SUBJECT_AREA ? id : [])));
  return new Set([
    ...causes.flatMap(({ reached }) => [...reached]),
    ...withDependents(after, secured),
    ...areas,
    ...pools.map(({ id }) => id),
  ]);
}

/** The databases whose query limits a delta changes, and with those who may send direct requests. */
function databasesLimitedBy(delta: Delta, model: Model): string[] {
  if (layerOf((delta.after ?? delta.before)?.type ?? '') !== 'security') return [];
  const facts = significantFacts(delta);
  const entries = facts.some(({ rule }) => rule.access === 'database')
    ? model.usesOf(delta.id).map(({ link }) => link)
    : [];
  return [...facts.filter(({ rule }) => rule.access === 'limits'), ...entries]
    .flatMap(({ targets }) => targets)
    .filter((id) => typeOf(model, id) === DATABASE);
}

/** The session variables that no repository declares, if a row-wise init block is altered: it can set any. */
function setByRowWise(altered: ReadonlySet<string>, catalog: Catalog, resolver: NameResolver): UsedName[] {
  if (![...altered].some((id) => isRowWise(resolver.model.outline(id)))) return [];
  const isRead = ({ role, certainty }: CatalogName) => role === 'session variable' && certainty !== 'possible';
  return catalog.names().filter(({ name }) => isRead(name) && resolver.find(name).length === 0);
}
