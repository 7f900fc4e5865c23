/** The dependencies that an object's references and mentions state. */
import { isDefined, unique } from '../collections.ts';
import { isHarmless } from '../format/harmless.ts';
import { DERIVED, MAPPING } from '../format/logical.ts';
import { FILLED_BY } from '../format/others.ts';
import type { DependencyKind, PropertyRule } from '../format/rule.ts';
import { isAggregationType, layerOf, propertyLabel, propertyRule } from '../format/table.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { isMeasure } from '../model/meaning/columns.ts';
import { isRowWise, type Resolve, resolverFor } from '../model/meaning/variables.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { isSet, type Link, type Outline, rowWiseMentionsOf, targetsOf, type Use } from '../model/outline.ts';
import type { Dependency } from './dependency.ts';

const ROW_WISE = 'row-wise initialization';

/** The object itself or, for a part of an aggregation, its measure. The graph has no node for such a part. */
export function nodeFor(model: Model, id: string): string {
  return withAncestors(model, id).find(({ type }) => !isAggregationType(type))?.id ?? id;
}

/** Reads links as dependencies. It caches lazily, so the model must not change meanwhile. */
export class Links {
  readonly #model: Model;
  readonly #resolve: Resolve;
  #rowWiseBlocks: string[] | undefined;

  constructor(model: Model) {
    this.#model = model;
    this.#resolve = resolverFor(model);
  }

  statedBy({ user, link }: Use): Dependency[] {
    const rule = propertyRule(user.type, link.property);
    if (rule.mirrors || rule.merge === 'copy') return [];
    if (rule.defines) return this.#definition({ user, link });
    const label = propertyLabel(user.type, link.property);
    if (rule.dependency === 'reversed') return link.targets.map((to) => ({ from: user.id, to, kind: 'data', label }));
    const to = nodeFor(this.#model, user.id);
    const kind = rule.dependency ?? defaultKindOf(user, link, rule);
    const filtered = rule.access === 'filter' ? link.targets[0] : undefined;
    const ends = endsOf(user, this.#model);
    return [...neededTargets(user, link, rule), ...this.#variablesIn({ user, link })].map((from) => ({
      from,
      to,
      // Which of its tables a join bears on is decided in `joins.ts`. It takes no data from them.
      kind: ends.includes(from) ? 'reference' : kind,
      label,
      property: link.property,
      filtered,
    }));
  }

  /** A session variable without an init block depends on the row-wise ones, which can set any variable. */
  ofVariable(variable: Outline): Dependency[] {
    const isUnset = isSet(variable, '@isSessionVar') && targetsOf(variable, FILLED_BY).length === 0;
    return (isUnset ? this.#rowWise() : []).map((from) => ({ from, to: variable.id, kind: 'data', label: ROW_WISE }));
  }

  /** The dependencies of a mapping or a level's entry, which belong to the column that it is about. */
  #definition({ user, link }: Use): Dependency[] {
    const [to = '', ...operands] = link.targets;
    if (link.property === MAPPING) {
      const label = `mapping in ${user.name}`;
      const inputs = [...operands, ...this.#variablesIn({ user, link })];
      return [
        ...inputs.map((from): Dependency => ({ from, to, kind: 'data', label })),
        { from: user.id, to, kind: 'data', label: 'source' },
      ];
    }
    // A level-based measure is grouped by its level's key. An attribute is only placed at its level.
    const mayBeMeasure = isSet(this.#model.outline(to), DERIVED) || isMeasure(this.#model, to);
    return [{ from: user.id, to, kind: mayBeMeasure ? 'data' : 'definition', label: 'level' }];
  }

  /** The variables that a link mentions and, if it reads one that is not declared, the row-wise init blocks. */
  #variablesIn({ user, link }: Use): string[] {
    const isUndeclared = (mention: string) => this.#resolve(mention) === undefined;
    return [
      ...(link.mentions ?? []).map(this.#resolve).filter(isDefined),
      ...(rowWiseMentionsOf({ user, link }).some(isUndeclared) ? this.#rowWise() : []),
    ];
  }

  #rowWise(): string[] {
    this.#rowWiseBlocks ??= this.#model.ofType('InitBlock').flatMap((block) => (isRowWise(block) ? block.id : []));
    return this.#rowWiseBlocks;
  }
}

function defaultKindOf({ type }: Outline, { property }: Link, { access }: PropertyRule): DependencyKind {
  const onlyNames =
    access === undefined ? isHarmless(type, property) : layerOf(type) === 'security' && access !== 'filter';
  return onlyNames ? 'reference' : 'data';
}

/** The targets of a link that its holder needs, rather than only lists or belongs to. */
function neededTargets({ parent }: Outline, { targets, formulas = [] }: Link, rule: PropertyRule): string[] {
  if (!rule.weak || rule.essential || rule.dependency) return targets.filter((target) => target !== parent);
  // A row filter may read the very column that it is on.
  return unique([...targets.slice(1), ...formulas.flatMap(({ operands }) => operands)]);
}
