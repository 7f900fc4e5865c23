/** The dependencies between an object and its parent. */
import { isHarmlessType } from '../format/harmless.ts';
import { DATABASE } from '../format/physical.ts';
import { isAggregationType, isJoinType, typeInWords, typeRule, typesWhere } from '../format/table.ts';
import { type Model, typeOf } from '../model/model.ts';
import type { Outline } from '../model/outline.ts';
import type { Dependency } from './dependency.ts';

const SERVING = typesWhere(({ inParent }) => inParent === 'serves siblings');

/** What a child and its parent depend on each other for. */
export function betweenChildAndParent(model: Model, { id, type, parent }: Outline): Dependency[] {
  const { inParent, layer } = typeRule(type);
  const above = model.outline(parent ?? '');
  if (!above || isAggregationType(type) || isJoinType(type)) return [];
  const kind = layer === 'physical' ? 'definition' : 'data';
  const onParent: Dependency = { from: above.id, to: id, kind: 'data', label: typeInWords(above.type) };
  const onChild: Dependency = { from: id, to: above.id, kind, label: typeInWords(type) };
  if (inParent === 'part') return [onChild];
  return inParent === 'mutual' ? [onParent, onChild] : [onParent];
}

/** The dependencies of a database's schemas and tables on its pools, as far as this object is one of them. */
export function onPools(model: Model, outline: Outline): Dependency[] {
  const { type, parent = '' } = outline;
  if (typeOf(model, parent) !== DATABASE) return [];
  const isServed = (sibling: Outline) => !SERVING.includes(sibling.type) && !isHarmlessType(sibling.type);
  const [pools, served] = SERVING.includes(type)
    ? [[outline], model.childrenOf(parent)]
    : [SERVING.flatMap((each) => model.childrenOf(parent, each)), [outline]];
  return pools.flatMap((pool) =>
    served.filter(isServed).map(({ id }) => ({ from: pool.id, to: id, kind: 'data', label: typeInWords(pool.type) })),
  );
}
