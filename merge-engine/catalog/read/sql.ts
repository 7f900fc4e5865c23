/** Finds the names in an item's Logical SQL: a formula, a whole statement, or what follows a `FROM`. */
import { parse } from '../../formula/parse.ts';
import type { Span } from '../../formula/tokens.ts';
import { type Clause, type Expression, levelsAmong, nodesOutsideQueries } from '../../formula/tree.ts';
import { SELECTS } from '../../formula/words.ts';
import { type Certainty, leastCertain, type WrittenName } from '../name.ts';
import { type DottedName, dottedNamesIn } from './dotted-names.ts';
import { namesInProse } from './prose.ts';
import { entryCalled, type FromEntry, isDataSet, type Reading, readingsOf, type Scope } from './scope.ts';
import { type Source, sliceOf, written } from './source.ts';
import { SqlText } from './sql-text.ts';
import { isBuilt, mentionedIn, type PresentationVariable, sessionVariable, withDefaults } from './variables.ts';

/** The words after which a table stands, in a statement that cannot be parsed. */
const BEFORE_TABLE = ['FROM', 'JOIN', 'UPDATE', 'INTO'];
/** The clauses that may name a column by its alias. */
const AFTER_SELECT = ['GROUP BY', 'HAVING', 'ORDER BY'];
/** How deep the defaults of presentation variables are read. */
const MOST_DEFAULTS = 8;

export function namesInSql(source: Source, scope: Scope, atMost: Certainty = 'certain'): WrittenName[] {
  return new SqlReader(source, atMost).read(scope);
}

/** The names in a criteria's own `FROM` clause, and the scope that it gives the criteria's columns. */
export function readFromClause(source: Source, outer: Scope): { names: WrittenName[]; scope: Scope } {
  const lead = 'SELECT 1 FROM ';
  const reader = new SqlReader({ ...source, text: lead + source.text, offset: source.offset - lead.length }, 'certain');
  return { names: reader.read(outer), scope: reader.outermost ?? outer };
}

class SqlReader {
  /** The scope of the outermost query, once it is read. */
  outermost: Scope | undefined;
  readonly #sql: SqlText;
  readonly #atMost: Certainty;
  readonly #depth: number;
  /** What may be the name of a column or a table, by its start. */
  readonly #dotted: Map<number, DottedName>;
  /** The names that presentation variables help to build. */
  readonly #built: Span[] = [];
  /** The starts of the names that give a subquery's column its name. */
  readonly #namingColumns = new Set<number>();
  readonly #names: WrittenName[] = [];

  constructor(source: Source, atMost: Certainty, depth = 0) {
    this.#sql = new SqlText(source);
    this.#atMost = atMost;
    this.#depth = depth;
    this.#dotted = new Map(dottedNamesIn(this.#sql.tokens).map((name) => [name.start, name]));
  }

  read(scope: Scope): WrittenName[] {
    const { code, variables, tokens } = this.#sql;
    this.#repositoryVariables();
    const { tree } = parse(code);
    if (tree?.kind === 'query') this.outermost = this.#query(tree.clauses, scope, false);
    else if (tree) this.#expression(tree, scope);
    else this.#unparsed(scope);
    const inner = this.outermost ?? scope;
    for (const variable of variables) this.#presentationVariable(variable, inner);
    for (const { kind, text } of tokens) if (kind === 'string') this.#add(namesInProse(text, inner));
    return this.#names;
  }

