/** Reads a subquery of Logical SQL. */
import type { Cursor } from './cursor.ts';
import { reference, startsDataSet } from './reference.ts';
import type { Clause, Expression } from './tree.ts';
import { isReserved, SELECTS, SET_OPERATORS } from './words.ts';

const JOIN_KINDS = ['INNER', 'LEFT', 'RIGHT', 'FULL', 'CROSS'];
const STARTS_JOIN = [...JOIN_KINDS, 'NATURAL', 'JOIN'];
/** The words that continue a query, and so are no alias. Elsewhere they may be names. */
const CLAUSE_WORDS = [...SET_OPERATORS, ...STARTS_JOIN, 'ON', 'WHERE', 'GROUP', 'HAVING', 'OFFSET', 'FETCH'];
/** The symbols with which no item of a clause begins. */
const ENDS_ITEMS = [')', ',', 'FROM', 'WHERE', 'HAVING', 'UNION', 'INTERSECT'];

/** The readers of the expressions in a query. They are passed in, as expressions hold queries in turn. */
interface Readers {
  expression(at: Cursor): Expression;
  /** Reads an expression, or a list of them in brackets. */
  expressionOrList(at: Cursor): Expression;
}

/** Reads a query with its brackets. */
export function subquery(at: Cursor, read: Readers): Expression {
  return at.nested(() => new QueryReader(at, read).query());
}

/** Skips the alias of a column or a table, if there is one. */
export function skipAlias(at: Cursor): void {
  if (at.take('AS')) skipName(at);
  else if (at.isName() && !isReserved(at.symbol()) && !CLAUSE_WORDS.includes(at.symbol())) at.next();
}

/** Skips a sort direction, if there is one. */
export function skipDirection(at: Cursor): void {
  at.take('DISPLAY', 'SORTKEY');
  at.take('ASC', 'DESC');
  if (at.take('NULLS')) at.expect('FIRST', 'LAST');
}

function skipName(at: Cursor): void {
  if (!at.isName()) at.fail('a name');
  at.next();
}

class QueryReader {
  readonly #at: Cursor;
  readonly #read: Readers;
  readonly #clauses: Clause[] = [];

  constructor(at: Cursor, read: Readers) {
    this.#at = at;
    this.#read = read;
  }

  query(): Expression {
    const at = this.#at;
    const opening = at.next();
    if (at.take('WITH')) this.#several('WITH', () => this.#namedQuery());
    this.#select();
    while (at.take(...SET_OPERATORS)) {
      at.take('ALL', 'DISTINCT');
      this.#select();
    }
    if (this.#takeBy('ORDER')) this.#several('ORDER BY', () => this.#value(skipDirection));
    if (at.take('OFFSET')) {
      this.#one('OFFSET');
      at.take('ROW', 'ROWS');
    }
    if (at.take('FETCH')) this.#fetch();
    at.close(opening, ')');
    return { kind: 'query', clauses: this.#clauses, ...at.since(opening.start) };
  }

  #namedQuery(): Expression {
    skipName(this.#at);
    this.#at.expect('AS');
    return this.#at.bracket()?.holds === 'query'
      ? subquery(this.#at, this.#read)
      : this.#at.fail('a query in brackets');
  }

  #select(): void {
    const at = this.#at;
    if (at.bracket()?.holds === 'query') {
      this.#clauses.push({ word: 'query', items: [subquery(at, this.#read)] });
      return;
    }
    this.#expectItem('SELECT');
    if (!at.take(...SELECTS)) at.fail('SELECT');
    at.take('ALL', 'DISTINCT');
    this.#several('SELECT', () => this.#allColumns() ?? this.#value(skipAlias));
    if (at.take('FROM')) this.#tables();
    if (at.take('WHERE')) this.#one('WHERE');
    if (this.#takeBy('GROUP')) this.#several('GROUP BY', () => this.#value(undefined, this.#read.expressionOrList));
    if (at.take('HAVING')) this.#one('HAVING');
  }

  /** Reads `*`, or a table's name with `.*`, if that comes next. */
  #allColumns(): Expression | undefined {
    const at = this.#at;
    const { start } = at;
    let ahead = 0;
    while (at.isName(ahead) && at.symbol(ahead + 1) === '.') ahead += 2;
    if (at.symbol(ahead) !== '*') return undefined;
    for (; ahead >= 0; ahead--) at.next();
    return { kind: 'constant', word: '*', ...at.since(start) };
  }

  #tables(): void {
    do {
      this.#table();
      while (STARTS_JOIN.includes(this.#at.symbol())) this.#join();
    } while (this.#at.take(','));
  }

  #table(): void {
    const at = this.#at;
    this.#expectItem('a table');
    const holds = at.bracket()?.holds;
    if (holds && holds !== 'query') {
      const opening = at.next();
      at.nested(() => this.#tables());
      at.close(opening, ')');
    } else {
      const isPlain = !holds && (at.symbol(1) !== '(' || startsDataSet(at));
      if (isPlain && isReserved(at.symbol())) at.fail('a table');
      this.#clauses.push({ word: 'FROM', items: [isPlain ? reference(at) : this.#read.expression(at)] });
    }
    skipAlias(at);
  }

  #join(): void {
    const at = this.#at;
    at.take('NATURAL');
    if (at.take(...JOIN_KINDS)) at.take('OUTER');
    at.expect('JOIN');
    this.#table();
    if (at.take('ON')) this.#one('ON');
    else if (at.take('USING')) this.#clauses.push({ word: 'USING', items: [this.#read.expressionOrList(at)] });
  }

  #fetch(): void {
    const at = this.#at;
    at.expect('FIRST', 'NEXT');
    if (!['ROW', 'ROWS'].includes(at.symbol())) this.#one('FETCH');
    at.take('PERCENT');
    at.expect('ROW', 'ROWS');
    if (at.take('WITH')) at.expect('TIES');
    else at.expect('ONLY');
  }

  #takeBy(word: string): boolean {
    if (!this.#at.take(word)) return false;
    this.#at.expect('BY');
    return true;
  }

  #one(word: Clause['word']): void {
    this.#clauses.push({ word, items: [this.#value()] });
  }

  #several(word: Clause['word'], item: () => Expression): void {
    const items = [item()];
    while (this.#at.take(',')) items.push(item());
    this.#clauses.push({ word, items });
  }

  #value(skipRest?: (at: Cursor) => void, read = this.#read.expression): Expression {
    this.#expectItem('a value');
    const value = read(this.#at);
    skipRest?.(this.#at);
    return value;
  }

  #expectItem(wanted: string): void {
    if (ENDS_ITEMS.includes(this.#at.symbol())) this.#at.fail(wanted, true);
  }
}
