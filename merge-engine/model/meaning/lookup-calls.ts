/** `LOOKUP(DENSE value, a, b)` finds the row of the value's table whose key is `a, b`, in the key's order. */

import { unique } from '../../collections.ts';
import { propertyRule } from '../../format/table.ts';
import { parse } from '../../formula/parse.ts';
import { type Node, nodesOf } from '../../formula/tree.ts';
import type { XmlElement } from '../../xml/element.ts';
import { type Fact, formulaText, isFormula, operandsOf } from '../fact.ts';
import { type Model, usersOf } from '../model.ts';
import { factsIn } from '../object.ts';
import { isSet } from '../outline.ts';

/** A fact with a formula that looks something up, and the object that has it. */
export interface LookupCall {
  id: string;
  fact: Fact;
}

interface LookupKey {
  id: string;
  /** The keys of the facts that list the key's columns, and that make it the key for lookups. */
  facts: string[];
  columns: readonly string[];
}

/** The tables that an object is a key of, or looks something up in. */
export function lookupTablesOf(model: Model, id: string): string[] {
  const facts = factsIn(model.object(id));
  const parts = facts.flatMap((fact) => (fact.rule.lookedUp ? id : valuesOf(fact)));
  return unique(parts.flatMap((part) => model.outline(part)?.parent ?? []));
}

export function lookupKeysOf(model: Model, table: string): LookupKey[] {
  return model.nestedIn(table).flatMap((key) =>
    key.links.flatMap(({ property, targets }) => {
      const { lookedUp } = propertyRule(key.type, property);
      const flags = lookedUp?.flag === undefined ? [] : [lookedUp.flag];
      const counts = lookedUp && flags.every((flag) => isSet(key, flag));
      return counts ? { id: key.id, facts: [property, ...flags], columns: targets } : [];
    }),
  );
}

export function lookupCallsOn(model: Model, table: string): LookupCall[] {
  const columns = model.nestedIn(table).map(({ id }) => id);
  return usersOf(model, columns).flatMap((id) =>
    factsIn(model.object(id))
      .filter((fact) => valuesOf(fact).some((column) => columns.includes(column)))
      .map((fact) => ({ id, fact })),
  );
}

/** The columns whose values a fact looks up. */
function valuesOf({ elements, rule }: Fact): string[] {
  return rule.merge === 'copy' ? [] : elements.flatMap(valuesBelow);
}

function valuesBelow(node: XmlElement): string[] {
  if (!isFormula(node)) return node.children.flatMap(valuesBelow);
  return lookupsIn(formulaText(node)).flatMap(({ arguments: [first] }) =>
    first?.value?.kind === 'operand' ? (operandsOf(node)[first.value.place - 1] ?? []) : [],
  );
}

export function lookupsIn(text: string): Node<'call'>[] {
  const { tree } = /lookup/i.test(text) ? parse(text) : {};
  return (tree ? nodesOf(tree) : []).flatMap((node) => (node.kind === 'call' && node.name === 'LOOKUP' ? node : []));
}
