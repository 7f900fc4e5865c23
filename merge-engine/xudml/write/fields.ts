/** Writes an object of the model as a XUDML element. Whatever the table has no field for is refused. */
import { MudError } from '../../errors.ts';
import { MAPPING } from '../../format/logical.ts';
import { isReference, targetOf } from '../../format/references.ts';
import { typeInWords } from '../../format/table.ts';
import { withOperands } from '../../formula/bind.ts';
import { operandsOf } from '../../model/fact.ts';
import { elementOf } from '../../model/files/to-xml.ts';
import { storedText, textWithQualifiedNames } from '../../model/meaning/formula.ts';
import { type Model, pathOf } from '../../model/model.ts';
import { refTo } from '../../model/names.ts';
import { type ModelObject, withoutFacts } from '../../model/object.ts';
import { type Outline, outlineOf, targetsOf } from '../../model/outline.ts';
import { childOf, element, type XmlElement } from '../../xml/element.ts';
import { emptyListComment, UNLISTED } from '../comments.ts';
import { holdersOf, isUnlisted } from '../listing.ts';
import type { Field } from '../table/field.ts';
import { MAPPING_FIELDS } from '../table/logical.ts';
import { isDeclaredByTarget, shapeOf } from '../table/shapes.ts';
import { ReferenceWriter } from './references.ts';

/** One element of MDS XML, and the parts of it that fields have taken. */
interface WriteContext {
  holder: Outline;
  node: XmlElement;
  taken: Set<string>;
  comments: string[];
}

export class FieldWriter {
  readonly references: ReferenceWriter;
  readonly #model: Model;
  readonly #isPatch: boolean;
  readonly #withPasswords: boolean;
  /** The objects that the element being written refers to. */
  #needs: string[] = [];

  /** Writers for one file share `numbers`. A patch spells formulas anew, since stale text would read as an edit. */
  constructor(model: Model, kind: 'patch' | 'repository', withPasswords: boolean, numbers = new Map<string, number>()) {
    this.#model = model;
    this.#isPatch = kind === 'patch';
    this.#withPasswords = withPasswords;
    this.references = new ReferenceWriter(model, numbers);
  }

