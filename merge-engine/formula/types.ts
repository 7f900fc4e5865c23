/** Infers a formula's type, and finds where its types do not fit. An unknown type fits everywhere. */
import { isDefined } from '../collections.ts';
import { FUNCTIONS, type ValueType, valueTypeOf } from './functions.ts';
import { COMPARISONS } from './parse.ts';
import type { Expression, Node } from './tree.ts';

export interface TypeMismatch {
  kind: 'arithmetic' | 'aggregation' | 'argument' | 'argument count' | 'comparison' | 'results' | 'condition';
  /** The parts whose types do not fit, each with its type. */
  parts: [Expression, ValueType | undefined][];
  /** What is required of the parts, as the end of a sentence. */
  demand: string;
}

type Part = TypeMismatch['parts'][number];

export const TYPE_NAMES: Record<ValueType, string> = {
  number: 'a number',
  text: 'text',
  date: 'a date',
  condition: 'a condition',
};

export function inferTypes(tree: Expression, typeOfOperand: (place: number) => ValueType | undefined) {
  const inference = new Inference(typeOfOperand);
  return { type: inference.typeOf(tree), mismatches: inference.mismatches };
}

class Inference {
  readonly mismatches: TypeMismatch[] = [];
  readonly #typeOfOperand: (place: number) => ValueType | undefined;

  constructor(typeOfOperand: (place: number) => ValueType | undefined) {
    this.#typeOfOperand = typeOfOperand;
  }

  typeOf(node: Expression): ValueType | undefined {
    switch (node.kind) {
      case 'number':
        return 'number';
      case 'string':
        return node.prefix === undefined || node.prefix === 'N' ? 'text' : valueTypeOf(node.prefix);
      case 'constant':
        return node.word.startsWith('CURRENT_') ? 'date' : undefined;
      case 'type':
        return valueTypeOf(node.name);
      case 'operand':
        return this.#typeOfOperand(node.place);
      case 'name':
        return undefined;
      case 'variable':
        return node.scope ? undefined : this.typeOf(node.name);
      case 'unary':
        if (node.operator !== 'EXISTS') return this.#operation([node.operator], [node.operand]);
        this.typeOf(node.operand);
        return 'condition';
      case 'operation':
        return this.#operation(node.operators, node.operands);
      case 'test':
        if (node.operator === 'LIKE')
          for (const operand of node.operands) this.#need(operand, 'text', 'comparison', 'LIKE');
        else this.#compare(node.operands);
        return 'condition';
      case 'case':
        return this.#case(node);
      case 'call':
        return this.#call(node);
      case 'list':
      case 'quantified':
        for (const item of node.items) this.typeOf(item);
        return undefined;
      case 'query': {
        const [first, second] = this.#columnsOf(node) ?? [];
        return second ? undefined : first?.[1];
      }
    }
  }

  /** The columns that a query gives. They are unknown with a `*`, and in a set operation. */
  #columnsOf({ clauses }: Node<'query'>): Part[] | undefined {
    const selections: (Part[] | undefined)[] = [];
    for (const { word, items } of clauses) {
      const isCondition = ['ON', 'WHERE', 'HAVING'].includes(word);
      const parts = items.map(
        (item): Part => [item, this.#need(item, isCondition ? 'condition' : 'any', 'condition', word)],
      );
      const isOpen = word === 'query' || items.some((item) => item.kind === 'constant' && item.word === '*');
      if (word === 'SELECT' || word === 'query') selections.push(isOpen ? undefined : parts);
    }
    return selections.length === 1 ? selections[0] : undefined;
  }

