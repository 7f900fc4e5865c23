/**
 * Edits to a repository, made as the Administration Tool makes them:
 *
 *     const ours = edited(sample, (edit) => edit.rename('Fact - Orders.Revenue', 'Turnover'));
 *
 * An object is given by its name (see `Workbench.find`), its id, or as an earlier edit returned it.
 * A formula names its operands in brackets: `[Fact - Orders.Revenue] * 2`.
 */
import { LISTINGS } from './builder.js';
import { deleteWithDependents, mappedColumn } from './deletion.js';
import { SecurityEditor } from './security-editor.js';
import { DEFAULT_DATABASE, selectedBy, textsOf, withVariables } from './texts.js';
import { child, children, copyOf, element, idOf, referenceTo, within } from './workbench.js';

const UNORDERED = /^(ColumnMapping|Alias|Feature|DBMapItem|FilterMapping|QueryPrivilegeMapping)$/;
const UNORDERED_LISTS = /^Ref(LogicalColumns|Objects|Groups|ChildGroups|Users|Catalogs|FactTables)$/;

let sittings = 0;

/** The repository after one sitting. New objects get ids of their own, which are the same for the same `author`. */
export function edited(repository, change, author = `sitting ${++sittings}`) {
  const editor = new Editor(repository, author);
  change(editor);
  return editor.save();
}

class Editor extends SecurityEditor {
  describe(object, text) {
    this.replace(object, element('Description', {}, text));
  }

  /** A presentation object keeps its old name as an alias. Columns that take this one's name follow it. */
  rename(object, name, { alias = true } = {}) {
    const node = this.find(object);
    const shown = node.tag === 'LogicalColumn' ? this.followers(node, 'logicalColumnRef') : [];
    for (const each of [node, ...shown]) {
      const former = each.attributes.name;
      this.set(each, { name });
      if (!each.tag.startsWith('Presentation')) continue;
      this.remove(each, 'Alias', ({ attributes }) => attributes.name === name);
      if (alias && former.toLowerCase() !== name.toLowerCase()) this.addAlias(each, former);
    }
    if (node.tag === 'PresentationColumn') this.set(node, { overrideLogicalName: true });
  }

  addAlias(object, name) {
    this.remove(this.find(object), 'Alias', ({ attributes }) => attributes.name === name);
    this.append(object, element('Alias', { name }));
  }

  /** Moves an object to the end of another parent. */
  move(object, parent) {
    const [node, to] = [this.find(object), this.find(parent)];
    if (node.above) return this.append(to, this.detach(node));
    if (LISTINGS[node.tag]) this.unlist(this.parentOf(node), LISTINGS[node.tag], node);
    if (LISTINGS[node.tag]) this.enlist(to, LISTINGS[node.tag], node);
    return this.set(node, { [this.parentAttribute(node)]: to });
  }

  /** Moves an object among its siblings. Place 0 is the first. */
  reorder(object, place) {
    const node = this.find(object);
    const list = node.above ?? child(this.parentOf(node), LISTINGS[node.tag]);
    const entry = node.above ? node : list.children.find((each) => this.targetsIn(each)[0] === node);
    const others = children(list, entry.tag).filter((each) => each !== entry);
    this.detach(entry);
    if (place < others.length) this.insert(list, entry, list.children.indexOf(others[place]));
    else this.append(list, entry);
  }

  /** Deletes an object with its dependents, and the logical columns that are left without a mapping. */
  delete(object) {
    const mappedBefore = this.#mappedColumns();
    deleteWithDependents(this, this.find(object));
    const mapped = this.#mappedColumns();
    for (const column of mappedBefore) if (!mapped.has(column)) deleteWithDependents(this, column);
  }

  addPhysicalTable(container, name, columns = []) {
    const containerRef = this.find(container, 'Schema', 'PhysicalCatalog', 'Database');
    const table = this.addObject('PhysicalTable', name, { type: 'none', containerRef });
    for (const column of columns) this.addPhysicalColumn(table, column);
    return table;
  }

  addAliasTable(table, name) {
    const sourceTableRef = this.find(table, 'PhysicalTable');
    const containerRef = this.parentOf(sourceTableRef);
    const alias = this.addObject('PhysicalTable', name, { type: 'none', containerRef, sourceTableRef });
    for (const column of children(sourceTableRef, 'PhysicalColumn')) {
      const { mdsid: _, name: columnName, ...attributes } = column.attributes;
      this.addNested(alias, 'PhysicalColumn', columnName, { ...attributes, sourceColumnRef: column });
    }
    return alias;
  }

