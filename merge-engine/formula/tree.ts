/** A formula's syntax tree. It omits brackets around one value, comments, spacing and the case of words. */
import { isDefined } from '../collections.ts';
import type { Span } from './tokens.ts';

export type Expression = Span &
  (
    | { kind: 'number'; text: string }
    /** A string literal. A `prefix` makes it a date or the like, and an interval has a `unit`. */
    | { kind: 'string'; value: string; prefix?: string; unit?: string }
    /** `NULL`, `TRUE`, `CURRENT_DATE`, a unit of time, or the `*` of a count. */
    | { kind: 'constant'; word: string }
    /** The data type after `AS`. */
    | { kind: 'type'; name: string; sizes: string[] }
    | Reference
    | { kind: 'variable'; isList: boolean; scope?: string; name: Span & Reference }
    /** A sign, `NOT` or `EXISTS`. */
    | { kind: 'unary'; operator: string; operand: Expression }
    /** Operators of one precedence, each between two operands. This keeps a long sum from being a deep tree. */
    | { kind: 'operation'; operators: string[]; operands: Expression[] }
    /** A test of the first operand against the others. */
    | { kind: 'test'; operator: 'IN' | 'BETWEEN' | 'LIKE' | 'IS NULL'; isNegated: boolean; operands: Expression[] }
    | {
        kind: 'case';
        subject?: Expression;
        branches: { when: Expression; result: Expression }[];
        otherwise?: Expression;
      }
    | { kind: 'call'; name: string; arguments: Argument[] }
    /** Values in brackets, of which there are none or several: a row, or a function's argument. */
    | { kind: 'list'; items: Expression[] }
    /** The right side of a comparison with `ALL`, `ANY` or `SOME`. */
    | { kind: 'quantified'; quantifier: string; items: Expression[] }
    | { kind: 'query'; clauses: Clause[] }
  );

/** A reference to an object: a placeholder such as `"%1"` in a stored formula, or a name in a readable one. */
export type Reference = { kind: 'operand'; place: number } | { kind: 'name'; parts: string[] };

export interface Argument {
  /** What stands before the argument: nothing, a comma, or words such as `BY`. */
  lead: string;
  /** The argument itself. Some words need none after them, as in `SUM(x BY)`. */
  value?: Expression;
}

/** A part of a query. Each table has its own `FROM` or `WITH`, and `query` is one side of a set operation, in brackets. */
export interface Clause {
  word:
    | 'WITH'
    | 'SELECT'
    | 'FROM'
    | 'ON'
    | 'USING'
    | 'WHERE'
    | 'GROUP BY'
    | 'HAVING'
    | 'ORDER BY'
    | 'OFFSET'
    | 'FETCH'
    | 'query';
  items: Expression[];
  /** The name that a `FROM` gives its table, or a `WITH` its query. */
  alias?: string;
  /** The alias of each item of a `SELECT`, if any of them has one. */
  aliases?: (string | undefined)[];
}

export type Node<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

function partsOf(node: Expression): Expression[] {
  switch (node.kind) {
    case 'variable':
      return [node.name];
    case 'unary':
      return [node.operand];
    case 'operation':
    case 'test':
      return node.operands;
    case 'case':
      return [node.subject, ...node.branches.flatMap(({ when, result }) => [when, result]), node.otherwise].filter(
        isDefined,
      );
    case 'call':
      return node.arguments.map(({ value }) => value).filter(isDefined);
    case 'list':
    case 'quantified':
      return node.items;
    case 'query':
      return node.clauses.flatMap(({ items }) => items);
    default:
      return [];
  }
}

/** A node and all below it, in the order of the text. */
export function nodesOf(node: Expression, found: Expression[] = []): Expression[] {
  found.push(node);
  for (const part of partsOf(node)) nodesOf(part, found);
  return found;
}

/** A node and all below it, except what is inside a subquery, which has tables of its own. */
export function nodesOutsideQueries(node: Expression, found: Expression[] = []): Expression[] {
  found.push(node);
  if (node.kind !== 'query') for (const part of partsOf(node)) nodesOutsideQueries(part, found);
  return found;
}

/** The ids of the operands among these nodes. `operands` are those of their formula. */
export function operandsAmong(nodes: Expression[], operands: readonly string[]): string[] {
  return nodes.flatMap((node) => (node.kind === 'operand' ? (operands[node.place - 1] ?? []) : []));
}

/** The nodes that stand as tables in the queries among these. */
export function tablesAmong(nodes: Expression[]): Set<Expression> {
  const clauses = nodes.flatMap((node) => (node.kind === 'query' ? node.clauses : []));
  return new Set(clauses.flatMap(({ word, items }) => (word === 'FROM' ? items : [])));
}

/** The nodes that stand where only a level or a dimension can, in the calls among these. */
export function levelsAmong(nodes: Expression[]): Set<Expression | undefined> {
  const places = nodes.flatMap((node) => (node.kind === 'call' ? levelsIn(node) : []));
  return new Set(places.flatMap((node) => (node?.kind === 'list' ? node.items : node)));
}

function levelsIn({ name, arguments: given }: Node<'call'>): (Expression | undefined)[] {
  const values = given.map(({ value }) => value);
  if (name === 'GROUPBYLEVEL') return values;
  if (name === 'TODATE' || (name === 'AGO' && values.length > 2)) return [values[1]];
  if (name === 'PERIODROLLING') return [values[3]];
  const at = given.findIndex(({ lead }) => lead === 'AT');
  return at === -1 ? [] : values.slice(at);
}