  /** Compares values, or rows column by column. */
  #compare(operands: Expression[]): void {
    const compared = operands.flatMap((node) => (node.kind === 'quantified' ? node.items : node));
    const rows = compared.flatMap((node) => {
      const parts =
        node.kind === 'query' ? this.#columnsOf(node) : this.#partsOf(node.kind === 'list' ? node.items : [node]);
      return parts ? { node, parts } : [];
    });
    const width = rows[0]?.parts.length ?? 0;
    const values = (count: number) => (count === 1 ? 'one value' : `${count} values`);
    const odd = rows.find(({ node, parts }) => node.kind === 'query' && parts.length !== width);
    if (odd)
      this.mismatches.push({
        kind: 'comparison',
        parts: [[odd.node, undefined]],
        demand: `gives ${values(odd.parts.length)} a row, and is compared with ${values(width)}`,
      });
    const even = rows.filter(({ parts }) => parts.length === width);
    for (let place = 0; place < width; place++)
      this.#alike(
        even.flatMap(({ parts }) => parts.slice(place, place + 1)),
        'comparison',
      );
  }

  #partsOf(nodes: Expression[]): Part[] {
    return nodes.map((node) => [node, this.typeOf(node)]);
  }

  #operation(operators: string[], operands: Expression[]): ValueType | undefined {
    const [operator = ''] = operators;
    const all = (wanted: ValueType, kind: TypeMismatch['kind']) => {
      for (const operand of operands) this.#need(operand, wanted, kind, operator);
      return wanted;
    };
    if (['AND', 'OR', 'NOT'].includes(operator)) return all('condition', 'condition');
    if (operator === '||') return all('text', 'argument');
    if (COMPARISONS.includes(operator)) {
      this.#compare(operands);
      return 'condition';
    }
    const types = operands.map((operand) => this.typeOf(operand));
    // Some databases add days to a date, and take one date from another.
    const mayBeDates = operator === '+' || operator === '-';
    operands.forEach((operand, place) => {
      const type = types[place];
      if (type === undefined || type === 'number' || (type === 'date' && mayBeDates)) return;
      const demand = `${operators[Math.max(place - 1, 0)]} needs a number`;
      this.mismatches.push({ kind: type === 'text' ? 'arithmetic' : 'argument', parts: [[operand, type]], demand });
    });
    return !mayBeDates || types.every((type) => type === 'number') ? 'number' : undefined;
  }

  #case({ subject, branches, otherwise }: Node<'case'>): ValueType | undefined {
    const tests = branches.map(({ when }) => when);
    if (subject) this.#compare([subject, ...tests]);
    else for (const test of tests) this.#need(test, 'condition', 'condition', 'WHEN');
    return this.#alike(
      this.#partsOf([...branches.map(({ result }) => result), otherwise].filter(isDefined)),
      'results',
    );
  }

  #call(node: Node<'call'>): ValueType | undefined {
    const { name } = node;
    const signature = FUNCTIONS.get(name);
    const plain = plainArguments(node);
    let declared: ValueType | undefined;
    for (const { lead, value } of node.arguments) {
      if (!value || plain.has(value)) continue;
      if (lead === 'USING' && name === 'FILTER') this.#need(value, 'condition', 'condition', lead);
      else if (lead === 'AS') declared = this.typeOf(value);
      else this.typeOf(value);
    }
    const { takes = [], least = 0, most = plain.size, gives, from = 0, isAggregate } = signature ?? {};
    if (plain.size < least || plain.size > most) {
      const wanted = plain.size < least ? `at least ${least}` : `at most ${most}`;
      this.mismatches.push({
        kind: 'argument count',
        parts: [[node, undefined]],
        demand: `has ${plain.size} arguments, and ${name} takes ${wanted}`,
      });
    }
    const types = [...plain]
      .slice(0, gives === 'alike' ? from : undefined)
      .map((value, place) =>
        this.#need(value, takes[place] ?? 'any', isAggregate && place === 0 ? 'aggregation' : 'argument', name),
      );
    if (gives === 'alike') return this.#alike(this.#partsOf([...plain].slice(from)), 'results');
    return gives === 'first' ? types[0] : (gives ?? declared);
  }

  #need(node: Expression, wanted: ValueType | 'any', kind: TypeMismatch['kind'], by: string): ValueType | undefined {
    const type = this.typeOf(node);
    if (type !== undefined && wanted !== 'any' && !fits(node, type, wanted))
      this.mismatches.push({ kind, parts: [[node, type]], demand: `${by} needs ${TYPE_NAMES[wanted]}` });
    return type;
  }

  /** The type that these parts share. It is unknown if one of theirs is, as that could be the one that counts. */
  #alike(parts: Part[], kind: 'comparison' | 'results'): ValueType | undefined {
    const known = parts.filter(([, type]) => type !== undefined);
    const expected = known.find(([node]) => node.kind !== 'string') ?? known[0];
    const other = known.find(([node, type]) => type && expected?.[1] && !fits(node, type, expected[1]));
    if (expected && other)
      this.mismatches.push({
        kind,
        parts: [expected, other],
        demand: kind === 'comparison' ? 'they are compared' : 'either can be the result',
      });
    const isOpen = parts.some(([node, type]) => type === undefined && node.kind !== 'constant');
    return other || isOpen ? undefined : expected?.[1];
  }
}

/** Whether a node's type is the wanted one. The BI Server reads a string as a date where it needs one. */
function fits(node: Expression, type: ValueType, wanted: ValueType): boolean {
  return type === wanted || (node.kind === 'string' && wanted === 'date');
}

/** The arguments that a function works on, without a data type, a grouping or a filter. */
function plainArguments(node: Node<'call'>): Set<Expression> {
  const clause = node.arguments.findIndex(({ lead }) => /\b(BY|AT|USING)\b/.test(lead));
  const given = node.arguments.slice(0, clause === -1 ? undefined : clause);
  return new Set(given.flatMap(({ lead, value }) => (lead === 'AS' ? [] : (value ?? []))));
}
