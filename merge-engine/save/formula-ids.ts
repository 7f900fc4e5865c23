import { formulaId, isFormulaId, isReference, mdsidOf, targetOf } from '../format/references.ts';
import { descendants, withAttributes, type XmlElement } from '../xml/element.ts';

export function formulaIdsIn(root: XmlElement): string[] {
  return descendants(root)
    .map((node) => node.attributes.mdsid ?? '')
    .filter(isFormulaId);
}

/**
 * Gives each formula the id of its place in the file, and each list entry a `refId` that joins its owner's and its
 * target's ids. `previous` are the ids that the file had: reusing them keeps the textual difference small.
 */
export function withRenumberedIds(root: XmlElement, fileId: string, previous: readonly string[]): XmlElement {
  const byPlace = new Map(previous.map((id) => [Number.parseInt(id.slice(1, 9), 16), id]));
  let place = 0;
  const visit = (original: XmlElement, holder: string): XmlElement => {
    let node = original;
    if (isFormulaId(node.attributes.mdsid ?? '')) {
      place++;
      node = withAttributes(node, { mdsid: byPlace.get(place) ?? formulaId(fileId, place) });
    }
    const owner = node.attributes.mdsid ?? holder;
    if (node.attributes.refId !== undefined) node = withAttributes(node, { refId: refIdOf(node, owner) });
    return node.children.length > 0 ? { ...node, children: node.children.map((child) => visit(child, owner)) } : node;
  };
  return visit(root, '');
}

function refIdOf({ attributes }: XmlElement, owner: string): string {
  const { refId = '' } = attributes;
  const reference = Object.values(attributes).find(isReference);
  if (reference === undefined) return refId;
  const target = mdsidOf(targetOf(reference));
  if (refId.startsWith(owner) && refId.includes(target)) return refId;
  const counter = /_\d+$/.exec(refId)?.[0];
  return counter ? `${owner}_${target}${counter}` : `${owner}-${target}`;
}