  /** An object's declaration, with the ids that it refers to as `needs`. */
  declaration(object: ModelObject): { node: XmlElement; needs: string[] } {
    const holder = outlineOf(object);
    const shape = shapeOf(object.type) ?? this.#refuse(holder, 'its type');
    const own = withoutFacts(
      object,
      ({ property, rule }) =>
        ['children', 'copy', 'cosmetic'].includes(rule.merge) ||
        property === MAPPING ||
        isDeclaredByTarget(object.type, property) ||
        (rule.secret === true && !this.#withPasswords),
    );
    const parentAttributes = [...Object.values(shape.parents ?? {}), shape.grandparent].map((name) => `@${name}`);
    this.#needs = [];
    const node = elementOf(own, () => []);
    const { attributes, children, comments } = this.#content(holder, node, shape.fields, [
      '@mdsid',
      ...parentAttributes,
    ]);
    const { name = '', iconIndex, ...others } = attributes;
    const bare = this.references.bare(holder);
    const all = { name, ...(iconIndex && { iconIndex }), ...bare.attributes, ...others };
    const notes = [...(bare.comments ?? []), ...(isUnlisted(this.#model, holder) ? [UNLISTED] : []), ...comments];
    return { node: { ...element(object.type, all, children), comments: notes }, needs: this.#needs.splice(0) };
  }

  /** The `ColumnMapping` statements for those of an object's `keys` that are mappings. */
  mappings(object: ModelObject, keys: string[], { withFormula = true } = {}): XmlElement[] {
    const [fields, skipped] = withFormula ? [MAPPING_FIELDS, []] : [MAPPING_FIELDS.slice(0, 1), ['Expr']];
    const facts = keys.flatMap((key) => (key.startsWith(`${MAPPING}:`) ? (object.facts.get(key) ?? []) : []));
    return facts
      .flatMap(({ elements }) => elements)
      .map((mapping) => {
        const source = outlineOf(object);
        const { attributes, children } = this.#content(source, mapping, fields, skipped);
        return element(MAPPING, attributes, [this.#reference(source, source.id), ...children]);
      });
  }

  #content(
    holder: Outline,
    node: XmlElement,
    fields: readonly Field[],
    skipped: string[] = [],
    renamed: Readonly<Record<string, string>> = {},
  ) {
    const context = { holder, node, taken: new Set([...skipped, '@objectTypeId']), comments: [] };
    const children = fields.flatMap((field) => this.#write(field, context));
    const attributes = Object.entries(node.attributes).filter(([name]) => !context.taken.has(`@${name}`));
    const left =
      node.children.find(({ tag }) => !context.taken.has(tag))?.tag ??
      attributes.find(([, value]) => isReference(value))?.[0];
    if (left !== undefined || node.text.trim()) this.#refuse(holder, left === undefined ? 'its text' : `its ${left}`);
    return {
      attributes: Object.fromEntries(attributes.map(([name, value]) => [renamed[name] ?? name, value])),
      comments: context.comments,
      children,
    };
  }

  #write(field: Field, context: WriteContext): XmlElement[] {
    const { holder, node, taken } = context;
    const take = (tag: string, from = node) => {
      taken.add(tag);
      return from.children.filter((child) => child.tag === tag);
    };
    const attribute = (name: string) => {
      taken.add(`@${name}`);
      return node.attributes[name];
    };
    const wrap = (content: XmlElement[], evenIfEmpty = false) =>
      !field.tag ? content : content.length > 0 || evenIfEmpty ? [element(field.tag, {}, content)] : [];
    const referencesTo = (ids: string[]) => ids.map((id) => this.#reference(holder, id));
    switch (field.kind) {
      case 'same': {
        const nodes = take(field.tag);
        return nodes.length === 0 && field.always ? [element(field.tag)] : nodes;
      }
      case 'foreign':
        return [element(field.tag)];
      case 'reference': {
        const value = !field.isOnlyRead && attribute(field.attribute);
        return value ? wrap([this.#reference(holder, targetOf(value), field.types.includes('Object'))]) : [];
      }
      case 'list': {
        const wrappers = field.mds ? take(field.mds) : [];
        const entries = field.mds ? wrappers.flatMap(({ children }) => children) : take(field.entry);
        if (field.commentsIfEmpty && wrappers.length > 0 && entries.length === 0) {
          context.comments.push(emptyListComment(field.tag ?? ''));
          return [];
        }
        const targets = entries.map(({ attributes }) => targetOf(attributes[field.attribute] ?? ''));
        return wrap(
          targets.map((id) => this.#reference(holder, id, field.entry === 'RefObject')),
          wrappers.length > 0,
        );
      }
      case 'order':
        return wrap(
          referencesTo(this.#model.nestedIn(holder.id).flatMap(({ id, type }) => (type === field.type ? id : []))),
        );
      case 'inverse':
        return wrap(referencesTo(holdersOf(this.#model, holder.id, field).sort()));
      case 'repeat':
        if (field.written === 'root levels') return wrap(referencesTo(this.#rootLevels(holder)));
        return wrap(referencesTo(field.written ? holdersOf(this.#model, holder.id, field.written).sort() : []));
      case 'formula':
        return take(field.mds).flatMap((formula) => wrap(this.#formula(holder, formula)));
      case 'records': {
        const wrappers = field.mdsWrapper ? take(field.mdsWrapper) : [node];
        const items = wrappers
          .flatMap((wrapper) => take(field.mds, wrapper))
          .map((item) => {
            const { attributes, children } = this.#content(holder, item, field.fields, [], field.attributes);
            return element(field.items[0] ?? '', attributes, children.length > 0 ? children : '');
          });
        return wrap(items, Boolean(field.mdsWrapper) && wrappers.length > 0);
      }
      case 'roles':
        return wrap([1, 2].map((end) => this.#role(holder, end, attribute)));
      case 'copy':
        return wrap(this.#mappingCopy(holder), true);
    }
  }

  #role(join: Outline, end: number, attribute: (name: string) => string | undefined): XmlElement {
    const given = ['multiplicity', 'isAggregate']
      .map((name) => [name, attribute(name + end)])
      .filter(([, value]) => value !== undefined);
    const table = targetOf(attribute(`logicalTable${end}Ref`) ?? '');
    return element('Role', Object.fromEntries(given), [this.#reference(join, table)]);
  }

  /** A formula's elements. A constant has its readable text alone, unless that could be read as naming something. */
  #formula(holder: Outline, formula: XmlElement): XmlElement[] {
    const [pattern, operands] = [childOf(formula, 'ExprText')?.text ?? '', operandsOf(formula)];
    const stored = this.#isPatch && pattern ? '' : storedText(formula);
    const readable = stored || (textWithQualifiedNames(formula, this.#model) ?? '');
    const isPlain =
      pattern === readable && operands.length === 0 && withOperands(pattern, (id) => ({ id })).operands.length === 0;
    const references = operands.map((id) => this.#reference(holder, id, true));
    const objects = references.length > 0 ? [element('Objects', {}, references)] : [];
    return [
      element('Expr', {}, readable),
      ...(isPlain || !pattern ? [] : [element('ExprText', {}, pattern), ...objects]),
    ];
  }

  /** A column's copy of its mapping, taken from the first source that has one. Oracle's tools choose any. */
  #mappingCopy(column: Outline): XmlElement[] {
    const { id, parent = '' } = column;
    const sources = targetsOf(this.#model.outline(parent), 'RefTableSources');
    const [first] = sources.flatMap(
      (source) => this.#model.object(source)?.facts.get(`${MAPPING}:${id}`)?.elements ?? [],
    );
    const formula = first && childOf(first, 'Expr');
    return formula ? this.#formula(column, formula) : [];
  }

  #rootLevels({ id }: Outline): string[] {
    const levels = this.#model.nestedIn(id);
    const below = new Set(levels.flatMap((level) => targetsOf(level, 'RefChildLevels')));
    return levels.map((level) => level.id).filter((level) => !below.has(level));
  }

  #reference(holder: Outline, id: string, isOfAnyType = false): XmlElement {
    const target =
      this.#model.outline(id) ??
      this.#refuse(
        holder,
        'a reference to an object that is not there',
        'Find it with the consistency check, and mend it.',
      );
    this.#needs.push(id);
    return this.references.to(target, isOfAnyType);
  }

  #refuse({ id, type }: Outline, what: string, hint = 'Keep this repository as MDS XML, or take that out.'): never {
    const where = pathOf(this.#model, id);
    throw new MudError(
      'input/not-writable-as-xudml',
      `${where}: the ${typeInWords(type)} ${refTo(id, this.#model).name} cannot be written as XUDML, for ${what}.`,
      hint,
      { id, path: where },
    );
  }
}
