/**
 * What XUDML cannot say stands in a comment before the declaration. The file is then as Oracle's, and still converts
 * back exactly.
 */
import { idByOwner, idByPath, NO_ID } from '../format/references.ts';
import { isNestedType } from '../format/table.ts';
import type { XmlElement } from '../xml/element.ts';

export const emptyListComment = (tag: string): string => ` ${tag} is empty `;

/** The object names its parent, whose list lacks it. */
export const UNLISTED = ' not listed by its parent ';

const IDENTITY = ` ${NO_ID} at `;

/** An object without an id is known by its place. No comment may hold two hyphens in a row. */
export function identityComment(id: string): string {
  return `${IDENTITY}${id.replace(/%|-(?=-)/g, (char) => (char === '%' ? '%25' : '%2D'))} `;
}

export function identityInComment({ comments }: XmlElement): string | undefined {
  const note = comments?.findLast((comment) => comment.startsWith(IDENTITY));
  return note?.slice(IDENTITY.length, -1).replace(/%25|%2D/g, decodeURIComponent);
}

/** The identity that a note gives, if an object of this type and parent can have it. */
export function validIdentityInComment(node: XmlElement, parent: string | undefined): string | undefined {
  const [{ tag }, id] = [node, identityInComment(node)];
  if (id === undefined) return undefined;
  if (isNestedType(tag)) return parent && id.startsWith(idByOwner(parent, tag, '')) ? id : undefined;
  const [folder, name = '', deeper] = pathOfIdentity(id)?.split('/') ?? [];
  const isFileName = /^[^.\\:*?"<>|\p{Cc}][^\\:*?"<>|\p{Cc}]*\.xml$/u.test(name);
  return folder?.toLowerCase() === tag.toLowerCase() && isFileName && deeper === undefined ? id : undefined;
}

/** The file of a top-level object that is known by it. */
export function pathOfIdentity(id: string): string | undefined {
  const path = id.slice(0, id.lastIndexOf('#'));
  return idByPath(path) === id ? path : undefined;
}
