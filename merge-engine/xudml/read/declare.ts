/** Applies a file's declarations and amendments of objects to a draft. */
import { groupBy } from '../../collections.ts';
import { MAPPING } from '../../format/logical.ts';
import { NAMESPACES, standardPath } from '../../format/references.ts';
import { FILE, isNestedType, OWNER } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { Fact } from '../../model/fact.ts';
import { ownFactsOf } from '../../model/files/from-xml.ts';
import { factsIn, type ModelObject, objectOf, textOf, withFacts } from '../../model/object.ts';
import { childOf, element, mapTree, type XmlElement } from '../../xml/element.ts';
import { pathOfIdentity } from '../comments.ts';
import { propertyOf } from '../table/field.ts';
import { isDeclaredByTarget, shapeOf } from '../table/shapes.ts';
import type { ElementContent, FieldReader } from './fields.ts';
import type { KnownObject, Resolver } from './resolver.ts';
import { type Declaration, describeNode, type Source } from './source.ts';

/** The state of reading one XUDML file into a draft. */
export interface ReadContext {
  source: Source;
  resolver: Resolver;
  fields: FieldReader;
  draft: Draft;
}

export interface Declared extends KnownObject, Declaration, Pick<ElementContent, 'related'> {}

/** The attributes that Oracle's tools write before the namespaces. */
const LEADING = /^(name|iconIndex|isDefault\w+able)$/;

/** Applies declarations and amendments. An amendment of an object that is also declared whole is only checked. */
export function declareObjects(context: ReadContext): Declared[] {
  const { source, resolver, draft } = context;
  const identified = source.objects.flatMap((declaration) => {
    const known = declaration.verb === 'delete' ? undefined : resolver.identify(declaration);
    return known ? { ...declaration, id: known.id, type: known.type } : [];
  });
  const declared = groupBy(
    identified.filter(({ verb }) => verb === 'declare'),
    ({ id }) => id,
  );
  for (const [, second] of declared.values())
    if (second) source.refuse(second.node, `${describeNode(second.node)} is declared twice.`);
  return identified.flatMap((declaration) => {
    const { id, verb, node } = declaration;
    if (verb === 'amend' && declared.has(id)) {
      context.fields.read(node, shapeOf(node.tag)?.fields ?? []);
      return [];
    }
    if (verb === 'amend' && !draft.outline(id))
      source.refuse(node, `${describeNode(node)} cannot be changed: it is not there.`);
    return { ...declaration, related: declare(context, declaration) };
  });
}

function declare(
  { source, resolver, fields, draft }: ReadContext,
  { node, verb, id, type }: KnownObject & Declaration,
): Declared['related'] {
  const { parents, fields: table = [], required = [], needs = [] } = shapeOf(type) ?? {};
  const old = draft.object(id);
  const { attributes, children, related } = fields.read(node, table);
  if (verb === 'declare' ? !node.attributes.name : node.attributes.name === '')
    source.refuse(node, `<${type}> has no name.`);
  const saysNoParent = !['parentName', 'parentUid', 'parentId'].some((name) => name in node.attributes);
  const parent = verb === 'amend' && saysNoParent ? undefined : resolver.parentOf(node);
  const parentAttribute = parent && parents?.[parent.type];
  if (parent && parentAttribute) attributes[parentAttribute] = fields.referenceTo(parent);
  const isNested = isNestedType(type);
  const leading = Object.entries(attributes).filter(([name]) => LEADING.test(name));
  const all = { mdsid: id, ...Object.fromEntries(leading), ...(!isNested && NAMESPACES), ...attributes };
  const place = isNested
    ? parent && new Fact(type, OWNER, parent.id)
    : (old?.facts.get(FILE) ?? new Fact(type, FILE, pathOfIdentity(id) ?? standardPath(type, id)));
  const given = [...(place ? [place] : []), ...ownFactsOf(element(type, all, children))];
  const properties = new Set(given.map(({ property }) => property));
  // An element that is given empty brings no fact, and still replaces what was there.
  const emptied = table.filter(({ tag }) => node.children.some((child) => child.tag === tag)).map(propertyOf);
  const kept = factsIn(old).filter(
    (fact) =>
      !properties.has(fact.property) &&
      !emptied.includes(fact.property) &&
      (verb === 'amend' || survivesDeclaration(fact)),
  );
  const isIn = (facts: Fact[]) => (property: string) => facts.some((fact) => fact.property === property);
  const needed = source.isPatch ? needs.filter((property) => !old || isIn([...old.facts.values()])(property)) : [];
  fields.expect(node, table, [...required, ...needed], isIn([...given, ...kept]));
  const facts = [...given, ...kept].filter((fact) => !(verb === 'amend' && isCleared(fact, old)));
  const object = objectOf(id, type, inFormerOrder(facts, old));
  if (place || old) draft.put(old && verb === 'amend' ? withQueriesInSync(object, old, properties) : object);
  return related;
}

/** Whether an amendment empties a flag or a number. Those cannot be empty, so the attribute is removed. */
function isCleared({ value, key, rule }: Fact, old: ModelObject | undefined): boolean {
  return value === '' && !rule.local && !rule.secret && /^(true|false|-?[\d.]+)$/.test(textOf(old, key) ?? '');
}

/** Whether a fact survives a declaration that omits it: a password does, and so does what is declared elsewhere. */
function survivesDeclaration({ type, property, rule }: Fact): boolean {
  const isElsewhere = ['children', 'copy'].includes(rule.merge) || property === MAPPING || property === OWNER;
  return isElsewhere || isDeclaredByTarget(type, property) || rule.mirrors !== undefined || rule.secret === true;
}

/** The facts with the attributes in their former order, so that the file changes no more than it must. */
function inFormerOrder(facts: Fact[], old: ModelObject | undefined): Fact[] {
  const places = new Map([...(old?.facts.keys() ?? [])].map((key, place) => [key, place]));
  const placeOf = ({ key, property }: Fact) =>
    property.startsWith('@') ? (places.get(key) ?? places.size) : places.size;
  return old ? facts.toSorted((one, other) => placeOf(one) - placeOf(other)) : facts;
}

const [QUERY, BY_DATABASE] = ['InitString', 'DBMapItem'];

/** An amended init block with both copies of its query alike, as Oracle's tools keep them, if only one was given. */
function withQueriesInSync(amended: ModelObject, old: ModelObject, given: ReadonlySet<string>): ModelObject {
  const query = old.facts.get(QUERY);
  if (!query || given.has(QUERY) === given.has(BY_DATABASE)) return amended;
  const copies = [...old.facts.values()].filter(
    (fact) => fact.property === BY_DATABASE && sqlIn(fact)?.trim() === sqlIn(query)?.trim(),
  );
  const [leaders, followers] = given.has(QUERY) ? [[query], copies] : [copies, [query]];
  const sql = leaders.map(({ key }) => sqlIn(amended.facts.get(key))).find((text) => text !== undefined);
  if (sql === undefined) return amended;
  const following = followers.filter(({ key }) => amended.facts.has(key));
  const withSql = (node: XmlElement) => ([QUERY, 'Value'].includes(node.tag) ? { ...node, text: sql } : node);
  const updated = following.map((fact) => fact.with(fact.elements.map((root) => mapTree(root, withSql))));
  return withFacts(amended, updated);
}

function sqlIn(fact: Fact | undefined): string | undefined {
  const [node] = fact?.elements ?? [];
  return node && (childOf(node, 'Value') ?? node).text;
}
