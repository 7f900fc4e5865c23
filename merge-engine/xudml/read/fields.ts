/** Converts the content of one XUDML element to MDS XML. Whatever the table has no field for is refused. */
import { isDefined } from '../../collections.ts';
import { formulaId, referenceTo } from '../../format/references.ts';
import { typeInWords } from '../../format/table.ts';
import { objectTypeOf } from '../../format/type-codes.ts';
import { type Model, pathOf } from '../../model/model.ts';
import { element, isEmpty, type XmlElement } from '../../xml/element.ts';
import { emptyListComment, pathOfIdentity } from '../comments.ts';
import { bare, type Field, propertyOf, type Records } from '../table/field.ts';
import { readFormula } from './formula.ts';
import type { KnownObject, Resolver } from './resolver.ts';
import type { Source } from './source.ts';
import { UnreadChildren } from './unread.ts';

export interface ElementContent {
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The ids named by the fields that MDS XML keeps elsewhere. A field that is not given has no entry. */
  related: Map<Field, string[]>;
}

/** The attributes that say which object an element is about, and are no properties of it. */
const IDENTIFYING = new Set(['id', 'uid', 'dummyuid', 'parentName', 'parentId', 'parentUid', 'fullyQualifiedName']);

/** The attributes in which MDS XML keeps ids and references. Passing them on would bypass every check of those. */
const RESERVED = /^(mdsid|refId|xmlns|\w+Ref)$/;

/** The figures for a join's multiplicities, which early releases spell in words. */
const MULTIPLICITIES = new Map(Object.entries({ ZERO: '0', ONE: '1', MANY: 'n' }));

const ROLE = { fields: [bare('logicalTableRef', 'LogicalTable')], required: ['@logicalTableRef'] };

export class FieldReader {
  readonly #source: Source;
  readonly #resolver: Resolver;
  readonly #base: Model;

  constructor(source: Source, resolver: Resolver, base: Model) {
    this.#source = source;
    this.#resolver = resolver;
    this.#base = base;
  }

