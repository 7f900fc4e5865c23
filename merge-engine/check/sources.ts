/** What logical table sources map, and which of them are fragments of one whole. */
import { groupBy, remembered, unique } from '../collections.ts';
import { MAPPING, SOURCE } from '../format/logical.ts';
import { TABLES } from '../format/physical.ts';
import { tokenTextsOf } from '../formula/tokens.ts';
import { childLevelsOf } from '../model/meaning/chains.ts';
import type { Model } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';

interface Fragment {
  source: Outline;
  /** The ids of the logical columns that the source maps. */
  mapped: Set<string>;
  /** A key that is equal for two fragments that hold the same rows. */
  rows: string;
}

/** A model's sources by logical table. It caches lazily, so the model must not change meanwhile. */
export class Sources {
  readonly #model: Model;
  readonly #sources = new Map<string, readonly Outline[]>();
  readonly #fragments = new Map<string, Fragment[][]>();

  constructor(model: Model) {
    this.#model = model;
  }

  of(table: string): readonly Outline[] {
    return remembered(this.#sources, table, () => this.#model.childrenOf(table, SOURCE));
  }

  /** A logical table's fragments, in the groups that the BI Server combines: those at the same levels. */
  fragmentsOf(table: string): Fragment[][] {
    return remembered(this.#fragments, table, () => {
      const groups = groupBy(this.of(table).filter(isFragment), (source) => grainOf(this.#model, source));
      return [...groups.values()].map((group) =>
        group.map((source) => ({ source, mapped: new Set(columnsMappedBy(source)), rows: rowsOf(source) })),
      );
    });
  }
}

export function isEnabled(source: Outline): boolean {
  return isSet(source, '@isActive');
}

/** Whether a source holds a part of its table's rows, and is to be combined with others. */
export function isFragment(source: Outline): boolean {
  return (
    isEnabled(source) &&
    isSet(source, '@canCombine') &&
    source.links.some(({ property }) => property === 'FragmentContent')
  );
}

/** The logical columns that a source maps. */
export function columnsMappedBy(source: Outline): string[] {
  return source.links.flatMap(({ property, targets }) => (property === MAPPING ? targets.slice(0, 1) : []));
}

export function tablesOfSource(model: Model, source: Outline): string[] {
  return unique(targetsOf(source, 'Link')).filter((id) => TABLES.includes(model.outline(id)?.type ?? ''));
}

/** A key for a source's content levels. It omits the lowest, since naming no level of a dimension means that one. */
export function grainOf(model: Model, source: Outline): string {
  const isLowest = (id: string) => model.outline(id)?.type === 'LogicalLevel' && childLevelsOf(model, id).length === 0;
  return unique(targetsOf(source, 'GroupBy').filter((id) => !isLowest(id)))
    .sort()
    .join(' ');
}

/** A key for a source's fragmentation content, which ignores spacing. */
function rowsOf(source: Outline): string {
  const formulas = source.links.find(({ property }) => property === 'FragmentContent')?.formulas ?? [];
  return JSON.stringify(formulas.map(({ text, operands }) => [tokenTextsOf(text), operands]));
}
