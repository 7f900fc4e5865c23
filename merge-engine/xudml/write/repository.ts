/** Writes a repository as XUDML. A patch uses the same order of declarations, and the same form of file. */
import { compareText, groupBy } from '../../collections.ts';
import { NAMESPACES } from '../../format/references.ts';
import { isNestedType } from '../../format/table.ts';
import type { Model } from '../../model/model.ts';
import type { ModelObject } from '../../model/object.ts';
import { type Outline, outlineOf } from '../../model/outline.ts';
import type { Repository } from '../../model/repository.ts';
import { element, type XmlElement } from '../../xml/element.ts';
import { DEFAULT_STYLE, writeXml } from '../../xml/write.ts';
import { listingOf, siblingsOf } from '../listing.ts';
import { xudmlParentOf } from '../names.ts';
import { rankOf } from '../table/shapes.ts';
import { FieldWriter } from './fields.ts';

/** A whole repository as a XUDML file, passwords included. */
export function toXudml(repository: Repository): Uint8Array {
  const writer = new FieldWriter(repository, 'repository', true);
  const objects = repository.files().flatMap((file) => [...file.objects.values()]);
  const mappings = objects
    .toSorted((one, other) => compareText(one.id, other.id))
    .flatMap((object) => writer.mappings(object, [...object.facts.keys()]));
  return fileOf({ DECLARE: [...declarations(repository, writer, objects), ...mappings] });
}

/**
 * The objects' declarations, type by type, and each after those of its type that it refers to, unless they form a
 * circle. Siblings stay together and in order, since nothing else gives their order where there is no list.
 */
export function declarations(model: Model, writer: FieldWriter, objects: ModelObject[]): XmlElement[] {
  const groupOf = (outline: Outline) => {
    const parent = model.outline(xudmlParentOf(outline) ?? '');
    const isOrdered = parent && (isNestedType(outline.type) || listingOf(parent.type, outline.type));
    return isOrdered ? `${parent.id} ${outline.type}` : outline.id;
  };
  const inOrder = objects
    .map((object) => ({ object, key: groupOf(outlineOf(object)) }))
    .sort(
      (one, other) =>
        rankOf(one.object) - rankOf(other.object) ||
        compareText(one.key, other.key) ||
        compareText(one.object.id, other.object.id),
    );
  const waiting = groupBy(inOrder, ({ key }) => key);
  const written: XmlElement[] = [];
  const write = (key: string) => {
    const group = waiting.get(key)?.map(({ object }) => object);
    const [first] = group ?? [];
    if (!group || !first) return;
    waiting.delete(key);
    const siblings = (group.length > 1 && siblingsOf(model, outlineOf(first))) || [];
    const places = new Map(siblings.map((id, place) => [id, place]));
    const ready = group
      .sort((one, other) => (places.get(one.id) ?? places.size) - (places.get(other.id) ?? places.size))
      .map((object) => writer.declaration(object));
    for (const needed of ready.flatMap(({ needs }) => needs).map((id) => model.outline(id)))
      if (needed?.type === first.type) write(groupOf(needed));
    for (const { node } of ready) written.push(node);
  };
  for (const key of waiting.keys()) write(key);
  return written;
}

export function fileOf(sections: Record<string, XmlElement[]>): Uint8Array {
  const filled = Object.entries(sections).flatMap(([tag, content]) =>
    content.length > 0 ? element(tag, {}, content) : [],
  );
  return writeXml(element('Repository', { 'xmlns:xsi': NAMESPACES['xmlns:xsi'] }, filled), {
    ...DEFAULT_STYLE,
    ending: '\n',
  });
}