  /** The table's aliases get the column too. */
  addPhysicalColumn(table, name, attributes = {}) {
    const node = this.find(table, 'PhysicalTable');
    const all = { dataType: 'VARCHAR', precision: 20, ...attributes };
    const column = this.addNested(node, 'PhysicalColumn', name, all);
    for (const alias of this.all('PhysicalTable').filter((each) => this.target(each, 'sourceTableRef') === node))
      this.addNested(alias, 'PhysicalColumn', name, { ...all, sourceColumnRef: column });
    return column;
  }

  /** A key of the physical or logical table that holds the columns. */
  addKey(name, columns, attributes = {}) {
    const { above } = this.find(columns[0]);
    const key = this.addNested(above, above.tag.replace('Table', 'Key'), name, attributes);
    for (const column of columns) this.enlist(key, 'RefColumns', column);
    return key;
  }

  addForeignKey(name, columns, key) {
    const counterPartKeyRef = this.find(key, 'PhysicalKey');
    const join = this.addNested(this.find(columns[0]).above, 'PhysicalForeignKey', name, { counterPartKeyRef });
    for (const column of columns) this.enlist(join, 'RefColumns', column);
    return join;
  }

  addLogicalTable(model, name) {
    return this.addObject('LogicalTable', name, { subjectAreaRef: this.find(model, 'BusinessModel') });
  }

  addSource(table, physicalTable, name) {
    const [logicalTableRef, physical] = [
      this.find(table, 'LogicalTable'),
      this.find(physicalTable, 'PhysicalTable', 'CubeTable'),
    ];
    const source = this.addObject('LogicalTableSource', name ?? physical.attributes.name, {
      isActive: true,
      logicalTableRef,
    });
    this.append(source, element('Link', { startNodeTableRef: referenceTo(physical) }));
    return source;
  }

  /** With a formula it is derived. Without one it needs `map`. */
  addLogicalColumn(table, name, formula) {
    const column = this.addNested(this.find(table, 'LogicalTable'), 'LogicalColumn', name);
    if (formula) this.derive(column, formula);
    return column;
  }

  /** Maps a column in a source, by default its table's first. Mapping copies follow. */
  map(column, formula, source) {
    const node = this.find(column, 'LogicalColumn');
    const holder = source ? this.find(source, 'LogicalTableSource') : this.sourcesOf(node.above)[0];
    this.remove(holder, 'ColumnMapping', (mapping) => mappedColumn(this, mapping) === node);
    const parts = [this.formula('LogicalColumnExpr', `[${idOf(node)}]`), this.formula('Expr', formula)];
    this.append(holder, element('ColumnMapping', {}, parts));
    for (const copy of children(node, 'AttrDefn')) this.replace(copy, copyOf(parts[1]));
    if (child(node, 'AttributeDefn')) this.replace(node, this.formula('AttributeDefn', formula));
    return node;
  }

  unmap(column, source) {
    const node = this.find(column, 'LogicalColumn');
    for (const holder of source ? [this.find(source, 'LogicalTableSource')] : this.sourcesOf(node.above))
      this.remove(holder, 'ColumnMapping', (mapping) => mappedColumn(this, mapping) === node);
    for (const tag of ['AttrDefn', 'AttributeDefn']) this.remove(node, tag);
  }

  /** Gives a column a formula in place of its mappings and its aggregation. */
  derive(column, formula) {
    const node = this.set(this.find(column, 'LogicalColumn'), { isDerived: true });
    this.unmap(node);
    this.remove(node, 'MeasureDefn');
    this.replace(node, this.formula('Expr', formula));
  }

  /** Sets a column's default aggregation, such as `SUM`. */
  aggregate(column, rule) {
    const node = this.find(column, 'LogicalColumn');
    const measure = child(node, 'MeasureDefn') ?? this.addNested(node, 'MeasureDefn', 'Measure');
    const usual = children(measure, 'AggrRule').find(({ attributes }) => !attributes.basedOnDimensionRef);
    const holder = usual ?? this.addNested(measure, 'AggrRule', this.madeUpName('AggRule'), { isDefault: true });
    this.replace(holder, this.formula('Expr', `${rule}([${idOf(node)}])`));
  }

  /** A logical join. */
  join(one, many, type = 'Inner') {
    return this.addObject('LogicalComplexJoin', this.madeUpName('Relationship'), {
      type,
      logicalTable1Ref: this.find(one, 'LogicalTable'),
      multiplicity1: '0..1',
      logicalTable2Ref: this.find(many, 'LogicalTable'),
      multiplicity2: '0..n',
    });
  }

  filterSource(source, formula) {
    this.replace(this.find(source, 'LogicalTableSource'), this.formula('WhereClause', formula));
  }

  addSubjectArea(model, name) {
    return this.addObject('PresentationCatalog', name, { subjectAreaRef: this.find(model, 'BusinessModel') });
  }

  addPresentationTable(subjectArea, name, columns = []) {
    const containerRef = this.find(subjectArea, 'PresentationCatalog');
    const table = this.addObject('PresentationTable', name, { containerRef });
    for (const column of columns) this.addPresentationColumn(table, column);
    return table;
  }

