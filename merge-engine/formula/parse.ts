/** A recursive descent parser of Oracle's expression language. Any word before a bracket is a function. */
import { Cursor, SyntaxFault } from './cursor.ts';
import { decimalCommaFault, type Fault, faultInTokens } from './faults.ts';
import { FUNCTIONS } from './functions.ts';
import { skipAlias, skipDirection, subquery } from './query.ts';
import { reference, startsDataSet } from './reference.ts';
import { tokensOf, unquoted } from './tokens.ts';
import type { Argument, Expression, Node } from './tree.ts';
import { ARGUMENT_WORDS, INTERVAL_UNITS, isConstant, isReserved, LITERAL_PREFIXES, QUANTIFIERS } from './words.ts';

export type Parsed = { tree: Expression; fault?: undefined } | { tree?: undefined; fault: Fault };

export const COMPARISONS = ['=', '<>', '!=', '^=', '<', '<=', '>', '>='];
const ODBC_PREFIXES: Record<string, string> = { D: 'DATE', T: 'TIME', TS: 'TIMESTAMP' };

export function parse(text: string): Parsed {
  const tokens = tokensOf(text);
  const fault = faultInTokens(tokens);
  if (fault) return { fault };
  const at = new Cursor(tokens, text.length);
  try {
    const tree = expression(at);
    if (at.peek()) at.fail('an operator');
    return { tree };
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    return { fault: decimalCommaFault(text, error.fault) ?? error.fault };
  }
}

function expression(at: Cursor): Expression {
  return at.nested(() => operation(at, ['OR'], () => operation(at, ['AND'], negation)));
}

function operation(at: Cursor, symbols: string[], operand: (at: Cursor) => Expression): Expression {
  const { start } = at;
  const first = operand(at);
  const [operators, operands]: [string[], Expression[]] = [[], [first]];
  for (let operator = at.take(...symbols); operator; operator = at.take(...symbols)) {
    operators.push(operator);
    operands.push(operand(at));
  }
  return operators.length > 0 ? { kind: 'operation', operators, operands, ...at.since(start) } : first;
}

function negation(at: Cursor): Expression {
  const { start } = at;
  if (!at.take('NOT')) return condition(at);
  return { kind: 'unary', operator: 'NOT', operand: at.nested(() => negation(at)), ...at.since(start) };
}

function condition(at: Cursor): Expression {
  const { start } = at;
  if (startsRowTest(at)) return rowTest(at);
  const subject = operation(at, COMPARISONS, (at) => quantified(at, expression) ?? value(at));
  if (at.take('IS')) {
    const isNegated = at.take('NOT') !== undefined;
    at.expect('NULL');
    return { kind: 'test', operator: 'IS NULL', isNegated, operands: [subject], ...at.since(start) };
  }
  const isNegated = at.take('NOT') !== undefined;
  const operator = (['IN', 'BETWEEN', 'LIKE'] as const).find((word) => at.take(word));
  if (!operator) return isNegated ? at.fail('IN, BETWEEN or LIKE') : subject;
  const others = operator === 'IN' && at.bracket() ? candidates(at, expression) : [value(at)];
  if (operator === 'BETWEEN') at.expect('AND');
  if (operator === 'BETWEEN' || (operator === 'LIKE' && at.take('ESCAPE'))) others.push(value(at));
  return { kind: 'test', operator, isNegated, operands: [subject, ...others], ...at.since(start) };
}

/** Whether a list comes next that is compared with another, as in `(a, b) IN ((1, 2), (3, 4))`. */
function startsRowTest(at: Cursor): boolean {
  const { holds, length = 0 } = at.bracket() ?? {};
  if (holds !== 'list' || length < 2) return false;
  const [next, further] = [at.symbol(length + 1), at.symbol(length + 2)];
  if (COMPARISONS.includes(next)) return further === '(' || QUANTIFIERS.includes(further);
  return (next === 'NOT' ? further : next) === 'IN';
}

function rowTest(at: Cursor): Expression {
  const { start } = at;
  const subject: Expression = { kind: 'list', items: list(at, expression), ...at.since(start) };
  const other = (at: Cursor) => row(at, subject.items.length);
  const operator = at.take(...COMPARISONS);
  if (operator) {
    const operands = [subject, quantified(at, other) ?? other(at)];
    return { kind: 'operation', operators: [operator], operands, ...at.since(start) };
  }
  const isNegated = at.take('NOT') !== undefined;
  at.expect('IN');
  const others = at.bracket() ? candidates(at, other) : [other(at)];
  return { kind: 'test', operator: 'IN', isNegated, operands: [subject, ...others], ...at.since(start) };
}

