/** Whether one row filter is at least as strict as another. Only what can be proved counts. */
import { parse } from '../formula/parse.ts';
import { type Span, type Token, tokensOf } from '../formula/tokens.ts';
import { type Expression, nodesOutsideQueries } from '../formula/tree.ts';
import { formulaText, operandsOf } from '../model/fact.ts';
import type { XmlElement } from '../xml/element.ts';
import type { Grant } from './grants.ts';

/** A condition, as far as it can be reasoned about. Its strings are keys that are equal only if they mean the same. */
type Condition =
  | { kind: 'AND' | 'OR'; parts: Condition[] }
  | { kind: 'comparison'; subject: string; operator: string; value: string; magnitude: Magnitude | undefined }
  | { kind: 'other'; key: string };

/** A literal's position among those of its kind. Text has none, since each database sorts it its own way. */
interface Magnitude {
  of: 'number' | 'date';
  amount: number;
}

type KeyOf = (span: Span) => string;

const MIRRORED: Record<string, string> = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The functions that read one row only. With others, such as a rank, a further condition may let other rows pass. */
const PER_ROW = new Set(
  `ABS CEILING EXP EXTRACTBIT FLOOR LOG LOG10 MOD POWER ROUND SIGN SQRT TRUNCATE
  ASCII CHAR CHAR_LENGTH CHARACTER_LENGTH CONCAT INSERT LEFT LENGTH LOCATE LOWER POSITION REPEAT REPLACE RIGHT SPACE
  SUBSTRING TRIM UPPER
  CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP DAY DAY_OF_QUARTER DAYNAME DAYOFMONTH DAYOFWEEK DAYOFYEAR EXTRACT HOUR
  MINUTE MONTH MONTH_OF_QUARTER MONTHNAME NOW QUARTER_OF_YEAR SECOND TIMESTAMPADD TIMESTAMPDIFF TO_DATETIME
  WEEK_OF_QUARTER WEEK_OF_YEAR YEAR
  CAST CHOOSE DATABASE DESCRIPTOR_IDOF EVALUATE EVALUATE_PREDICATE IDOF IFNULL INDEXCOL LOOKUP USER
  ISANCESTOR ISCHILD ISDESCENDANT ISLEAF ISPARENT ISROOT ISSIBLING`.split(/\s+/),
);

/** Whether every row that passes the first filter passes the second. */
export function isAsStrict({ filter: one }: Grant, { filter: other }: Grant): boolean {
  if (one?.formula === other?.formula) return true;
  const [narrow, wide] = [one, other].map((filter) => filter && readFilter(filter.elements));
  if (!narrow || !wide || !implies(narrow.condition, wide.condition)) return false;
  return wide.isPerRow || implies(wide.condition, narrow.condition);
}

function readFilter([formula, ...more]: XmlElement[]): { condition: Condition; isPerRow: boolean } | undefined {
  if (!formula || more.length > 0) return undefined;
  const text = formulaText(formula);
  const { tree } = parse(text);
  if (!tree) return undefined;
  return {
    condition: conditionOf(tree, keysIn(text, operandsOf(formula))),
    isPerRow: nodesOutsideQueries(tree).every((node) => node.kind !== 'call' || PER_ROW.has(node.name)),
  };
}

/** Makes keys for parts of a formula. They use tokens, since the tree omits words such as a subquery's `UNION`. */
function keysIn(text: string, operands: string[]): KeyOf {
  const normalized = ({ kind, text }: Token) => {
    if (kind === 'quoted') return text.replace(/%(\d+)/g, (own, place) => `%${operands[Number(place) - 1] ?? own}`);
    return kind === 'word' ? text.toUpperCase() : text;
  };
  return ({ start, end }) =>
    JSON.stringify(
      tokensOf(text.slice(start, end)).flatMap((token) => (token.kind === 'comment' ? [] : normalized(token))),
    );
}

function conditionOf(node: Expression, keyOf: KeyOf): Condition {
  const compared = (subject: Expression, operator: string, value: Expression): Condition => ({
    kind: 'comparison',
    subject: keyOf(subject),
    operator,
    value: keyOf(value),
    magnitude: magnitudeOf(value),
  });
  if (node.kind === 'operation') {
    const [[written = ''], [left, right]] = [node.operators, node.operands];
    if (written === 'AND' || written === 'OR')
      return { kind: written, parts: node.operands.map((part) => conditionOf(part, keyOf)) };
    const operator = written === '!=' || written === '^=' ? '<>' : written;
    const mirrored = MIRRORED[operator];
    if (left && right && mirrored && node.operators.length === 1) {
      if (isOneValue(right) && !isLiteral(left)) return compared(left, operator, right);
      if (isLiteral(left) && right.kind === 'operand') return compared(right, mirrored, left);
    }
  }
  if (node.kind === 'test') {
    const [subject, ...values] = node.operands;
    if (subject && values.every(isOneValue) && node.operator === 'IN') {
      const parts = values.map((value) => compared(subject, node.isNegated ? '<>' : '=', value));
      return { kind: node.isNegated ? 'AND' : 'OR', parts };
    }
    if (subject && values.every(isOneValue) && node.operator === 'BETWEEN' && !node.isNegated)
      return { kind: 'AND', parts: values.map((value, place) => compared(subject, place === 0 ? '>=' : '<=', value)) };
  }
  return { kind: 'other', key: keyOf(node) };
}

function isLiteral(node: Expression): boolean {
  return node.kind === 'string' || node.kind === 'number' || magnitudeOf(node) !== undefined;
}

/** Whether a node is one value, not a subquery or list: if those are empty, `NOT IN` passes all rows and `<>` none. */
function isOneValue(node: Expression): boolean {
  if (node.kind === 'variable') return !node.isList;
  return isLiteral(node) || ['operand', 'name', 'constant', 'call', 'operation', 'case'].includes(node.kind);
}

function magnitudeOf(node: Expression): Magnitude | undefined {
  // Longer numbers that differ can be one and the same as floating point.
  if (node.kind === 'number' && node.text.length <= 15) return { of: 'number', amount: Number(node.text) };
  if (node.kind === 'string' && node.prefix === 'DATE' && /^\d{4}-\d\d-\d\d$/.test(node.value))
    return { of: 'date', amount: Number(node.value.replaceAll('-', '')) };
  const negated = node.kind === 'unary' && node.operator === '-' ? magnitudeOf(node.operand) : undefined;
  return negated?.of === 'number' ? { of: 'number', amount: -negated.amount } : undefined;
}

function implies(one: Condition, other: Condition): boolean {
  if (other.kind === 'AND') return other.parts.every((part) => implies(one, part));
  if (one.kind === 'OR') return one.parts.every((part) => implies(part, other));
  if (one.kind === 'AND' && one.parts.some((part) => implies(part, other))) return true;
  if (other.kind === 'OR') return other.parts.some((part) => implies(one, part));
  if (one.kind === 'other' && other.kind === 'other') return one.key === other.key;
  if (one.kind !== 'comparison' || other.kind !== 'comparison' || one.subject !== other.subject) return false;
  if (one.operator === other.operator && one.value === other.value) return true;
  const direction = other.operator.charAt(0);
  if (!/^[<>]=?$/.test(other.operator) || !['=', direction, `${direction}=`].includes(one.operator)) return false;
  if (one.value === other.value) return other.operator.endsWith('=');
  if (!one.magnitude || one.magnitude.of !== other.magnitude?.of) return false;
  return direction === '<'
    ? one.magnitude.amount < other.magnitude.amount
    : one.magnitude.amount > other.magnitude.amount;
}
