import { groupBy, rememberedByName } from '../../collections.ts';
import { folderOf, idByOwner, idByPath, NO_ID, targetOf } from '../../format/references.ts';
import { FILE, OWNER, propertyRule, typeRule } from '../../format/table.ts';
import type { XmlElement } from '../../xml/element.ts';
import { malformed } from '../../xml/malformed.ts';
import { entryKey, Fact, isFormula } from '../fact.ts';
import { type ModelObject, objectOf } from '../object.ts';

const propertyOf = rememberedByName((attribute) => `@${attribute}`);

/** The objects of one file, each owner before what is nested in it. */
export function objectsIn(root: XmlElement, path: string, origin = path): ModelObject[] {
  const { mdsid } = root.attributes;
  if (!mdsid) {
    throw malformed(
      origin,
      1,
      `<${root.tag}> has no mdsid, so this is no MDS XML object.`,
      'Move the file out of the repository.',
    );
  }
  if (folderOf(path) !== root.tag.toLowerCase()) {
    throw malformed(origin, 1, `a ${root.tag} is in the wrong folder.`, `Move the file to the folder ${root.tag}.`);
  }
  const objects: ModelObject[] = [];
  addObject(root, mdsid === NO_ID ? idByPath(path) : mdsid, new Fact(root.tag, FILE, path), objects);
  return objects;
}

/** The facts of an element that has no objects nested in it. */
export function ownFactsOf(node: XmlElement): Fact[] {
  const attributes = Object.entries(node.attributes).map(
    ([name, value]) => new Fact(node.tag, propertyOf(name), value),
  );
  return [
    ...attributes,
    ...[...groupBy(node.children, ({ tag }) => tag)].flatMap(([tag, all]) => factsOf(node.tag, tag, all)),
  ];
}

function addObject(node: XmlElement, id: string, place: Fact, objects: ModelObject[]): void {
  const type = node.tag;
  const facts = [place];
  const nested: [XmlElement, string][] = [];
  for (const name in node.attributes) facts.push(new Fact(type, propertyOf(name), node.attributes[name] ?? ''));
  if (node.text.trim()) facts.push(new Fact(type, '#text', node.text));
  for (const [tag, elements] of node.children.length > 0 ? groupBy(node.children, (child) => child.tag) : []) {
    if (!areObjects(type, tag, elements)) {
      for (const fact of factsOf(type, tag, elements)) facts.push(fact);
      continue;
    }
    const taken = new Set<string>();
    for (const child of elements) {
      const childId = nestedId(child, id, taken);
      nested.push([child, childId]);
      facts.push(new Fact(type, tag, [{ ...child, attributes: {}, children: [], text: '' }], childId));
    }
  }
  objects.push(objectOf(id, type, facts));
  for (const [child, childId] of nested) addObject(child, childId, new Fact(child.tag, OWNER, id), objects);
}

function areObjects(type: string, tag: string, elements: XmlElement[]): boolean {
  return propertyRule(type, tag).merge === 'children' && elements.every((node) => !isFormula(node));
}

/** A nested object's id. Without an mdsid it is made from the object's claim, so that siblings can come and go. */
function nestedId(node: XmlElement, owner: string, taken: Set<string>): string {
  const { mdsid = NO_ID, name = '' } = node.attributes;
  if (mdsid !== NO_ID) return mdsid;
  const claim = typeRule(node.tag).claims[0];
  const marks =
    claim?.by === 'slot'
      ? claim.properties.map((property) => targetOf(node.attributes[property.slice(1)] ?? ''))
      : [name];
  let id = idByOwner(owner, node.tag, marks.join());
  while (taken.has(id)) id += '+';
  taken.add(id);
  return id;
}

/** The facts that all the elements of one tag make up. */
export function factsOf(type: string, tag: string, elements: readonly XmlElement[]): Fact[] {
  const rule = propertyRule(type, tag);
  const [first] = elements;
  if (!first || (rule.merge !== 'keyed' && rule.merge !== 'ordered')) return [new Fact(type, tag, elements)];
  const entries = rule.wrapped ? elements.flatMap((wrapper) => wrapper.children) : elements;
  // Entries that share a key cannot be told apart from one save to the next, so they are one value.
  const facts = [...groupBy(entries, (entry) => entryKey(rule, entry))].map(
    ([key, same]) => new Fact(type, tag, same, key),
  );
  return rule.wrapped
    ? [new Fact(type, tag, [{ ...first, children: [], spread: first.spread || entries.length > 0 }]), ...facts]
    : facts;
}
