/** Oracle's expression language, by recursive descent. Any word before a bracket is a function. */
import { Cursor, SyntaxFault } from './cursor.ts';
import { decimalComma, type Fault, faultInTokens } from './faults.ts';
import { type Span, tokensOf, unquoted } from './tokens.ts';
import type { Argument, Expression, Node, Reference } from './tree.ts';
import { ARGUMENT_WORDS, INTERVAL_UNITS, isConstant, isReserved, LITERAL_PREFIXES } from './words.ts';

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
    return { fault: decimalComma(text, error.fault) ?? error.fault };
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
  const subject = operation(at, COMPARISONS, value);
  if (at.take('IS')) {
    const isNegated = at.take('NOT') !== undefined;
    at.expect('NULL');
    return { kind: 'test', operator: 'IS NULL', isNegated, operands: [subject], ...at.since(start) };
  }
  const isNegated = at.take('NOT') !== undefined;
  const operator = (['IN', 'BETWEEN', 'LIKE'] as const).find((word) => at.take(word));
  if (!operator) return isNegated ? at.fail('IN, BETWEEN or LIKE') : subject;
  const others = operator === 'IN' && at.symbol() === '(' ? list(at) : [value(at)];
  if (operator === 'BETWEEN') at.expect('AND');
  if (operator === 'BETWEEN' || (operator === 'LIKE' && at.take('ESCAPE'))) others.push(value(at));
  return { kind: 'test', operator, isNegated, operands: [subject, ...others], ...at.since(start) };
}

function list(at: Cursor): Expression[] {
  const opening = at.next();
  const items = [expression(at)];
  while (at.take(',')) items.push(expression(at));
  at.close(opening, ')');
  return items;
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
  if (word === '{') return escaped(at);
  if (word === 'CASE') return choice(at);
  if (word === '(') {
    const [opening, inner] = [at.next(), expression(at)];
    at.close(opening, ')');
    return inner;
  }
  if (at.take('NULL', 'TRUE', 'FALSE')) return { kind: 'constant', word, ...at.since(start) };
  if ((kind !== 'word' && kind !== 'quoted') || isReserved(word)) return at.fail('a value');
  if (word && at.symbol(1) === '(') return word === 'VALUEOF' || word === 'VALUELISTOF' ? variable(at) : call(at);
  if (LITERAL_PREFIXES.has(word) && at.peek(1)?.kind === 'string') return prefixed(at);
  return isConstant(word) ? constant(at) : reference(at);
}

function constant(at: Cursor): Expression {
  const { start, end, text } = at.next();
  return { kind: 'constant', word: text.toUpperCase(), start, end };
}

function prefixed(at: Cursor): Expression {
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

/** ODBC's way to write a date, `{d '2020-01-31'}`, or a call, `{fn NOW()}`. */
function escaped(at: Cursor): Expression {
  const opening = at.next();
  const prefix = ODBC_PREFIXES[at.take('D', 'T', 'TS', 'FN') ?? at.fail('d, t, ts or fn')];
  const inner = expression(at);
  at.close(opening, '}');
  return prefix && inner.kind === 'string' ? { ...inner, prefix, ...at.since(opening.start) } : inner;
}

/** A physical name has nothing, or an empty name, between two dots for a level that it lacks. */
function reference(at: Cursor): Span & Reference {
  const first = at.start;
  const parts: string[] = [];
  do {
    while (parts.length > 0 && at.take('.'));
    const kind = at.peek()?.kind;
    if (kind !== 'word' && kind !== 'quoted') at.fail('a name');
    parts.push(kind === 'word' ? at.next().text.toUpperCase() : unquoted(at.next()));
  } while (at.take('.'));
  const place = parts.length === 1 ? /^%(\d+)$/.exec(parts[0] ?? '')?.[1] : undefined;
  return place
    ? { kind: 'operand', place: Number(place), ...at.since(first) }
    : { kind: 'name', parts: parts.filter(Boolean), ...at.since(first) };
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

function choice(at: Cursor): Expression {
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
  while (at.peek() && at.symbol() !== ')') {
    const words = given.length > 0 && at.take(',') ? [','] : [];
    while (ARGUMENT_WORDS.has(at.symbol())) words.push(at.next().text.toUpperCase());
    const lead = words.join(' ');
    if (!lead && given.length > 0) at.fail('a comma or )');
    const isBare = /(BY|ASC|DESC)$/.test(lead) && [')', ','].includes(at.symbol());
    given.push(isBare ? { lead } : { lead, value: argument(at, name, lead, given.length) });
  }
  at.close(opening, ')');
  return { kind: 'call', name, arguments: given, ...at.since(start) };
}

function argument(at: Cursor, name: string, lead: string, place: number): Expression {
  if (lead === 'AS') return dataType(at);
  const isUnit = name === 'EXTRACT' && place === 0 && at.symbol(1) === 'FROM';
  if (isUnit || (at.symbol() === '*' && [')', 'BY'].includes(at.symbol(1)))) return constant(at);
  // In `POSITION(a IN b)` the word is no test.
  return name === 'POSITION' && place === 0 ? at.nested(() => value(at)) : expression(at);
}

function dataType(at: Cursor): Expression {
  const { start } = at;
  const words: string[] = [];
  while (at.peek()?.kind === 'word') words.push(at.next().text.toUpperCase());
  if (words.length === 0) at.fail('a data type');
  const sizes = at.symbol() === '(' ? list(at).map((size) => (size.kind === 'number' ? size.text : '')) : [];
  return { kind: 'type', name: words.join(' '), sizes, ...at.since(start) };
}
