import type { DependencyKind } from '../format/rule.ts';

/** An edge of the graph: the object `to` depends on the object `from`. */
export interface Dependency {
  from: string;
  to: string;
  kind: DependencyKind;
  /** What links the two, such as `formula` or `mapping in Orders`. */
  label: string;
  /** The property that states it, if one of `to` does. */
  property?: string | undefined;
  /** For what a row filter reads: the object that the filter is on. `to` is then the privileges that hold it. */
  filtered?: string | undefined;
}
