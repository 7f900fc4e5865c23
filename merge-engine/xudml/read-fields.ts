/** The content of one XUDML element as that of an MDS XML one. Whatever the table has no field for is refused. */
import { isDefined } from '../collections.ts';
import { formulaId, referenceTo } from '../format/references.ts';
import { objectTypeOf } from '../format/type-codes.ts';
import { type Model, pathOf } from '../model/model.ts';
import { withOperands } from '../model/parse-formula.ts';
import { element, type XmlElement } from '../xml/element.ts';
import type { Directory, Known } from './directory.ts';
import { partsIn } from './names.ts';
import type { Source } from './source.ts';
import { type Field, noteOfEmpty } from './table/field.ts';

export interface Content {
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The objects named by the fields that MDS XML keeps elsewhere. A field that is not given has no entry. */
  related: Map<Field, Known[]>;
}

/** These say which object an element is about, and are no properties of it. */
const BOOKKEEPING = new Set(['id', 'uid', 'dummyuid', 'parentName', 'parentId', 'parentUid', 'fullyQualifiedName']);

const OPERAND_TYPES = [
  'LogicalColumn',
  'LogicalLevel',
  'Dimension',
  'PhysicalColumn',
  'CubeColumn',
  'AWColumn',
  'Variable',
];

/** Early releases spell a join's multiplicity in words. */
const MULTIPLICITIES = new Map(Object.entries({ ZERO: '0', ONE: '1', MANY: 'n' }));

export class FieldReader {
  readonly #source: Source;
  readonly #directory: Directory;
  readonly #base: Model;

  constructor(source: Source, directory: Directory, base: Model) {
    this.#source = source;
    this.#directory = directory;
    this.#base = base;
  }

  read(node: XmlElement, fields: readonly Field[], renamed: Readonly<Record<string, string>> = {}): Content {
    const content: Content = { attributes: {}, children: [], related: new Map() };
    for (const [name, value] of Object.entries(node.attributes)) {
      if (!BOOKKEEPING.has(name))
        content.attributes[Object.keys(renamed).find((mds) => renamed[mds] === name) ?? name] = value;
    }
    const rest = new Unread(node);
    for (const field of fields) this.#readField(field, rest, content);
    this.#refuseRest(rest);
    return content;
  }