  read(node: XmlElement, fields: readonly Field[], renamed: Readonly<Record<string, string>> = {}): ElementContent {
    const content: ElementContent = { attributes: {}, children: [], related: new Map() };
    for (const [name, value] of Object.entries(node.attributes)) {
      if (RESERVED.test(name)) this.#source.refuse(node, `the attribute ${name} of <${node.tag}> is none of XUDML's.`);
      else if (!IDENTIFYING.has(name))
        content.attributes[Object.keys(renamed).find((mds) => renamed[mds] === name) ?? name] = value;
    }
    const rest = new UnreadChildren(this.#source, node);
    for (const field of fields) this.#readField(field, rest, content);
    rest.refuseRest();
    this.#source.expectNoText(node);
    return content;
  }

  /** Refuses an element for each of the `required` properties that it lacks. */
  expect(
    node: XmlElement,
    fields: readonly Field[],
    required: readonly string[],
    has: (property: string) => boolean,
  ): void {
    for (const property of required.filter((each) => !has(each))) {
      const field = fields.find((each) => propertyOf(each) === property);
      const tag = field?.tag ?? (field?.kind === 'reference' ? `Ref${field.types[0]}` : property);
      if (field && node.children.some((child) => child.tag === tag) && this.#source.hasRefusedIn(node)) continue;
      this.#source.refuse(node, `<${node.tag}> lacks ${field ? `<${tag}>` : `the attribute ${property.slice(1)}`}.`);
    }
  }

  /** An MDS XML reference to an object. Saving fills in the path of a new one, unless only its path identifies it. */
  referenceTo({ id }: KnownObject): string {
    return referenceTo(id, pathOf(this.#base, id) ?? pathOfIdentity(id) ?? '');
  }

  /** A list's entry that refers to `target`. */
  entry(tag: string, attribute: string, target: KnownObject, refId = ''): XmlElement {
    return element(tag, { refId, ...this.#referenceAttributes(attribute, target) });
  }

  #readField(field: Field, rest: UnreadChildren, content: ElementContent): void {
    const { attributes, children, related } = content;
    switch (field.kind) {
      case 'same': {
        const nodes = field.repeats ? rest.all(field.tag) : [rest.one(field.tag)].filter(isDefined);
        children.push(...nodes.filter((node) => !(field.always && isEmpty(node))));
        return;
      }
      case 'reference': {
        const [node, second] = field.tag ? (rest.wrapper(field.tag)?.children ?? []) : [rest.reference(field.types)];
        if (second) this.#source.refuse(second, `<${field.tag}> can name only one object.`);
        const [target] = node ? this.#resolveAll([node], field.types) : [];
        if (target) Object.assign(attributes, this.#referenceAttributes(field.attribute, target));
        return;
      }
      case 'list': {
        const nodes = field.tag ? rest.wrapper(field.tag)?.children : rest.all(field.entry);
        const entries = this.#resolveAll(nodes, field.types).map((each) =>
          this.entry(field.entry, field.attribute, each),
        );
        if (field.mds && !nodes && rest.parent.comments?.includes(emptyListComment(field.mds)))
          children.push(element(field.mds, {}, []));
        if (nodes) children.push(...(field.mds ? [element(field.mds, {}, entries)] : entries));
        return;
      }
      case 'order':
      case 'inverse':
      case 'repeat': {
        const nodes = field.tag ? rest.wrapper(field.tag)?.children : rest.all(`Ref${'type' in field && field.type}`);
        const ids = this.#resolveAll(nodes, ['type' in field ? field.type : 'Object']).map(({ id }) => id);
        if (nodes && (field.tag || nodes.length > 0)) related.set(field, ids);
        return;
      }
      case 'formula':
        children.push(...[this.#readFormula(field, rest)].filter(isDefined));
        return;
      case 'records':
        children.push(...this.#readRecords(field, rest));
        return;
      case 'roles': {
        const roles = rest.wrapper(field.tag);
        if (roles && (roles.children.length !== 2 || roles.children.some(({ tag }) => tag !== 'Role')))
          this.#source.refuse(roles, 'a logical join has two of <Role>, and nothing else.');
        Object.assign(attributes, ...(roles?.children ?? []).map((role, place) => this.#readRole(role, place + 1)));
        return;
      }
      case 'copy':
        rest.one(field.tag);
        return;
      case 'foreign':
        for (const node of rest.all(field.tag)) if (!isEmpty(node)) rest.putBack(node);
    }
  }

  #readRecords(field: Records, outer: UnreadChildren): XmlElement[] {
    const wrapper = field.tag ? outer.wrapper(field.tag) : undefined;
    if (field.tag && !wrapper) return [];
    const rest = wrapper ? new UnreadChildren(this.#source, wrapper) : outer;
    const items = rest.all(...field.items).map((item) => {
      const { attributes, children } = this.#readRecord(item, field);
      return { ...element(field.mds, attributes, children), spread: field.isSpread === true };
    });
    if (wrapper) rest.refuseRest();
    return field.mdsWrapper ? [element(field.mdsWrapper, {}, items)] : items;
  }

  #readRecord(node: XmlElement, record: Pick<Records, 'fields' | 'attributes' | 'required'>): ElementContent {
    const content = this.read(node, record.fields, record.attributes);
    this.expect(node, record.fields, record.required ?? [], (property) =>
      property.startsWith('@')
        ? property.slice(1) in content.attributes
        : content.children.some(({ tag }) => tag === property),
    );
    return content;
  }

  #readRole(role: XmlElement, end: number): Record<string, string> {
    const { attributes } = this.#readRecord(role, ROLE);
    const { logicalTableRef = '', multiplicity, ...others } = attributes;
    const inFigures = multiplicity?.replace(/^(\w+) TO (\w+)$/, (_, least: string, most: string) =>
      [least, most].map((word) => MULTIPLICITIES.get(word) ?? word).join('..'),
    );
    const numbered = Object.entries({ ...(inFigures && { multiplicity: inFigures }), ...others }).map(
      ([name, value]) => [name + end, value],
    );
    return { [`logicalTable${end}Ref`]: logicalTableRef, ...Object.fromEntries(numbered) };
  }

  #readFormula({ tag, mds }: { tag?: string; mds: string }, outer: UnreadChildren): XmlElement | undefined {
    const wrapper = tag ? outer.wrapper(tag) : undefined;
    if (tag && !wrapper) return undefined;
    const rest = wrapper ? new UnreadChildren(this.#source, wrapper) : outer;
    const given = readFormula(this.#source, this.#resolver, rest, mds === 'LogicalColumnExpr');
    if (wrapper) rest.refuseRest();
    else if (!given) return undefined;
    const parsed = given ?? { readable: '', pattern: '', operands: [] };
    const operands = parsed.operands.map((operand, place) => {
      const isRepeated = parsed.operands.some(({ id }, other) => id === operand.id && other !== place);
      return this.entry('RefObject', 'objectRef', operand, isRepeated ? `_${place}` : '');
    });
    return element(mds, { mdsid: formulaId('', 0), name: mds }, [
      element('ExprText', {}, parsed.pattern),
      element('ExprTextDesc', {}, parsed.readable),
      ...(operands.length > 0 ? [element('ObjectRefList', {}, operands)] : []),
    ]);
  }

  /** The objects that references name, which must be of one of `types`. The type `Object` stands for any. */
  #resolveAll(nodes: readonly XmlElement[] | undefined, types: readonly string[]): KnownObject[] {
    return (nodes ?? []).flatMap((node) => {
      const target = this.#resolver.resolve(node);
      if (!target || types.includes('Object') || types.includes(target.type)) return target ?? [];
      const [found, ...wanted] = [target.type, ...types].map(typeInWords);
      return (
        this.#source.refuse(node, `this reference must be of the type ${wanted.join(' or ')}, not ${found}.`) ?? []
      );
    });
  }

  #referenceAttributes(attribute: string, target: KnownObject): Record<string, string> {
    return { ...(attribute === 'objectRef' && objectTypeOf(target.type)), [attribute]: this.referenceTo(target) };
  }
}
