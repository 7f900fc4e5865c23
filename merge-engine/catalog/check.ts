/** What a catalog has of one state of the model: its broken items, and those that use an object. */
import { DependencyGraph } from '../dependencies/graph.ts';
import { nodeFor } from '../dependencies/links.ts';
import { type Model, withDescendants } from '../model/model.ts';
import { type Catalog, type ConcernedItem, itemsDependingOn, itemsHolding, type UsedName } from './item.ts';
import { type CatalogName, isSetByServer } from './name.ts';
import { NameResolver } from './resolve.ts';

type NameState = 'found' | 'missing' | 'unknown';

function stateOf(name: CatalogName, resolver: NameResolver): NameState {
  if (isSetByServer(name) || resolver.findWorking(name).length > 0) return 'found';
  return name.certainty === 'certain' ? 'missing' : 'unknown';
}

/** The items that fail on a model, and those that hold a name of which that cannot be known. */
export function checkCatalog(catalog: Catalog, model: Model): Record<'broken' | 'unknown', ConcernedItem[]> {
  const resolver = new NameResolver(model);
  const judged = catalog.names().map((used) => ({ ...used, state: stateOf(used.name, resolver) }));
  const that = (state: NameState) => judged.filter((each) => each.state === state);
  return { broken: itemsDependingOn(catalog, that('missing')), unknown: itemsHolding(catalog, that('unknown')) };
}

/** The items that use an object, anything in it, or anything that depends on those. */
export function usesIn(catalog: Catalog, model: Model, id: string): ConcernedItem[] {
  const ids = withDependents(new DependencyGraph(model), withDescendants(model, [id, nodeFor(model, id)]));
  return itemsDependingOn(catalog, namesLeadingTo(ids, catalog, new NameResolver(model)));
}

/** These objects, and all whose results follow from them. That includes what a row filter which reads them is on. */
export function withDependents(graph: DependencyGraph, ids: Iterable<string>): Set<string> {
  const reachedFrom = (starts: string[]) => {
    const edges = [...graph.downstreamOf(starts)].filter(({ kind }) => kind !== 'reference');
    return {
      ids: [...starts, ...edges.map(({ to }) => to)],
      filtered: edges.flatMap(({ filtered }) => filtered ?? []),
    };
  };
  const direct = reachedFrom([...ids]);
  return new Set([...direct.ids, ...reachedFrom(direct.filtered).ids]);
}

/** The words by which an item can name these objects. */
export function wordsFor(ids: Iterable<string>, model: Model): string[] {
  return [...ids]
    .flatMap((id) => model.outline(id) ?? [])
    .flatMap(({ name, aliases = [] }) => [name, ...aliases].map((each) => each.toLowerCase()));
}

export function namesLeadingTo(ids: ReadonlySet<string>, catalog: Catalog, resolver: NameResolver): UsedName[] {
  return catalog
    .names(new Set(wordsFor(ids, resolver.model)))
    .filter(({ name }) => resolver.find(name).some(({ id }) => ids.has(id)));
}
