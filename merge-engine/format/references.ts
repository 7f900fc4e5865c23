/** How files, ids and references are spelled. Paths here are relative to the base folder: `<Type>/<file>.xml`. */
import { digest } from '../hash.ts';

const PREFIX = '/oracle/bi/server/base/';

/** The mdsid that one release of Oracle's tools writes on every object that it has no id for. */
export const NO_ID = 'mError';

export const NAMESPACES = {
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
  xmlns: 'http://www.oracle.com/obis/repository',
};

export function isReference(value: string): boolean {
  return value.length > PREFIX.length && value.startsWith(PREFIX) && value.includes('#');
}

export function pathIn(reference: string): string {
  return reference.slice(PREFIX.length, reference.lastIndexOf('#'));
}

/** The id of the object referred to. */
export function targetOf(reference: string): string {
  const mdsid = reference.slice(reference.lastIndexOf('#') + 1).trim();
  return mdsid === NO_ID ? idByPath(pathIn(reference)) : mdsid;
}

export function referenceTo(id: string, path: string): string {
  return `${PREFIX}${path.replace(/\.xml$/i, '.xml')}#${mdsidOf(id)}`;
}

/** The id that stands in for a top-level object's missing mdsid. */
export function idByPath(path: string): string {
  return `${path.replace(/\.xml$/i, '.xml')}#${NO_ID}`;
}

/** The id that stands in for a nested object's missing mdsid. `mark` tells it from siblings of its type. */
export function idByOwner(owner: string, type: string, mark: string): string {
  return `${owner}>${type}${mark && `:${mark}`}`;
}

/** The id of the nearest owner in an id made by `idByOwner`. Any other id is returned as it is. */
export function outermostOwnerIn(id: string): string {
  return id.split('>', 1)[0] ?? id;
}

/** The id as a file spells it. */
export function mdsidOf(id: string): string {
  return /[#>]/.test(id) ? NO_ID : id;
}

export function isFormulaId(mdsid: string): boolean {
  return mdsid.startsWith('-01f4-', 9);
}

/** The id of the formula at this place in a file. It starts with the place, and the rest differs from file to file. */
export function formulaId(fileId: string, place: number): string {
  const tail = digest(fileId, place);
  return `m${place.toString(16).padStart(8, '0')}-01f4-0000-${tail.slice(0, 4)}-${tail.slice(4, 16)}`;
}

/** An id for a new object. The same seed always gives the same id. */
export function idFrom(...seed: unknown[]): string {
  const hex = digest(...seed);
  return `m${hex.slice(0, 8)}-0c00-1000-${hex.slice(8, 12)}-${hex.slice(12, 24)}`;
}

export function standardPath(type: string, id: string): string {
  return `${type}/${/^m[\w-]+$/.test(id) ? id.slice(1) : idFrom(id).slice(1)}.xml`;
}

export function folderOf(path: string): string {
  return path.slice(0, path.indexOf('/')).toLowerCase();
}
