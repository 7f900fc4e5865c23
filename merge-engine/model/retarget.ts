import { isDefined, unique } from '../collections.ts';
import { isReference, pathIn, referenceTo, targetOf } from '../format/references.ts';
import { OWNER } from '../format/table.ts';
import { mapTree, withAttributes, type XmlElement } from '../xml/element.ts';
import type { Draft } from './draft.ts';
import { entryKey, Fact } from './fact.ts';
import { factsIn, type ModelObject, objectOf } from './object.ts';

/** Rewrites every reference in an element and below it. */
export function mapReferences(root: XmlElement, change: (reference: string) => string): XmlElement {
  return mapTree(root, (node) => {
    const references = Object.entries(node.attributes).filter(([, value]) => isReference(value));
    if (references.length === 0) return node;
    return withAttributes(node, Object.fromEntries(references.map(([name, value]) => [name, change(value)])));
  });
}

/** The object with ids replaced: its own, its owner's, its children's and its targets'. Saving mends the paths. */
export function retarget(object: ModelObject, ids: ReadonlyMap<string, string>): ModelObject {
  const facts = factsIn(object).map((fact) => retargetFact(fact, ids));
  return objectOf(ids.get(object.id) ?? object.id, object.type, facts);
}

export function retargetFact(fact: Fact, ids: ReadonlyMap<string, string>): Fact {
  const { type, property, value, entry, rule } = fact;
  const mapped = (id: string) => ids.get(id) ?? id;
  const redirect = (reference: string) => referenceTo(mapped(targetOf(reference)), pathIn(reference));
  if (property === OWNER && typeof value === 'string') return fact.with(mapped(value));
  if (rule.merge === 'children' && entry !== undefined) return new Fact(type, property, value, mapped(entry));
  if (!fact.targets.some((target) => ids.has(target))) return fact;
  if (typeof value === 'string') return fact.with(redirect(value));
  const elements = value.map((node) => mapReferences(node, redirect));
  return new Fact(type, property, elements, entry === undefined || !elements[0] ? entry : entryKey(rule, elements[0]));
}

/** Gives objects other ids, in themselves and wherever they are named. */
export function replaceIds(draft: Draft, pairs: ReadonlyMap<string, string>): void {
  const concerned = [...pairs.keys()].flatMap((id) => [
    id,
    draft.outline(id)?.parent,
    ...draft.nestedIn(id).map((child) => child.id),
    ...draft.usesOf(id).map(({ user }) => user.id),
  ]);
  const objects: ModelObject[] = unique(concerned.filter(isDefined)).flatMap((id) => draft.object(id) ?? []);
  for (const id of pairs.keys()) draft.remove(id);
  for (const object of objects) draft.put(retarget(object, pairs));
}
