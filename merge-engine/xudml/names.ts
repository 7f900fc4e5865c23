/** Qualified names as XUDML spells them. Some include a parent that is no part of the model's own name. */
import { typeRule } from '../format/table.ts';
import { quoted } from '../formula/tokens.ts';
import type { Model } from '../model/model.ts';
import { type Outline, targetsOf } from '../model/outline.ts';
import { shapeOf } from './table/shapes.ts';

export function xudmlParentOf(outline: Outline): string | undefined {
  const attributes = Object.values(shapeOf(outline.type)?.parents ?? {});
  return outline.parent ?? attributes.flatMap((attribute) => targetsOf(outline, `@${attribute}`))[0];
}

/** The parts of an object's qualified name, with an empty one for each level that is missing. */
export function namePartsOf(model: Model, outline: Outline, below: Outline[] = []): string[] {
  const parent = model.outline(xudmlParentOf(outline) ?? '');
  const above = parent && !below.includes(parent) ? namePartsOf(model, parent, [...below, outline]) : [];
  const depth = shapeOf(outline.type)?.depth ?? typeRule(outline.type).depth ?? 0;
  while (above.length > 0 && above.length < depth) above.push('');
  return [...above, outline.name];
}

/** Joins parts into a qualified name. An empty part is left out between its dots, unless it is the last. */
export function joinName(parts: string[]): string {
  return parts.map((part, place) => (part || place === parts.length - 1 ? quoted(part) : '')).join('.');
}

/** Splits a qualified name into its parts, without the empty ones. */
export function splitName(name: string): string[] {
  const parts = [...name.matchAll(/"((?:[^"]|"")*)"|[^".\s](?:[^".]*[^".\s])?/g)];
  return parts.map(([whole, inner]) => inner?.replaceAll('""', '"') ?? whole).filter(Boolean);
}

/** A key that is equal for names that differ only in letter case. */
export function nameKey(parts: string[]): string {
  return parts.join('\n').toLowerCase();
}
