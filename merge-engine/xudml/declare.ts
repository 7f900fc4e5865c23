/** Carrying out the declarations of objects and of mappings. */
import { groupBy, isDefined } from '../collections.ts';
import { NAMESPACES, standardPath } from '../format/references.ts';
import { FILE, isNestedType, OWNER, propertyRule } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import { entryKey, Fact } from '../model/fact.ts';
import { factsOf, ownFactsOf } from '../model/from-xml.ts';
import { type ModelObject, objectOf, withFacts, withoutFacts } from '../model/object.ts';
import { childOf, element } from '../xml/element.ts';
import { type Directory, described, type Known } from './directory.ts';
import type { Content, FieldReader } from './read-fields.ts';
import type { Declaration, Source } from './source.ts';
import type { Field } from './table/field.ts';
import { MAPPING } from './table/logical.ts';
import { isDeclaredByTarget, shapeOf } from './table/shapes.ts';

/** A file on its way into a draft. */
export interface Reading {
  source: Source;
  directory: Directory;
  fields: FieldReader;
  draft: Draft;
}

export interface Declared extends Known, Declaration, Pick<Content, 'related'> {}

/** Oracle's tools write these before the namespaces. */
const LEADING = /^(name|iconIndex|isDefault\w+able)$/;

/** Amendments come first, since a declaration of the same object replaces it whole. */
export function declareObjects(reading: Reading): Declared[] {
  const { source, directory, draft } = reading;
  const identified = source.objects.flatMap((declaration) => {
    const known = declaration.verb === 'delete' ? undefined : directory.identify(declaration);
    return known ? { ...declaration, id: known.id, type: known.type } : [];
  });
  const whole = groupBy(
    identified.filter(({ verb }) => verb === 'declare'),
    ({ id }) => id,
  );
  for (const [, second] of whole.values())
    if (second) source.refuse(second.node, `${described(second.node)} is declared twice.`);
  return identified.flatMap((declaration) => {
    const { id, verb, node } = declaration;
    if (verb === 'amend' && whole.has(id)) {
      reading.fields.read(node, shapeOf(node.tag)?.fields ?? []);
      return [];
    }
    if (verb === 'amend' && !draft.outline(id))
      source.refuse(node, `${described(node)} cannot be changed: it is not there.`);
    return { ...declaration, related: declare(reading, declaration) };
  });
}

function declare(
  { directory, fields, draft }: Reading,
  { node, verb, id, type }: Known & Declaration,
): Map<Field, Known[]> {
  const { parents, fields: table = [] } = shapeOf(type) ?? {};
  const old = draft.object(id);
  const { attributes, children, related } = fields.read(node, table);
  const saysNoParent = !['parentName', 'parentUid', 'parentId'].some((name) => name in node.attributes);
  const parent = verb === 'amend' && saysNoParent ? undefined : directory.parentOf(node);
  const parentAttribute = parent && parents?.[parent.type];
  if (parent && parentAttribute) attributes[parentAttribute] = fields.referenceTo(parent);
  const isNested = isNestedType(type);
  const leading = Object.entries(attributes).filter(([name]) => LEADING.test(name));
  const all = { mdsid: id, ...Object.fromEntries(leading), ...(!isNested && NAMESPACES), ...attributes };
  const place = isNested
    ? parent && new Fact(type, OWNER, parent.id)
    : (old?.facts.get(FILE) ?? new Fact(type, FILE, standardPath(type, id)));
  const given = [...(place ? [place] : []), ...ownFactsOf(element(type, all, children))];
  const properties = new Set(given.map(({ property }) => property));
  const kept = [...(old?.facts.values() ?? [])].filter(
    (fact) => !properties.has(fact.property) && (verb === 'amend' || outlasts(fact)),
  );
  if (place || old) draft.put(objectOf(id, type, inFormerOrder([...given, ...kept], old)));
  return related;
}

/** What a declaration does not replace: what is declared elsewhere, and a password that it leaves out. */
function outlasts({ type, property, rule }: Fact): boolean {
  const isElsewhere = ['children', 'copy'].includes(rule.merge) || property === 'ColumnMapping' || property === OWNER;
  return isElsewhere || isDeclaredByTarget(type, property) || rule.mirrors !== undefined || rule.secret === true;
}

/** Attributes keep their places, so that the file changes no more than it must. */
function inFormerOrder(facts: Fact[], old: ModelObject | undefined): Fact[] {
  const places = new Map([...(old?.facts.keys() ?? [])].map((key, place) => [key, place]));
  const placeOf = ({ key, property }: Fact) =>
    property.startsWith('@') ? (places.get(key) ?? places.size) : places.size;
  return old ? facts.toSorted((one, other) => placeOf(one) - placeOf(other)) : facts;
}

/** A mapping replaces that of its column in its source. One with an empty formula, or under DELETE, takes it away. */
export function declareMappings({ source, fields, draft }: Reading): void {
  const table: Field[] = [{ kind: 'inverse', type: 'LogicalTableSource', property: '' }, ...MAPPING];
  const rule = propertyRule('LogicalTableSource', 'ColumnMapping');
  const read = source.mappings.map(({ node, verb }) => {
    const { attributes, children, related } = fields.read(node, table);
    const mapping = element('ColumnMapping', attributes, children);
    const [column, formula] = ['LogicalColumnExpr', 'Expr'].map((tag) => childOf(mapping, tag));
    const sources = node.children.filter(({ tag }) => tag === 'RefLogicalTableSource');
    if (!column || sources.length !== 1)
      return source.refuse(node, 'a <ColumnMapping> must name one source and its logical column.');
    const isGone = verb === 'delete' || !childOf(formula ?? mapping, 'ExprText')?.text.trim();
    return {
      node,
      verb,
      holder: [...related.values()].flat()[0]?.id ?? '',
      key: `ColumnMapping:${entryKey(rule, mapping)}`,
      mapping,
      isGone,
    };
  });
  for (const [holder, all] of groupBy(read.filter(isDefined), (each) => each.holder)) {
    const had = draft.object(holder)?.facts;
    for (const { node, verb, key } of all)
      if (verb === 'delete' && had && !had.has(key))
        source.refuse(node, 'this mapping cannot be deleted: it is not there.');
    const gone = new Set(all.filter(({ isGone }) => isGone).map(({ key }) => key));
    const set = all.filter(({ isGone }) => !isGone).map(({ mapping }) => mapping);
    const facts = set.length > 0 ? factsOf('LogicalTableSource', 'ColumnMapping', set) : [];
    draft.update(holder, (object) =>
      withFacts(
        withoutFacts(object, ({ key }) => gone.has(key)),
        facts,
      ),
    );
  }
}