  /** Without a name of its own, it takes the logical column's. */
  addPresentationColumn(table, logicalColumn, name) {
    const logicalColumnRef = this.find(logicalColumn, 'LogicalColumn');
    const attributes = { overrideLogicalName: name !== undefined, logicalColumnRef };
    const holder = this.find(table, 'PresentationTable');
    return this.addNested(holder, 'PresentationColumn', name ?? logicalColumnRef.attributes.name, attributes);
  }

  /** A hierarchy with all of a dimension's levels. Each displays the table's columns that show its key. */
  addHierarchy(table, dimension) {
    const [containerRef, logical] = [this.find(table, 'PresentationTable'), this.find(dimension, 'Dimension')];
    const attributes = { containerRef, logicalDimensionRef: logical };
    const hierarchy = this.addObject('PresentationHierarchy', logical.attributes.name, attributes);
    for (const logicalLevelRef of children(logical, 'LogicalLevel')) {
      const level = this.addNested(hierarchy, 'PresentationLevel', logicalLevelRef.attributes.name, {
        logicalLevelRef,
      });
      const keyed = children(logicalLevelRef, 'LogicalKey').flatMap((key) => this.targetsIn(key));
      for (const column of children(containerRef, 'PresentationColumn'))
        if (keyed.includes(this.target(column, 'logicalColumnRef'))) this.enlist(level, 'RefDisplayColumns', column);
    }
    return hierarchy;
  }

  addVariable(name, formula) {
    const variable = this.addObject('Variable', name);
    this.append(variable, this.formula('Expr', formula));
    return variable;
  }

  /** Renames a variable here and in every `VALUEOF` in text, which `rename` leaves behind. */
  renameVariable(variable, name) {
    const node = this.find(variable, 'Variable');
    const follow = (each) => (each.toUpperCase() === node.attributes.name.toUpperCase() ? name : each);
    for (const { text, write } of this.all().flatMap((each) => textsOf(each))) write(withVariables(text, follow));
    this.set(node, { name });
  }

  addInitBlock(name, pool, query, variables) {
    const block = this.addObject('InitBlock', name, { connectionPoolRef: this.find(pool, 'ConnectionPool') });
    this.setInitQuery(block, query, variables);
    return block;
  }

  /** Sets an init block's or select table's SQL for a database, or takes it away. Nothing else follows. */
  setQuery(object, query, database = DEFAULT_DATABASE) {
    const node = this.find(object, 'InitBlock', 'PhysicalTable');
    this.remove(node, 'DBMapItem', ({ attributes }) => attributes.name === database);
    if (query) this.append(node, element('DBMapItem', { name: database }, [element('Value', {}, query)]));
    if (node.tag === 'InitBlock' && database === DEFAULT_DATABASE)
      this.replace(node, element('InitString', {}, query ?? ''));
  }

  /** Sets an init block's query together with the variables that its columns fill. */
  setInitQuery(block, query, variables, database) {
    this.setQuery(this.find(block, 'InitBlock'), query, database);
    this.setVariables(block, variables);
  }

  /** Makes an init block fill just these variables, in this order. They leave any other block. */
  setVariables(block, variables) {
    const node = this.find(block, 'InitBlock');
    const wanted = variables.map((variable) => this.find(variable, 'Variable'));
    for (const variable of [...this.listed(node, 'RefVariables'), ...wanted]) {
      const former = this.target(variable, 'initBlockRef');
      if (former) this.unlist(former, 'RefVariables', variable);
      this.set(variable, { initBlockRef: wanted.includes(variable) ? node : undefined });
    }
    this.relist(node, 'RefVariables', wanted);
  }

  addSelectTable(container, name, query) {
    const table = this.set(this.addPhysicalTable(container, name), { type: 'select' });
    this.setSelect(table, query);
    return table;
  }

  /** Sets a select table's query, and adds and deletes columns until they are those that it selects. */
  setSelect(table, query, database) {
    const node = this.find(table, 'PhysicalTable');
    const [wanted, columns] = [selectedBy(query), children(node, 'PhysicalColumn')];
    this.setQuery(node, query, database);
    for (const column of columns) if (!wanted.includes(column.attributes.name)) this.delete(column);
    for (const name of wanted)
      if (!columns.some(({ attributes }) => attributes.name === name)) this.addPhysicalColumn(node, name);
  }

