/** Reads and places XML comments. They are no part of the model, so each is known by its object and its element. */
import { idByPath, isFormulaId, NO_ID } from '../format/references.ts';
import { propertyRule } from '../format/table.ts';
import { entryKey } from '../model/fact.ts';
import { descendants, type XmlElement } from '../xml/element.ts';

const POSITIONS = ['comments', 'closingComments', 'trailingComments'] as const;

export interface Comment {
  text: string;
  /** The path of the file that the comment was found in. */
  path: string;
  owner: string;
  /** The path from the owner down to the comment's element. */
  steps: readonly string[];
  position: (typeof POSITIONS)[number];
}

type CommentAnchor = Pick<Comment, 'owner' | 'steps'>;

const placeKey = ({ owner, steps }: CommentAnchor) => JSON.stringify([owner, ...steps]);

export function keyOf(comment: Comment): string {
  return `${placeKey(comment)} ${comment.position} ${comment.text}`;
}

export function commentsIn(root: XmlElement, path: string): Comment[] {
  if (!descendants(root).some((node) => node.comments ?? node.closingComments ?? node.trailingComments)) return [];
  const found: Comment[] = [];
  mapPlaces(root, path, (node, place) => {
    for (const position of POSITIONS)
      for (const text of node[position] ?? []) found.push({ text, path, ...place, position });
    return node;
  });
  return found;
}

/**
 * The tree with these comments and no others. With `keepsStrays`, one whose element is gone goes to the end of the
 * nearest element above it.
 */
export function withComments(
  root: XmlElement,
  path: string,
  comments: readonly Comment[],
  { keepsStrays }: { keepsStrays: boolean },
): XmlElement {
  const places = new Set<string>();
  mapPlaces(root, path, (node, place) => {
    places.add(placeKey(place));
    return node;
  });
  const texts = new Map<string, string[]>();
  for (const comment of comments) {
    const { owner, steps, position } = comment;
    const above = steps.map((_, count) => placeKey({ owner, steps: steps.slice(0, count) }));
    const isStray = !places.has(placeKey(comment)) || (position === 'trailingComments' && owner !== idOf(root, path));
    if (isStray && !keepsStrays) continue;
    const nearest = above.findLast((key) => places.has(key)) ?? placeKey({ owner: idOf(root, path), steps: [] });
    const key = isStray ? `${nearest} closingComments` : `${placeKey(comment)} ${position}`;
    texts.set(key, [...(texts.get(key) ?? []), comment.text]);
  }
  return mapPlaces(root, path, (node, place) => ({
    ...node,
    ...Object.fromEntries(POSITIONS.map((position) => [position, texts.get(`${placeKey(place)} ${position}`)])),
  }));
}

function idOf({ attributes: { mdsid = NO_ID } }: XmlElement, path: string): string {
  return mdsid === NO_ID ? idByPath(path) : mdsid;
}

function mapPlaces(
  root: XmlElement,
  path: string,
  change: (node: XmlElement, place: CommentAnchor) => XmlElement,
): XmlElement {
  const visit = (node: XmlElement, place: CommentAnchor, parentTag: string): XmlElement => {
    const changed = change(node, place);
    const counts = new Map<string, number>();
    const children = node.children.map((child) => {
      const { mdsid = NO_ID } = child.attributes;
      if (mdsid !== NO_ID && !isFormulaId(mdsid)) return visit(child, { owner: mdsid, steps: [] }, node.tag);
      const step = stepTo(child, node.tag, parentTag);
      counts.set(step, (counts.get(step) ?? 0) + 1);
      return visit(child, { owner: place.owner, steps: [...place.steps, `${step} ${counts.get(step)}`] }, node.tag);
    });
    return { ...changed, children };
  };
  return visit(root, { owner: idOf(root, path), steps: [] }, '');
}

/** One step of the path to an element. A list entry is known by its key, so that others can come and go. */
function stepTo(node: XmlElement, parent: string, grandparent: string): string {
  const wrapper = propertyRule(grandparent, parent);
  const rule = wrapper.wrapped ? wrapper : propertyRule(parent, node.tag);
  const isEntry = wrapper.wrapped || (!rule.wrapped && (rule.merge === 'keyed' || rule.merge === 'ordered'));
  return isEntry ? `${node.tag} ${entryKey(rule, node)}` : node.tag;
}
