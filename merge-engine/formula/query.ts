/** Reads a subquery of Logical SQL. */
import type { Cursor } from './cursor.ts';
import { reference, startsDataSet } from './reference.ts';
import { unquoted } from './tokens.ts';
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

/** Skips the alias of a column or a table, if there is one, and returns it. */
export function skipAlias(at: Cursor): string | undefined {
  const isNext = at.take('AS') || (at.isName() && !isReserved(at.symbol()) && !CLAUSE_WORDS.includes(at.symbol()));
  return isNext ? name(at) : undefined;
}

/** Skips a sort direction, if there is one. */
export function skipDirection(at: Cursor): void {
  at.take('DISPLAY', 'SORTKEY');
  at.take('ASC', 'DESC');
  if (at.take('NULLS')) at.expect('FIRST', 'LAST');
}

function name(at: Cursor): string {
  if (!at.isName()) at.fail('a name');
  const token = at.next();
  return token.kind === 'quoted' ? unquoted(token) : token.text;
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
    for (let next = at.take('WITH'); next; next = at.take(',')) this.#namedQuery();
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

  #namedQuery(): void {
    const at = this.#at;
    const alias = name(at);
    at.expect('AS');
    if (at.bracket()?.holds !== 'query') at.fail('a query in brackets');
    this.#clauses.push({ word: 'WITH', items: [subquery(at, this.#read)], alias });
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
    this.#columns();
    if (at.take('FROM')) this.#tables();
    if (at.take('WHERE')) this.#one('WHERE');
    if (this.#takeBy('GROUP')) this.#several('GROUP BY', () => this.#value(undefined, this.#read.expressionOrList));
    if (at.take('HAVING')) this.#one('HAVING');
  }

  #columns(): void {
    const [items, aliases]: [Expression[], (string | undefined)[]] = [[], []];
    do {
      const all = this.#allColumns();
      items.push(all ?? this.#value());
      aliases.push(all ? undefined : skipAlias(this.#at));
    } while (this.#at.take(','));
    this.#clauses.push({ word: 'SELECT', items, ...(aliases.some(Boolean) && { aliases }) });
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
      skipAlias(at);
    } else {
      const isPlain = !holds && (at.symbol(1) !== '(' || startsDataSet(at));
      if (isPlain && isReserved(at.symbol())) at.fail('a table');
      const [table, alias] = [isPlain ? reference(at) : this.#read.expression(at), skipAlias(at)];
      this.#clauses.push({ word: 'FROM', items: [table], ...(alias !== undefined && { alias }) });
    }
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