/** Reads what a row is compared with: a list of as many values, or a query or a variable that gives them. */
function row(at: Cursor, width: number): Expression {
  const { start } = at;
  if (at.bracket()?.holds === 'query' || at.symbol().startsWith('VALUE')) return primary(at);
  if (!at.bracket()) at.fail(`a list of ${width} values`);
  const items = list(at, expression);
  if (items.length === width) return { kind: 'list', items, ...at.since(start) };
  const message = `this list has ${items.length === 1 ? 'one value' : `${items.length} values`}, and is compared with one of ${width}`;
  throw new SyntaxFault({ start, end: start + 1, message, isCertain: false });
}

/** Reads `ALL`, `ANY` or `SOME` with its values, if that follows a comparison here. */
function quantified(at: Cursor, item: (at: Cursor) => Expression): Expression | undefined {
  const { start } = at;
  const quantifier = COMPARISONS.includes(at.symbol(-1)) && at.bracket(1) && at.take(...QUANTIFIERS);
  return quantifier ? { kind: 'quantified', quantifier, items: candidates(at, item), ...at.since(start) } : undefined;
}

/** Reads the brackets after `IN` or a quantifier: a query or a list. */
function candidates(at: Cursor, item: (at: Cursor) => Expression): Expression[] {
  return at.bracket()?.holds === 'query' ? [query(at)] : list(at, item);
}

function query(at: Cursor): Expression {
  return subquery(at, { expression, expressionOrList });
}

function list(at: Cursor, item: (at: Cursor) => Expression): Expression[] {
  const opening = at.next();
  const items = [item(at)];
  while (at.take(',')) items.push(at.symbol() === ',' ? at.fail('a value', true) : item(at));
  at.close(opening, ')');
  return items;
}

/** Reads an expression or a list of columns. Each column may have a direction, and then what `skipRest` skips. */
function expressionOrList(at: Cursor, skipRest?: (at: Cursor) => void): Expression {
  const { start } = at;
  const { holds, length = 0 } = at.bracket() ?? {};
  const standsAlone = holds === 'value' && [',', ')', 'BY'].includes(at.symbol(length + 1));
  if (holds === 'list' ? startsRowTest(at) : !standsAlone) return expression(at);
  if (length === 1) return { kind: 'list', items: [], start: at.next().start, end: at.next().end };
  const items = list(at, () => {
    const item = expression(at);
    skipDirection(at);
    skipRest?.(at);
    return item;
  });
  const [only, second] = items;
  return only && !second ? only : { kind: 'list', items, ...at.since(start) };
}

function value(at: Cursor): Expression {
  return operation(at, ['||'], () => operation(at, ['+', '-'], () => operation(at, ['*', '/'], signed)));
}

function signed(at: Cursor): Expression {
  const { start } = at;
  const operator = at.take('-', '+');
  return operator ? { kind: 'unary', operator, operand: at.nested(() => signed(at)), ...at.since(start) } : primary(at);
}

function primary(at: Cursor): Expression {
  const { start } = at;
  const [kind, word] = [at.peek()?.kind, at.symbol()];
  if (kind === 'number') return { kind, text: at.next().text.toUpperCase(), ...at.since(start) };
  if (kind === 'string') return { kind, value: unquoted(at.next()), ...at.since(start) };
  if (word === '{') return odbcEscape(at);
  if (word === 'CASE') return caseExpression(at);
  if (at.bracket()?.holds === 'query') return query(at);
  if (at.bracket(1)?.holds === 'query' && at.take('EXISTS'))
    return { kind: 'unary', operator: word, operand: query(at), ...at.since(start) };
  if (word === '(') {
    const [opening, inner] = [at.next(), expression(at)];
    at.close(opening, ')');
    return inner;
  }
  if (at.take('NULL', 'TRUE', 'FALSE')) return { kind: 'constant', word, ...at.since(start) };
  if (!at.isName() || isReserved(word)) return at.fail('a value');
  if (startsDataSet(at)) return reference(at);
  if (word && at.symbol(1) === '(') return word === 'VALUEOF' || word === 'VALUELISTOF' ? variable(at) : call(at);
  if (LITERAL_PREFIXES.has(word) && at.peek(1)?.kind === 'string') return prefixedLiteral(at);
  return isConstant(word) ? constant(at) : reference(at);
}

function constant(at: Cursor): Expression {
  const { start, end, text } = at.next();
  return { kind: 'constant', word: text.toUpperCase(), start, end };
}

function prefixedLiteral(at: Cursor): Expression {
  const { start, text } = at.next();
  const [prefix, content] = [text.toUpperCase(), unquoted(at.next())];
  const units: string[] = [];
  while (prefix === 'INTERVAL' && INTERVAL_UNITS.has(at.symbol())) units.push(at.next().text.toUpperCase());
  return {
    kind: 'string',
    value: content,
    prefix,
    ...(units.length > 0 && { unit: units.join(' ') }),
    ...at.since(start),
  };
}

/** Reads an ODBC escape: a date, `{d '2020-01-31'}`, or a call, `{fn NOW()}`. */
function odbcEscape(at: Cursor): Expression {
  const opening = at.next();
  const prefix = ODBC_PREFIXES[at.take('D', 'T', 'TS', 'FN') ?? at.fail('d, t, ts or fn')];
  const inner = expression(at);
  at.close(opening, '}');
  return prefix && inner.kind === 'string' ? { ...inner, prefix, ...at.since(opening.start) } : inner;
}

