/** A second, naive reading of what each presented column depends on. It walks the XML down from the column. */
import { mappedColumn } from './deletion.js';
import { benchOf } from './oracle.js';
import { children, idOf, isObject, isReference, targetId, within } from './workbench.js';

const HAS_ROWS = /^(LogicalColumn|PhysicalTable|CubeTable|AWCube|AWDimension)$/;
const PARTS = /^(MeasureDefn|AggrRule|OverrideAggrRule|LogicalKey|LogicalLevel)$/;
const PHYSICAL_PARTS = /^(PhysicalKey|PhysicalDimension|PhysicalHierarchy|PhysicalLevel|AWHierarchy|AWLevel)$/;
const JOIN = /(Join|ForeignKey)$/;
/** What an object only lists, repeats or is labelled with. */
const PASSED_OVER = new RegExp(
  `^(name|disp.*|Description|VisibilityFilter|Attr(ibute)?Defn|defaultFactColumnRef|ColumnMapping|RefLogicalColumns|Ref${[
    ...['Tables', 'Hierarchies', 'ContentFolders', 'DrillTo', 'TableSources', 'DisplayFolders', 'ConnectionPools'],
    ...['Variables', 'UserAttributes'],
  ].join('|Ref')})$`,
);

export class Dependence {
  #needs = new Map();

  constructor(repository) {
    this.bench = benchOf(repository);
    this.#below = new Map(this.bench.all('PresentationColumn').map((column) => [column, this.#allBelow(column)]));
  }

  #below;

