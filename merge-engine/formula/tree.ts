/** A formula as a tree. Brackets, comments, spacing and the letter case of words leave no trace in it. */
import { isDefined } from '../collections.ts';
import type { Span } from './tokens.ts';

export type Expression = Span &
  (
    | { kind: 'number'; text: string }
    /** `prefix` makes it a date or the like. An interval has its `unit`. */
    | { kind: 'string'; value: string; prefix?: string; unit?: string }
    /** `NULL`, `TRUE`, `CURRENT_DATE`, a unit of time, or the `*` of a count. */
    | { kind: 'constant'; word: string }
    /** The data type after `AS`. */
    | { kind: 'type'; name: string; sizes: string[] }
    | Reference
    | { kind: 'variable'; isList: boolean; scope?: string; name: Span & Reference }
    | { kind: 'unary'; operator: string; operand: Expression }
    /** Operators of one precedence, each between two operands. A long sum is so no deep tree. */
    | { kind: 'operation'; operators: string[]; operands: Expression[] }
    /** The first operand is the one that is tested. */
    | { kind: 'test'; operator: 'IN' | 'BETWEEN' | 'LIKE' | 'IS NULL'; isNegated: boolean; operands: Expression[] }
    | {
        kind: 'case';
        subject?: Expression;
        branches: { when: Expression; result: Expression }[];
        otherwise?: Expression;
      }
    | { kind: 'call'; name: string; arguments: Argument[] }
  );

/** A stored formula has `"%1"` for its first operand, where a readable one has a name. */
export type Reference = { kind: 'operand'; place: number } | { kind: 'name'; parts: string[] };

export interface Argument {
  /** What stands before it: nothing, a comma, or words such as `BY`. */
  lead: string;
  /** Some words need nothing after them, as in `SUM(x BY)`. */
  value?: Expression;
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