function variable(at: Cursor): Expression {
  const [{ start, text }, opening] = [at.next(), at.next()];
  const first = at.peek()?.text ?? '';
  const apart = at.peek(1)?.text === '.' ? /^"?(NQ_SESSION|NQ_GLOBAL)"?$/i.exec(first)?.[1] : undefined;
  // Within the name's quotes it stays part of the name, which is then no operand but a mention.
  const scope = apart ?? /^"(NQ_SESSION)\./i.exec(first)?.[1];
  if (apart) {
    at.next();
    at.expect('.');
  }
  const name = reference(at);
  at.close(opening, ')');
  return {
    kind: 'variable',
    isList: text.toUpperCase() === 'VALUELISTOF',
    ...(scope && { scope: scope.toUpperCase() }),
    name,
    ...at.since(start),
  };
}

function caseExpression(at: Cursor): Expression {
  const opening = at.next();
  const subject = at.symbol() === 'WHEN' ? undefined : expression(at);
  const branches: Node<'case'>['branches'] = [];
  do {
    at.expect('WHEN');
    const when = expression(at);
    at.expect('THEN');
    branches.push({ when, result: expression(at) });
  } while (at.symbol() === 'WHEN');
  const otherwise = at.take('ELSE') ? expression(at) : undefined;
  at.close(opening, 'END');
  return {
    kind: 'case',
    ...(subject && { subject }),
    branches,
    ...(otherwise && { otherwise }),
    ...at.since(opening.start),
  };
}

function call(at: Cursor): Expression {
  const [{ start, text }, opening] = [at.next(), at.next()];
  const name = text.toUpperCase();
  const given: Argument[] = [];
  // Any function that is not known may take lists, and any that is known takes them as a grouping.
  let takesLists = !FUNCTIONS.has(name);
  while (at.peek() && at.symbol() !== ')') {
    if (name === 'BIN' && given.length > 0 && ['WHERE', 'INTO'].includes(at.symbol())) {
      given.push(...binClauses(at));
      break;
    }
    const words = given.length > 0 && at.take(',') ? [','] : [];
    while (ARGUMENT_WORDS.has(at.symbol())) words.push(at.next().text.toUpperCase());
    const lead = words.join(' ');
    if (!lead && given.length > 0) at.fail('a comma or )');
    takesLists ||= /\b(BY|AT)$/.test(lead);
    const isBare = /(BY|ASC|DESC)$/.test(lead) && [')', ','].includes(at.symbol());
    given.push(isBare ? { lead } : { lead, value: argument(at, name, lead, given.length, takesLists) });
  }
  at.close(opening, ')');
  return { kind: 'call', name, arguments: given, ...at.since(start) };
}

function argument(at: Cursor, name: string, lead: string, place: number, takesLists: boolean): Expression {
  if (lead === 'AS') return dataType(at);
  const isUnit = name === 'EXTRACT' && place === 0 && at.symbol(1) === 'FROM';
  if (isUnit || (at.symbol() === '*' && [')', 'BY'].includes(at.symbol(1)))) return constant(at);
  // In `POSITION(a IN b)` the word is no test.
  if (name === 'POSITION' && place === 0) return at.nested(() => value(at));
  if (name !== 'FORECAST') return takesLists ? expressionOrList(at) : expression(at);
  // Oracle's examples give a forecast's measure and its series aliases.
  const aliased = expressionOrList(at, skipAlias);
  skipAlias(at);
  return aliased;
}

/** Reads the end of a call of `BIN`: `[WHERE c] INTO n BINS [BETWEEN a AND b] [RETURNING what]`. */
function binClauses(at: Cursor): Argument[] {
  const given: Argument[] = at.take('WHERE') ? [{ lead: 'WHERE', value: expression(at) }] : [];
  const bound = (lead: string) => {
    at.expect(lead);
    given.push({ lead, value: at.nested(() => value(at)) });
  };
  bound('INTO');
  at.expect('BINS');
  if (at.symbol() === 'BETWEEN') for (const lead of ['BETWEEN', 'AND']) bound(lead);
  if (at.take('RETURNING'))
    given.push({ lead: 'RETURNING', value: at.isName() ? constant(at) : at.fail('NUMBER, RANGE_LOW or RANGE_HIGH') });
  return given;
}

function dataType(at: Cursor): Expression {
  const { start } = at;
  const words: string[] = [];
  while (at.peek()?.kind === 'word') words.push(at.next().text.toUpperCase());
  if (words.length === 0) at.fail('a data type');
  const sizes =
    at.symbol() === '(' ? list(at, expression).map((size) => (size.kind === 'number' ? size.text : '')) : [];
  return { kind: 'type', name: words.join(' '), sizes, ...at.since(start) };
}
