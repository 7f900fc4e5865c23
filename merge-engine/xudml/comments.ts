/** XML comments that record what XUDML cannot say. The file is then like Oracle's, and still converts back exactly. */
import { idByOwner, idByPath, NO_ID } from '../format/references.ts';
import { isNestedType } from '../format/table.ts';
import type { XmlElement } from '../xml/element.ts';

export const emptyListComment = (tag: string): string => ` ${tag} is empty `;

/** The comment on an object that names a parent whose list lacks it. */
export const UNLISTED = ' not listed by its parent ';

const IDENTITY = ` ${NO_ID} at `;

/** The comment that gives the stand-in id of an object without one. It escapes `--`, which no comment may hold. */
export function identityComment(id: string): string {
  return `${IDENTITY}${id.replace(/%|-(?=-)/g, (char) => (char === '%' ? '%25' : '%2D'))} `;
}

export function identityInComment({ comments }: XmlElement): string | undefined {
  const note = comments?.findLast((comment) => comment.startsWith(IDENTITY));
  return note?.slice(IDENTITY.length, -1).replace(/%25|%2D/g, decodeURIComponent);
}

/** The id that a comment gives, if an object of this type and parent can have it. */
export function validIdentityInComment(node: XmlElement, parent: string | undefined): string | undefined {
  const [{ tag }, id] = [node, identityInComment(node)];
  if (id === undefined) return undefined;
  if (isNestedType(tag)) return parent && id.startsWith(idByOwner(parent, tag, '')) ? id : undefined;
  const [folder, name = '', deeper] = pathOfIdentity(id)?.split('/') ?? [];
  const isFileName = /^[^.\\:*?"<>|\p{Cc}][^\\:*?"<>|\p{Cc}]*\.xml$/u.test(name);
  return folder?.toLowerCase() === tag.toLowerCase() && isFileName && deeper === undefined ? id : undefined;
}

/** The path in the stand-in id of a top-level object. Undefined for any other id. */
export function pathOfIdentity(id: string): string | undefined {
  const path = id.slice(0, id.lastIndexOf('#'));
  return idByPath(path) === id ? path : undefined;
}
