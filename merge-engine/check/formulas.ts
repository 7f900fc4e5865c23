/** A model's formulas, parsed, and the types that follow from them. */
import { reachable, remembered, unique } from '../collections.ts';
import { DERIVED, MAPPING } from '../format/logical.ts';
import { propertyRule, typeRule } from '../format/table.ts';
import { type ValueType, valueTypeOf } from '../formula/functions.ts';
import { type Parsed, parse } from '../formula/parse.ts';
import { type Expression, nodesOutsideQueries, operandsAmong } from '../formula/tree.ts';
import { inferTypes, type TypeMismatch } from '../formula/types.ts';
import { aggregationRulesOf, mappingsOf } from '../model/meaning/columns.ts';
import { type Model, namedOwnerOf } from '../model/model.ts';
import { isSet, type Link, type Outline, type StoredFormula, targetsOf } from '../model/outline.ts';
import type { Cause } from './causes.ts';

/** A formula, with the object and the link that hold it. */
export interface FormulaSite extends StoredFormula {
  holder: Outline;
  link: Link;
  /** The key of the fact that holds the formula. */
  key: string;
}

export interface TypedSite extends FormulaSite {
  tree: Expression;
  type: ValueType | undefined;
  mismatches: TypeMismatch[];
}

/** Parses a model's formulas and infers their types. It caches lazily, so the model must not change meanwhile. */
export class Formulas {
  readonly #model: Model;
  readonly #parsed = new Map<string, Parsed>();
  readonly #mappings = new Map<string, FormulaSite[]>();
  readonly #typedSites = new WeakMap<Outline, TypedSite[]>();
  readonly #types = new Map<string, ValueType | undefined>();

  constructor(model: Model) {
    this.#model = model;
  }

  parse(text: string): Parsed {
    return remembered(this.#parsed, text, () => parse(text));
  }

  /** The formulas that are checked with an object. A mapping counts as its column's, and not as its source's. */
  sitesOf(outline: Outline): FormulaSite[] {
    const own = outline.links.flatMap((link) =>
      link.formulas && link.property !== MAPPING ? sitesIn(outline, link) : [],
    );
    if (!typeRule(outline.type).isDefinedElsewhere) return own;
    return [...own, ...this.mappingsOf(outline.id).filter(({ link }) => link.formulas)];
  }

  mappingsOf(column: string): FormulaSite[] {
    return remembered(this.#mappings, column, () =>
      mappingsOf(this.#model, column).flatMap(({ user, link }) => sitesIn(user, link)),
    );
  }

  /** An object's formulas that can be parsed, each with its tree and its types. */
  typedSitesOf(outline: Outline): TypedSite[] {
    return remembered(this.#typedSites, outline, () =>
      this.sitesOf(outline).flatMap((site) => this.withTypes(site) ?? []),
    );
  }

  withTypes(site: FormulaSite): TypedSite | undefined {
    const { tree } = this.parse(site.text);
    // An aggregation rule names its own column for the values that it aggregates.
    const own = site.holder.file === undefined ? namedOwnerOf(this.#model, site.holder.id) : site.holder.id;
    const typeOf = (id = '') => (id === own && id !== site.holder.id ? this.#beforeAggregation(id) : this.typeOf(id));
    return tree && { ...site, tree, ...inferTypes(tree, (place) => typeOf(site.operands[place - 1])) };
  }

  /** A formula's operands, without those that only its subqueries use: a subquery reaches tables of its own. */
  outerOperandsOf({ text, operands }: StoredFormula): readonly string[] {
    const { tree } = /select/i.test(text) ? this.parse(text) : {};
    return tree ? unique(operandsAmong(nodesOutsideQueries(tree), operands)) : operands;
  }

  /** The type of a column or a variable. It uses a stack and no recursion, so no chain of columns is too long. */
  typeOf(wanted: string): ValueType | undefined {
    if (this.#types.has(wanted)) return this.#types.get(wanted);
    const waiting = [{ id: wanted, isReady: false }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { id, isReady } = next;
      if (isReady) this.#types.set(id, this.#infer(id));
      if (isReady || this.#types.has(id)) continue;
      this.#types.set(id, undefined);
      const operands = this.#formulasOf(id).flatMap((site) => site.operands);
      waiting.push({ id, isReady: true }, ...operands.map((operand) => ({ id: operand, isReady: false })));
    }
    return this.#types.get(wanted);
  }

  /** The facts from which the types of these objects follow. */
  causesOf(ids: readonly string[]): Cause[] {
    const leaderOf = (id: string) => targetsOf(this.#model.outline(id), '@sourceColumnRef');
    const inputs = reachable(ids, (id) => [
      ...leaderOf(id),
      ...this.#formulasOf(id).flatMap(({ operands }) => operands),
    ]);
    return [...inputs].flatMap((id) => [
      ...['@dataType', '@initBlockRef', 'Expr'].map((key) => ({ id, key })),
      ...this.#formulasOf(id).map(({ holder, key }) => ({ id: holder.id, key })),
    ]);
  }

  #infer(id: string): ValueType | undefined {
    const rules = this.#aggregationOf(id);
    if (rules.length > 0) return this.#common(rules);
    return valueTypeOf(this.#model.outline(id)?.traits?.['@dataType']) ?? this.#beforeAggregation(id);
  }

  #beforeAggregation(id: string): ValueType | undefined {
    const sites = this.#definitionOf(id);
    for (const operand of sites.flatMap(({ operands }) => operands)) this.typeOf(operand);
    return this.#common(sites);
  }

  #common(sites: FormulaSite[]): ValueType | undefined {
    const [type, ...others] = unique(sites.map((site) => this.withTypes(site)?.type));
    return others.length === 0 ? type : undefined;
  }

  #formulasOf(id: string): FormulaSite[] {
    return [...this.#definitionOf(id), ...this.#aggregationOf(id)];
  }

  /** The formulas that give a column's or a static variable's values. Any other variable can hold anything. */
  #definitionOf(id: string): FormulaSite[] {
    const outline = this.#model.outline(id);
    if (!outline) return [];
    const { isDefinedElsewhere, isNamedInText } = typeRule(outline.type);
    if (isDefinedElsewhere && !isSet(outline, DERIVED)) return this.mappingsOf(id);
    const isStatic =
      isNamedInText && !isSet(outline, '@isSessionVar') && targetsOf(outline, '@initBlockRef').length === 0;
    return isDefinedElsewhere || isStatic ? outline.links.flatMap((link) => sitesIn(outline, link)) : [];
  }

  #aggregationOf(id: string): FormulaSite[] {
    if (!typeRule(this.#model.outline(id)?.type ?? '').isDefinedElsewhere) return [];
    return aggregationRulesOf(this.#model, id).flatMap((rule) => rule.links.flatMap((link) => sitesIn(rule, link)));
  }
}

function sitesIn(holder: Outline, link: Link): FormulaSite[] {
  const { property, targets, formulas } = link;
  const { merge, foreign } = propertyRule(holder.type, property);
  const key = merge === 'keyed' ? `${property}:${targets[0]}` : property;
  const bare = property === MAPPING && targets.length === 2 ? [{ text: '"%1"', operands: targets.slice(1) }] : [];
  return foreign ? [] : (formulas ?? bare).map((formula) => ({ ...formula, holder, link, key }));
}