  /**
   * Sets a key's columns, and keeps each foreign key to it paired. For a column that is new to the key, a foreign key
   * takes its own table's column of that name, which is added if it is missing.
   */
  setKeyColumns(key, columns) {
    const node = this.find(key, 'PhysicalKey');
    const [former, wanted] = [
      this.listed(node, 'RefColumns'),
      columns.map((each) => this.find(each, 'PhysicalColumn')),
    ];
    for (const join of this.followers(node, 'counterPartKeyRef')) {
      const own = this.listed(join, 'RefColumns');
      const paired = wanted.map((column) => own[former.indexOf(column)] ?? this.columnLike(column, join.above));
      this.relist(join, 'RefColumns', paired);
    }
    this.relist(node, 'RefColumns', wanted);
  }

  /** A physical table's column with the name of another. It is added if it is missing. */
  columnLike({ attributes: { name } }, table) {
    const known = children(table, 'PhysicalColumn').find(({ attributes }) => attributes.name === name);
    return known ?? this.addPhysicalColumn(table, name);
  }

  /** A dimension with a grand total, `All <name>`, and below it a level for each of these columns, named as it is. */
  addDimension(model, name, columns) {
    const dimension = this.addObject('Dimension', name, { subjectAreaRef: this.find(model, 'BusinessModel') });
    let above = this.addNested(dimension, 'LogicalLevel', `All ${name}`, { isGTA: true });
    for (const column of columns.map((each) => this.find(each, 'LogicalColumn')))
      above = this.insertLevel(above, column.attributes.name, column);
    return dimension;
  }

  /** A level between another and its children. Its key is a column, which leaves the level that it was at. */
  insertLevel(below, name, column) {
    const [above, keyed] = [this.find(below, 'LogicalLevel'), this.find(column, 'LogicalColumn')];
    const level = this.addNested(above.above, 'LogicalLevel', name);
    this.enlist(this.addNested(level, 'LogicalKey', name, { isPrimary: true }), 'RefColumns', keyed);
    this.relist(level, 'RefChildLevels', this.listed(above, 'RefChildLevels'));
    this.relist(above, 'RefChildLevels', [level]);
    this.setLevel(keyed, level);
    return level;
  }

  /** The levels above it take over its children, and the sources that were at it lose that dimension. */
  deleteLevel(level) {
    const node = this.find(level, 'LogicalLevel');
    for (const source of this.all('LogicalTableSource'))
      if (this.listed(source, 'GroupBy').includes(node)) this.setContent(source, node.above);
    for (const above of children(node.above, 'LogicalLevel')) {
      if (!this.listed(above, 'RefChildLevels').includes(node)) continue;
      for (const below of this.listed(node, 'RefChildLevels')) this.enlist(above, 'RefChildLevels', below);
    }
    this.delete(node);
  }

  /** Puts a column at a level, and at no other of that dimension. */
  setLevel(column, level) {
    const [node, wanted] = [this.find(column, 'LogicalColumn'), this.find(level, 'LogicalLevel')];
    for (const other of children(wanted.above, 'LogicalLevel')) this.unlist(other, 'RefLogicalColumns', node);
    this.enlist(wanted, 'RefLogicalColumns', node);
  }

  /** Sets a source's level in one dimension, or takes it away. */
  setContent(source, dimension, level) {
    const [node, holder] = [this.find(source, 'LogicalTableSource'), this.find(dimension, 'Dimension')];
    const levels = new Map(this.listed(node, 'GroupBy').map((each) => [each.above, each]));
    if (level) levels.set(holder, this.find(level, 'LogicalLevel'));
    else levels.delete(holder);
    const operands = [...levels.values()].map((each) => `[${idOf(each)}]`);
    this.replace(node, this.formula('GroupBy', operands.length > 0 ? ` GROUPBYLEVEL(${operands.join(', ')})` : ''));
  }

  sourcesOf(table) {
    return this.listed(this.find(table, 'LogicalTable'), 'RefTableSources');
  }

  /** Changes every file and the meaning of none: encoding, line ends, defaults, orders and mapping copies. */
  resave() {
    this.style = { encoding: 'ISO-8859-1', byteOrderMark: false, lineEnd: '\r\n', ending: '\r\n' };
    for (const node of [...this.files.values()].flatMap((root) => within(root))) {
      if (/^Physical(Table|Column)$/.test(node.tag)) node.attributes.rowCount ??= '0.0';
      if (node.attributes.hasDispName === 'false') delete node.attributes.hasDispName;
      for (const tag of ['AttrDefn', 'AttributeDefn']) this.remove(node, tag);
      const siblings = node.children;
      node.children = siblings.map((each) => {
        if (!UNORDERED_LISTS.test(node.tag) && !UNORDERED.test(each.tag)) return each;
        const alike = children(node, each.tag);
        return alike.at(-1 - alike.indexOf(each));
      });
    }
  }

  #mappedColumns() {
    const mappings = this.all('LogicalTableSource').flatMap((source) => children(source, 'ColumnMapping'));
    return new Set(mappings.map((mapping) => mappedColumn(this, mapping)));
  }
}