  #add(names: WrittenName[]): void {
    for (const name of names) this.#names.push({ ...name, certainty: leastCertain(name.certainty, this.#atMost) });
  }

  #repositoryVariables(): void {
    const sql = this.#sql;
    const certaintyAt = (span: Span): Certainty | undefined => {
      this.#dotted.delete(span.start);
      const kind = sql.kindAt(span.start);
      if (kind === 'comment' || sql.hasVariableIn(span)) return undefined;
      return kind === 'string' ? 'possible' : 'certain';
    };
    this.#add(mentionedIn({ ...sql.source, text: sql.code }, certaintyAt));
    this.#add(sql.settings.map((part) => sessionVariable(sql.source, part, 'possible')));
  }

  /** Reads an expression. A query that `isTable` gives its columns to another. */
  #expression(tree: Expression, scope: Scope, isTable = false): void {
    const nodes = nodesOutsideQueries(tree);
    const levels = levelsAmong(nodes);
    for (const node of nodes) {
      if (node.kind === 'query') this.#query(node.clauses, scope, isTable && node === tree);
      const name = node.kind === 'name' && this.#dotted.get(node.start);
      if (name) this.#column(name, levels.has(node) ? 'level' : 'column', scope);
    }
  }

  /** Reads a query, and returns the scope of its last `SELECT`. Each side of a set operation has tables of its own. */
  #query(clauses: Clause[], around: Scope, isTable: boolean): Scope {
    const named = clauses.filter(({ word }) => word === 'WITH');
    const entries = named.map(({ alias }): FromEntry => ({ kind: 'subquery', parts: [], alias }));
    const outer = { entries, outer: around };
    const selects: Clause[][] = [[]];
    for (const clause of clauses) clause.word === 'SELECT' ? selects.push([clause]) : selects.at(-1)?.push(clause);
    const aliases = clauses.flatMap((clause) => clause.aliases ?? []).map((alias) => alias?.toLowerCase());
    let last = around;
    for (const select of selects) {
      const from = select.filter(({ word }) => word === 'FROM');
      const tables = from.map(({ items: [table], alias }) => ({ ...this.#entryFor(table, outer), alias }));
      const scope = { entries: tables.length > 0 ? tables : around.entries, outer };
      for (const clause of select) if (clause.word !== 'FROM') this.#clause(clause, scope, aliases, isTable);
      last = scope;
    }
    return last;
  }

  #clause(
    { word, items, aliases = [] }: Clause,
    scope: Scope,
    known: (string | undefined)[],
    isOfTable: boolean,
  ): void {
    const isAlias = (node: Expression) =>
      node.kind === 'name' && node.parts.length === 1 && known.includes(node.parts[0]?.toLowerCase());
    for (const [place, item] of items.entries()) {
      if (AFTER_SELECT.includes(word))
        for (const node of nodesOutsideQueries(item)) if (isAlias(node)) this.#dotted.delete(node.start);
      if (isOfTable && word === 'SELECT' && item.kind === 'name' && !aliases[place])
        this.#namingColumns.add(item.start);
      this.#expression(item, scope, word === 'WITH' || (isOfTable && word === 'query'));
    }
  }

  #entryFor(table: Expression | undefined, outer: Scope): FromEntry {
    const name = table?.kind === 'name' && this.#dotted.get(table.start);
    if (name) return this.#table(name, outer);
    if (table) this.#expression(table, outer, true);
    return { kind: 'subquery', parts: [] };
  }

  #table(name: DottedName, outer: Scope): FromEntry {
    const parts = this.#partsOf(name);
    if (isDataSet(parts[0])) return { kind: 'data set', parts };
    if (parts.length === 1 && entryCalled(parts[0] ?? '', outer)) return { kind: 'subquery', parts };
    const isPhysical = parts.length > 2 || /\bSELECT_PHYSICAL\b/i.test(this.#sql.code);
    const role = isPhysical ? 'physical' : parts.length === 1 ? 'subject area' : 'table';
    this.#name(name, { role, certainty: 'if found', within: [] });
    return { kind: isPhysical ? 'physical' : 'presentation', parts };
  }

  #column(name: DottedName, role: 'column' | 'level', scope: Scope, atMost: Certainty = 'certain'): void {
    for (const reading of readingsOf(this.#partsOf(name), role, scope))
      this.#name(name, { ...reading, certainty: leastCertain(reading.certainty, atMost) });
  }

  /** Reads SQL that the parser cannot, such as an `UPDATE`, or that with a variable for an operator. */
  #unparsed(around: Scope): void {
    const all = [...this.#dotted.values()];
    const isStatement = all.some(({ after }) => [...SELECTS, 'UPDATE'].includes(after));
    const tables = new Set(isStatement ? all.filter(({ after }) => BEFORE_TABLE.includes(after)) : []);
    const entries = [...tables].map((table) => this.#table(table, around));
    if (entries.length > 0) this.outermost = { entries, outer: around };
    for (const name of all)
      if (name.parts.length > 1 && !tables.has(name))
        this.#column(name, 'column', this.outermost ?? around, isStatement ? 'if found' : 'certain');
  }

  #partsOf({ parts }: DottedName): string[] {
    return parts.map((part) => (this.#sql.hasVariableIn(part) ? this.#sql.textIn(part) : part.text));
  }

  #name(name: DottedName, { skipped = 0, ...reading }: Reading): void {
    const { source } = this.#sql;
    const [parts, texts] = [name.parts.slice(skipped), this.#partsOf(name).slice(skipped)];
    if (![...reading.within, ...texts].some(isBuilt)) {
      const canBeQualified = skipped === 0 && (reading.role === 'column' || reading.role === 'level');
      const namesColumn = this.#namingColumns.has(name.start);
      this.#add([{ ...reading, ...written(source, parts), canBeQualified, namesColumn }]);
      return;
    }
    this.#built.push(name);
    const within = reading.within.map((part) => (isBuilt(part) ? null : part));
    const byDefault = texts.map((text) => withDefaults(text).replace(/^"(.*)"$/, '$1'));
    if (!byDefault.some(isBuilt)) this.#add([{ ...reading, certainty: 'possible', within, parts: byDefault }]);
    // Whichever column a variable gives, it is one of this table.
    if (reading.role === 'column' && parts.length > 1 && texts.findIndex(isBuilt) === parts.length - 1)
      this.#add([{ role: 'table', certainty: 'if found', within, ...written(source, parts.slice(0, -1)) }]);
  }

  #presentationVariable({ name, start, default: given }: PresentationVariable, scope: Scope): void {
    const kind = this.#sql.kindAt(start);
    if (kind === 'string' || kind === 'comment') return;
    this.#add([{ role: 'presentation variable', certainty: 'possible', within: [], parts: [`@{${name}}`] }]);
    const isInName = this.#built.some((span) => span.start <= start && start < span.end);
    if (given && !isInName && this.#depth < MOST_DEFAULTS)
      this.#add(new SqlReader(sliceOf(this.#sql.source, given), 'possible', this.#depth + 1).read(scope));
  }
}