  /** The ids of the presentation columns that depend on an object. */
  columnsOver(id) {
    const object = this.bench.withId(id);
    return [...this.#below].flatMap(([column, below]) => (below.has(object) ? idOf(column) : [])).sort();
  }

  /** Behind a join, a physical key or a level that is only named, no rows are read. */
  #allBelow(column) {
    const reached = { reading: new Set(), naming: new Set() };
    const visit = (node, how) => {
      if (!node || reached[how].has(node) || (how === 'naming' && HAS_ROWS.test(node.tag))) return;
      reached[how].add(node);
      if (!this.#needs.has(node)) this.#needs.set(node, this.#needsOf(node));
      const { read, named } = this.#needs.get(node);
      for (const other of read) visit(other, how);
      for (const other of named) visit(other, 'naming');
    };
    visit(column, 'reading');
    return new Set([...reached.reading, ...reached.naming]);
  }

  #needsOf(node) {
    const { bench } = this;
    const { tag, attributes } = node;
    const [parent, inside] = [bench.parentOf(node), bench.all().filter((each) => bench.parentOf(each) === node)];
    const own = node.children.filter((each) => !isObject(each) && !PASSED_OVER.test(each.tag));
    const isSkipped = (each) => each.tag === 'GroupBy' || (tag === 'PhysicalHierarchy' && each.tag === 'RefColumns');
    const values = Object.entries(attributes).flatMap(([name, value]) => (PASSED_OVER.test(name) ? [] : value));
    const used = [...this.#usedIn(values), ...this.#usedBy(own.filter((each) => !isSkipped(each)))];
    const read = [
      ...used.filter((each) => !JOIN.test(tag) || !this.#endsOf(node).includes(each)),
      ...(JOIN.test(tag) || /Key$/.test(tag) ? [] : [parent]),
      ...inside.filter((each) => PARTS.test(each.tag)),
    ];
    const named = [...inside.filter((each) => PHYSICAL_PARTS.test(each.tag)), ...bench.listed(node, 'GroupBy')];
    if (parent?.tag === 'Database' && tag !== 'ConnectionPool')
      read.push(...bench.all('ConnectionPool').filter((pool) => bench.parentOf(pool) === parent));
    if (tag === 'InitBlock')
      read.push(...bench.all('CustomAuthenticator').filter((each) => bench.target(each, 'initBlockRef') === node));
    if (tag === 'Variable' && attributes.isSessionVar === 'true' && !attributes.initBlockRef)
      read.push(...this.#rowWise());
    if (tag === 'LogicalColumn') this.#addDefinition(node, read, named);
    if (tag === 'LogicalTable') this.#addLogicalJoins(node, read, named);
    if (tag === 'LogicalTableSource') named.push(...this.#physicalJoinsOf(node));
    return { read, named };
  }

  #addDefinition(column, read, named) {
    const { bench } = this;
    for (const source of this.#sourcesOf(column.above)) {
      const mappings = children(source, 'ColumnMapping').filter((each) => mappedColumn(bench, each) === column);
      if (mappings.length > 0) read.push(source, ...this.#usedBy(mappings));
    }
    const isAttribute = column.attributes.isDerived !== 'true' && children(column, 'MeasureDefn').length === 0;
    const levels = bench
      .all('LogicalLevel')
      .filter((level) => bench.listed(level, 'RefLogicalColumns').includes(column));
    (isAttribute ? named : read).push(...levels);
  }

  #addLogicalJoins(table, read, named) {
    for (const { join, other, isMany, otherIsMany } of this.#neededJoinsOf(table)) {
      named.push(join);
      if (otherIsMany && !isMany && !this.#isFact(other)) read.push(other, ...this.#sourcesOf(other));
    }
  }

  #physicalJoinsOf(source) {
    const { bench } = this;
    const table = bench.parentOf(source);
    const met = [table, ...this.#neededJoinsOf(table).map(({ other }) => other)].flatMap((each) =>
      this.#sourcesOf(each),
    );
    const [own, others] = [bench.listed(source, 'Link'), met.flatMap((each) => bench.listed(each, 'Link'))];
    const isMet = (end) => source.attributes.allowUnmappedTable === 'true' || others.includes(end);
    return bench.all('PhysicalForeignKey', 'ComplexJoin').filter((join) => {
      const [one, other] = this.#endsOf(join);
      return (own.includes(one) && isMet(other)) || (own.includes(other) && isMet(one));
    });
  }

  #neededJoinsOf(table) {
    return this.#logicalJoinsOf(table).filter(({ other }) => this.#isFact(table) || !this.#isFact(other));
  }

  #logicalJoinsOf(table) {
    return this.bench.all('LogicalComplexJoin', 'LogicalForeignKey').flatMap((join) => {
      const { multiplicity1 = 'n', multiplicity2 = '1' } = join.attributes;
      const [ends, many] = [this.#endsOf(join), [multiplicity1, multiplicity2].map((each) => each.endsWith('n'))];
      const own = ends.indexOf(table);
      return own === -1 ? [] : { join, other: ends[1 - own], isMany: many[own], otherIsMany: many[1 - own] };
    });
  }

  #isFact(table) {
    const isDimension = this.#logicalJoinsOf(table).some(({ isMany, otherIsMany }) => otherIsMany && !isMany);
    return !isDimension && within(table).some(({ tag }) => tag === 'MeasureDefn');
  }

  #endsOf(join) {
    const end = (number) =>
      this.bench.target(join, `logicalTable${number}Ref`) ?? this.bench.target(join, `table${number}Ref`);
    return join.above ? [join.above, this.bench.target(join, 'counterPartKeyRef')?.above] : [end(1), end(2)];
  }

  #sourcesOf(table) {
    return this.bench.all('LogicalTableSource').filter((source) => this.bench.parentOf(source) === table);
  }

  #usedBy(elements) {
    const parts = elements.flatMap((each) => within(each)).filter(({ tag }) => tag !== 'ExprTextDesc');
    return this.#usedIn(parts.flatMap(({ attributes, text }) => [...Object.values(attributes), text]));
  }

  /** The objects that these texts refer to, or name in a `VALUEOF`. */
  #usedIn(texts) {
    const mentions = texts.flatMap((text) => [...text.matchAll(/VALUE(?:LIST)?OF\(\s*("?NQ_SESSION\.)?"?(\w+)/gi)]);
    return [
      ...texts.filter(isReference).map((reference) => this.bench.withId(targetId(reference))),
      ...mentions.flatMap(([, isOfSession, name]) => {
        const declared = this.bench
          .all('Variable')
          .filter((each) => each.attributes.name.toUpperCase() === name.toUpperCase());
        return declared.length === 0 && isOfSession && !/^(USER|NQ_SESSION)$/.test(name) ? this.#rowWise() : declared;
      }),
    ];
  }

  #rowWise() {
    return this.bench.all('InitBlock').filter(({ attributes }) => attributes.isRowWiseInit === 'true');
  }
}
