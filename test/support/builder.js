import { elementOrder } from '../../merge-engine/format/table.ts';
import { child, children, element, hexOf, referenceTo, Workbench } from './workbench.js';

const NAMESPACES = {
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
  xmlns: 'http://www.oracle.com/obis/repository',
};
export const TYPE_CODES = {
  LogicalColumn: '2006',
  LogicalLevel: '2025',
  LogicalTable: '2035',
  PhysicalColumn: '3003',
  CubeColumn: '3043',
  PresentationCatalog: '4004',
  PresentationTable: '4008',
  PresentationColumn: '4010',
  PresentationHierarchy: '4028',
};
const OPERANDS = ['AWColumn', 'LogicalColumn', 'PhysicalColumn', 'CubeColumn', 'LogicalLevel', 'Variable'];
/** How a list spells its entries, where that is not `Ref<Type>` and `<type>Ref`. */
const ENTRIES = {
  'RefColumns PhysicalColumn': ['RefColumn', 'columnRef'],
  'RefTables PhysicalTable': ['RefPhysicalTable', 'tableRef'],
  'RefCatalogs PresentationCatalog': ['RefPresentationCatalog', 'catalogRef'],
  'RefPredecessors InitBlock': ['RefInitBlock', 'predecessorRef'],
};
/** The list in which a parent repeats its children of a type. */
export const LISTINGS = {
  PresentationTable: 'RefTables',
  PresentationHierarchy: 'RefHierarchies',
  LogicalTableSource: 'RefTableSources',
  ConnectionPool: 'RefConnectionPools',
};

/** The steps that every edit is made of. They fit objects of any type. */
export class Builder extends Workbench {
  #author;
  #made = 0;

  constructor(repository, author) {
    super(repository);
    this.#author = author;
  }

  /** Sets attributes: to text, to a reference if given an object, or to nothing if given undefined. */
  set(object, attributes) {
    const node = this.find(object);
    const aliases = 'dataType' in node.attributes ? this.followers(node, 'sourceColumnRef') : [];
    for (const [name, value] of Object.entries(attributes)) {
      if (value === undefined) delete node.attributes[name];
      else node.attributes[name] = typeof value === 'object' ? referenceTo(value) : String(value);
    }
    for (const alias of aliases) this.set(alias, attributes);
    return node;
  }

  /** A top-level object of any type, in a file of its own. Its parent lists it, if it keeps a list. */
  addObject(type, name, attributes = {}) {
    const mdsid = this.newId(type, name);
    const node = this.addFile(`${type}/${mdsid.slice(1)}.xml`, element(type, { mdsid, name, ...NAMESPACES }));
    this.set(node, attributes);
    if (LISTINGS[type]) this.enlist(this.parentOf(node), LISTINGS[type], node);
    return node;
  }

  addNested(owner, type, name, attributes = {}) {
    return this.set(this.append(owner, element(type, { mdsid: this.newId(type, name), name })), attributes);
  }

  newId(type, name) {
    return hexOf(this.#author, ++this.#made, type, name).replace(/^(.{8})(.{4})(.{12}).*/, 'm$1-0c90-1000-$2-$3');
  }

  /** Adds an object to a list of references, such as a project's `RefFactTables`. */
  enlist(owner, list, member) {
    const [holder, node] = [this.find(owner), this.find(member)];
    const usual = [`Ref${node.tag}`, `${node.tag[0].toLowerCase()}${node.tag.slice(1)}Ref`];
    const [tag, attribute] =
      list === 'RefObjects' ? ['RefObject', 'objectRef'] : (ENTRIES[`${list} ${node.tag}`] ?? usual);
    const code = list === 'RefObjects' && { objectTypeId: TYPE_CODES[node.tag] };
    this.unlist(holder, list, node);
    const wrapper = child(holder, list) ?? this.append(holder, element(list));
    this.insert(wrapper, element(tag, { refId: '', ...code, [attribute]: referenceTo(node) }));
  }

  unlist(owner, list, member) {
    const node = this.find(member);
    for (const entry of child(this.find(owner), list)?.children ?? [])
      if (this.targetsIn(entry)[0] === node) this.detach(entry);
  }

  /** Makes a list hold just these objects, in this order. */
  relist(owner, list, members) {
    this.remove(this.find(owner), list);
    for (const member of members) this.enlist(owner, list, member);
  }

  /** Adds an element behind those of its tag, where the schema wants it. */
  append(object, node) {
    const holder = this.find(object);
    const order = elementOrder(holder.tag);
    const last = holder.children.findLastIndex(({ tag }) => order.indexOf(tag) <= order.indexOf(node.tag));
    return this.insert(holder, node, last + 1);
  }

  /** Puts an element in place of those of its tag. */
  replace(object, node) {
    this.remove(this.find(object), node.tag);
    return this.append(object, node);
  }

  formula(tag, text) {
    const operands = [];
    const template = text.replace(/\[(.+?)\]/g, (_, name) => {
      const operand = this.find(name, ...OPERANDS);
      if (!operands.includes(operand)) operands.push(operand);
      return `"%${operands.indexOf(operand) + 1}"`;
    });
    const references = operands.map((operand) => {
      const code = TYPE_CODES[operand.tag] && { objectTypeId: TYPE_CODES[operand.tag] };
      return element('RefObject', { refId: '', ...code, objectRef: referenceTo(operand) });
    });
    return element(tag, { mdsid: 'm00000000-01f4-', name: tag }, [
      element('ExprText', {}, template),
      element('ExprTextDesc'),
      ...(references.length > 0 ? [element('ObjectRefList', {}, references)] : []),
    ]);
  }

  remove(holder, tag, matches = () => true) {
    for (const node of children(holder, tag).filter(matches)) this.detach(node);
  }

  followers(leader, attribute) {
    const follows = ({ attributes }) => attributes[attribute] && attributes.overrideLogicalName !== 'true';
    return this.all().filter((node) => follows(node) && this.target(node, attribute) === leader);
  }

  madeUpName(prefix) {
    return `${prefix}_${hexOf(this.#author, this.#made).slice(0, 8)}`;
  }
}