  /** Saving fills in the path. */
  referenceTo({ id }: Known): string {
    return referenceTo(id, pathOf(this.#base, id) ?? '');
  }

  #readField(field: Field, rest: Unread, content: Content): void {
    const { attributes, children, related } = content;
    switch (field.kind) {
      case 'same':
        children.push(...rest.all(field.tag).filter((node) => !(field.always && isEmpty(node))));
        return;
      case 'reference': {
        const [node, second] = field.tag ? (rest.one(field.tag)?.children ?? []) : [rest.reference(field.types)];
        if (second) this.#source.refuse(second, `<${field.tag}> can name only one object.`);
        const target = node && this.#directory.resolve(node);
        if (target) Object.assign(attributes, this.#pointing(field.attribute, target));
        return;
      }
      case 'list': {
        const nodes = field.tag ? rest.one(field.tag)?.children : rest.all(field.entry);
        const entries = this.#resolved(nodes).map((target) =>
          element(field.entry, { refId: '', ...this.#pointing(field.attribute, target) }),
        );
        if (field.mds && !nodes && rest.parent.comments?.includes(noteOfEmpty(field.mds)))
          children.push(element(field.mds, {}, []));
        if (nodes) children.push(...(field.mds ? [element(field.mds, {}, entries)] : entries));
        return;
      }
      case 'order':
      case 'inverse':
      case 'repeat': {
        const nodes = field.tag ? rest.one(field.tag)?.children : rest.all(`Ref${'type' in field && field.type}`);
        if (nodes && (field.tag || nodes.length > 0)) related.set(field, this.#resolved(nodes));
        return;
      }
      case 'formula':
        children.push(...[this.#readFormula(field, rest)].filter(isDefined));
        return;
      case 'records': {
        const wrapper = field.tag ? rest.one(field.tag) : undefined;
        const holder = wrapper ? new Unread(wrapper) : rest;
        const items = (field.tag && !wrapper ? [] : holder.all(...field.items)).map((item) => {
          const inner = this.read(item, field.fields, field.attributes);
          return {
            ...element(field.mds, inner.attributes, inner.children),
            spread: field.fields.some(({ tag }) => tag === 'StartNode'),
          };
        });
        if (wrapper) this.#refuseRest(holder);
        children.push(...(field.mdsWrapper && wrapper ? [element(field.mdsWrapper, {}, items)] : items));
        return;
      }
      case 'roles':
        Object.assign(
          attributes,
          ...(rest.one(field.tag)?.children ?? []).map((role, place) => this.#readRole(role, place + 1)),
        );
        return;
      case 'copy':
        rest.one(field.tag);
        return;
      case 'foreign':
        for (const node of rest.all(field.tag)) if (!isEmpty(node)) rest.putBack(node);
    }
  }

  #readRole(role: XmlElement, end: number): Record<string, string> {
    if (role.tag !== 'Role' || end > 2)
      this.#source.refuse(role, 'a logical join has two of <Role>, and nothing else.');
    const { attributes } = this.read(role, [
      { kind: 'reference', attribute: 'logicalTableRef', types: ['LogicalTable'] },
    ]);
    const { logicalTableRef = '', multiplicity, ...others } = attributes;
    const inFigures = multiplicity?.replace(/^(\w+) TO (\w+)$/, (_, ...ends: string[]) =>
      ends
        .slice(0, 2)
        .map((word) => MULTIPLICITIES.get(word) ?? word)
        .join('..'),
    );
    const numbered = Object.entries({ ...(inFigures && { multiplicity: inFigures }), ...others }).map(
      ([name, value]) => [name + end, value],
    );
    return { [`logicalTable${end}Ref`]: logicalTableRef, ...Object.fromEntries(numbered) };
  }

  /** A formula has its readable text and, in later releases, the text with placeholders and the operands too. */
  #readFormula({ tag, mds }: { tag?: string; mds: string }, outer: Unread): XmlElement | undefined {
    const wrapper = tag ? outer.one(tag) : undefined;
    if (tag && !wrapper) return undefined;
    const rest = wrapper ? new Unread(wrapper) : outer;
    const [readable, pattern, objects] = ['Expr', 'ExprText', 'Objects'].map((part) => rest.one(part));
    if (wrapper) this.#refuseRest(rest);
    else if (!readable && !pattern) return undefined;
    for (const part of [readable, pattern]) if (part) this.#refuseRest({ parent: part, left: part.children });
    const text = (mds === 'LogicalColumnExpr' && !pattern ? readable?.text.trim() : readable?.text) ?? '';
    const parsed = pattern
      ? { pattern: pattern.text, operands: this.#resolved(objects?.children) }
      : this.#parsed(text, readable);
    for (const [, place] of pattern?.text.matchAll(/"%(\d+)"/g) ?? []) {
      if (pattern && Number(place) > (objects?.children.length ?? 0))
        this.#source.refuse(pattern, `the formula has no operand ${place}.`);
    }
    const operands = parsed.operands.map((operand, place) => {
      const isRepeated = parsed.operands.some(({ id }, other) => id === operand.id && other !== place);
      return element('RefObject', { refId: isRepeated ? `_${place}` : '', ...this.#pointing('objectRef', operand) });
    });
    return element(mds, { mdsid: formulaId('', 0), name: mds }, [
      element('ExprText', {}, parsed.pattern),
      element('ExprTextDesc', {}, text),
      ...(operands.length > 0 ? [element('ObjectRefList', {}, operands)] : []),
    ]);
  }

  /** A word without quotes that names nothing is part of the language. */
  #parsed(text: string, node: XmlElement | undefined) {
    return withOperands(text, (name, isSessionVariable) => {
      const parts = partsIn(name);
      const isVariable = parts.length === 1 && (isSessionVariable || /VALUEOF/i.test(text));
      const [found, second] = isVariable
        ? this.#directory.variablesNamed(parts[0] ?? '')
        : parts.length > 1
          ? this.#directory.named(parts, OPERAND_TYPES)
          : [];
      if (found && !second) return found;
      if (!node || (!found && (isSessionVariable || !name.includes('"')))) return undefined;
      return this.#source.refuse(
        node,
        `the formula names ${name}, which ${found ? 'could be any of several objects' : 'is neither in this file nor in the repository'}.`,
      );
    });
  }

  #resolved(nodes: readonly XmlElement[] = []): Known[] {
    return nodes.map((node) => this.#directory.resolve(node)).filter(isDefined);
  }

  #pointing(attribute: string, target: Known): Record<string, string> {
    return { ...(attribute === 'objectRef' && objectTypeOf(target.type)), [attribute]: this.referenceTo(target) };
  }

  #refuseRest({ parent, left }: { parent: XmlElement; left: readonly XmlElement[] }): void {
    for (const node of left)
      this.#source.refuse(node, `<${node.tag}> in <${parent.tag}> cannot be converted: MDS XML has no place for it.`);
    if (parent.text.trim() && !/^Expr/.test(parent.tag))
      this.#source.refuse(parent, `the text in <${parent.tag}> cannot be converted.`);
  }
}

/** The children of an element that no field has taken yet. */
class Unread {
  readonly parent: XmlElement;
  left: XmlElement[];

  constructor(parent: XmlElement) {
    this.parent = parent;
    this.left = [...parent.children];
  }

  all(...tags: string[]): XmlElement[] {
    const taken = this.left.filter(({ tag }) => tags.includes(tag));
    if (taken.length > 0) this.left = this.left.filter(({ tag }) => !tags.includes(tag));
    return taken;
  }

  one(...tags: string[]): XmlElement | undefined {
    const place = this.left.findIndex(({ tag }) => tags.includes(tag));
    return place === -1 ? undefined : this.left.splice(place, 1)[0];
  }

  /** The type `Object` takes a reference of any type. */
  reference(types: readonly string[] = []): XmlElement | undefined {
    const anyTags = this.left.map(({ tag }) => tag).filter((tag) => tag.startsWith('Ref'));
    return this.one(...(types.includes('Object') ? anyTags : types.map((type) => `Ref${type}`)));
  }

  putBack(node: XmlElement): void {
    this.left.push(node);
  }
}

function isEmpty({ text, children }: XmlElement): boolean {
  return text.trim() === '' && children.length === 0;
}
