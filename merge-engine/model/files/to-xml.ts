import { groupBy } from '../../collections.ts';
import { mdsidOf } from '../../format/references.ts';
import { elementOrder, propertyRule } from '../../format/table.ts';
import { element, type XmlElement } from '../../xml/element.ts';
import type { Fact } from '../fact.ts';
import { factsByProperty, type ModelObject, textOf } from '../object.ts';

/** An object as an element, with what is nested in it, in the schema's order. */
export function elementOf(object: ModelObject, nestedIn: (owner: string) => readonly ModelObject[]): XmlElement {
  const attributes: Record<string, string> = { mdsid: '' };
  const content = new Map<string, XmlElement[]>();
  const nested = groupBy(nestedIn(object.id), (child) => child.type);
  for (const [property, facts] of factsByProperty(object)) {
    const rule = propertyRule(object.type, property);
    if (property.startsWith('@')) attributes[property.slice(1)] = textOf(object, property) ?? '';
    else if (rule.merge === 'children') content.set(property, []);
    else if (!property.startsWith('#'))
      content.set(property, rule.wrapped ? [wrapped(property, facts)] : facts.flatMap((fact) => fact.elements));
  }
  for (const [type, children] of nested) {
    const elements = inListedOrder(object, children).map((child) => ({
      ...elementOf(child, nestedIn),
      comments: object.facts.get(`${type}:${child.id}`)?.elements[0]?.comments,
    }));
    content.set(type, elements);
  }
  attributes.mdsid = mdsidOf(object.id);
  const children = inSchemaOrder(object.type, [...content.keys()]).flatMap((tag) => content.get(tag) ?? []);
  return {
    ...element(object.type, attributes, children),
    text: children.length > 0 ? '' : (textOf(object, '#text') ?? ''),
  };
}

function wrapped(tag: string, facts: Fact[]): XmlElement {
  const wrapper = facts.find((fact) => fact.entry === undefined)?.elements[0] ?? element(tag);
  return { ...wrapper, children: facts.flatMap((fact) => (fact.entry === undefined ? [] : fact.elements)) };
}

/** Sorts children as their owner lists them. A child names its own owner, so it may be unlisted, and then is last. */
function inListedOrder(owner: ModelObject, children: ModelObject[]): ModelObject[] {
  const places = new Map([...owner.facts.keys()].map((key, place) => [key, place]));
  const placeOf = (child: ModelObject) => places.get(`${child.type}:${child.id}`) ?? places.size;
  return children.toSorted((one, other) => placeOf(one) - placeOf(other));
}

/** Sorts tags in the schema's order. A tag that the schema does not know stays behind the tag that it follows. */
function inSchemaOrder(type: string, tags: string[]): string[] {
  const order = elementOrder(type);
  let rank = -1;
  const ranked = tags.map((tag) => {
    if (order.includes(tag)) rank = order.indexOf(tag);
    return { tag, rank };
  });
  return ranked.sort((one, other) => one.rank - other.rank).map(({ tag }) => tag);
}
