/** What the elements of an item are, whatever prefixes its file gives the namespaces. */
import type { XmlElement } from '../../xml/element.ts';
import { type Scope, scopeOfSubjectArea } from './scope.ts';
import { onlyPartIn } from './source.ts';

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** An element's `xsi:type`, without its prefix. */
export function schemaTypeOf({ attributes }: XmlElement): string {
  for (const name in attributes) if (name.endsWith(':type')) return localName(attributes[name] ?? '');
  return '';
}

/** The scope of an element that names a subject area. */
export function scopeGivenBy({ attributes: { subjectArea } }: XmlElement): Scope | undefined {
  return subjectArea?.trim() ? scopeOfSubjectArea(onlyPartIn(subjectArea, 'word').text) : undefined;
}
