/** The model into XUDML: a whole repository, or the patch from one to another. */
import { compareText, groupBy, isDefined } from '../collections.ts';
import { type Delta, deltasBetween } from '../diff/deltas.ts';
import { describeProperty, holdsSecret } from '../diff/describe.ts';
import { MudError } from '../errors.ts';
import { isNestedType, OWNER, propertyRule, typeLabel } from '../format/table.ts';
import { lineOf, type Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { differingKeys, type ModelObject, reorderedProperties, textOf, withText } from '../model/object.ts';
import { type Outline, outlineOf } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { element, type XmlElement } from '../xml/element.ts';
import { DEFAULT_STYLE, writeXml } from '../xml/write.ts';
import { parentIn } from './names.ts';
import { MAPPING } from './table/logical.ts';
import { isDeclaredByTarget, listsOrderOf, XUDML_TYPES } from './table/shapes.ts';
import { FieldWriter } from './write-fields.ts';

export interface Patch {
  xudml: string;
  /** The objects whose new or changed passwords it leaves out. */
  withoutPasswords: ObjectRef[];
}

export function toXudml(repository: Repository): Uint8Array {
  const writer = new FieldWriter(repository, 'repository');
  const objects = repository.files().flatMap((file) => [...file.objects.values()]);
  const mappings = objects
    .toSorted((one, other) => compareText(one.id, other.id))
    .flatMap((object) => mappingsIn(writer, object, [...object.facts.keys()]));
  return fileOf({ DECLARE: [...declarations(repository, writer, objects, true), ...mappings] });
}

export function patchBetween(
  before: Repository,
  after: Repository,
  options: { withPasswords?: boolean | undefined; paths?: string[] | undefined } = {},
): Patch {
  const { withPasswords = false, paths } = options;
  const deltas = deltasBetween(before, after, paths);
  const numbers = new Map<string, number>();
  const [old, writer] = [new FieldWriter(before, 'patch', numbers), new FieldWriter(after, 'patch', numbers)];
  const ids = new Set(deltas.flatMap((delta) => toDeclare(delta, after, withPasswords)));
  const objects = [...ids]
    .map((id) => after.object(id))
    .filter(isDefined)
    .map((object) => withClearedSecrets(object, before.object(object.id)));
  if (!withPasswords) for (const object of objects) refuseEmbeddedSecrets(object, after);
  const mappings = deltas.flatMap(({ before: was, after: now }) =>
    now ? mappingsIn(writer, now, differingKeys(was, now)) : [],
  );
  const unmapped = deltas.flatMap(({ before: was, after: now }) =>
    was && now
      ? mappingsIn(
          old,
          was,
          differingKeys(was, now).filter((key) => !now.facts.has(key)),
          MAPPING.slice(0, 1),
        )
      : [],
  );
  // What is nested goes with its owner.
  const gone = deltas
    .flatMap(({ before: was, after: now }) => (was && !now ? outlineOf(was) : []))
    .filter(({ file, parent = '' }) => file !== undefined || after.outline(parent));
  const hasNewSecret = ({ before: was, after: now }: Delta) =>
    now && differingKeys(was, now).some((key) => propertyRule(now.type, key).secret);
  return {
    xudml: new TextDecoder().decode(
      fileOf({
        DECLARE: [...declarations(after, writer, objects, withPasswords), ...mappings],
        DELETE: [
          ...unmapped,
          ...gone.sort((one, other) => rankOf(other) - rankOf(one)).map((outline) => old.bare(outline)),
        ],
      }),
    ),
    withoutPasswords: withPasswords ? [] : deltas.filter(hasNewSecret).map(({ id }) => refTo(id, after)),
  };
}

/** The objects whose declarations carry a change: mostly its own, but XUDML keeps some facts elsewhere. */
function toDeclare({ id, before, after }: Delta, model: Model, withPasswords: boolean): string[] {
  if (!after) return [];
  const { type } = after;
  const keys = differingKeys(before, after);
  const facts = keys.flatMap((key) => [before?.facts.get(key), after.facts.get(key)]).filter(isDefined);
  const reordered = before ? reorderedProperties(before, after) : [];
  const isOwn = (property: string) => {
    const { merge, secret } = propertyRule(type, property);
    if (merge === 'children') return listsOrderOf(type, property);
    return property !== 'ColumnMapping' && !isDeclaredByTarget(type, property) && (withPasswords || !secret);
  };
  const farEnds = facts.filter(({ property }) => isDeclaredByTarget(type, property)).flatMap(({ targets }) => targets);
  const displaced = [...groupBy(model.nestedIn(id), (child) => child.type)].flatMap(([tag, children]) => {
    const isKept = children.map((child) => before?.facts.has(`${tag}:${child.id}`) === true);
    const isAppendedTo = !reordered.includes(tag) && !isKept.some((kept, place) => kept && isKept[place - 1] === false);
    return listsOrderOf(type, tag) || isAppendedTo ? [] : children.map((child) => child.id);
  });
  return [
    ...(!before || [...facts.map(({ property }) => property), ...reordered].some(isOwn) ? [id] : []),
    ...farEnds,
    ...displaced,
  ];
}

/** A password inside a longer value can be neither left out nor masked: the patch would then damage its target. */
function refuseEmbeddedSecrets({ id, type, facts }: ModelObject, model: Model): void {
  const fact = [...facts.values()].find((each) => !each.rule.secret && holdsSecret(each, model, id));
  if (!fact) return;
  throw new MudError(
    'input',
    `The patch would declare ${typeLabel(type).toLowerCase()} ${refTo(id, model).name}, which seems to have a password in its ${describeProperty(fact, model).label}.`,
    'To carry it, pass --with-passwords. On a server, an administrator must.',
  );
}

/** A password that is left out stays, so one that has been taken away is declared empty. */
function withClearedSecrets(object: ModelObject, was: ModelObject | undefined): ModelObject {
  const cleared = [...(was?.facts.values() ?? [])].filter(
    ({ rule, key, meaning }) => rule.secret && meaning && !object.facts.has(key),
  );
  return cleared.reduce((each, { property }) => withText(each, property, ''), object);
}

function mappingsIn(writer: FieldWriter, object: ModelObject, keys: string[], fields = MAPPING): XmlElement[] {
  const mappings = keys.flatMap((key) =>
    key.startsWith('ColumnMapping:') ? (object.facts.get(key)?.elements ?? []) : [],
  );
  return mappings.map((mapping) => writer.mapping(outlineOf(object), mapping, fields));
}

function rankOf({ type }: { type: string }): number {
  return XUDML_TYPES.indexOf(type);
}

/**
 * Each after its parent and what it refers to, as far as no circle prevents that. A parent's list of its own children
 * cannot wait for them. Nested siblings stay together and in their order, which is what carries that order.
 */
function declarations(model: Model, writer: FieldWriter, objects: ModelObject[], withPasswords: boolean): XmlElement[] {
  const groupOf = (outline: Outline | undefined) => {
    const isOrderedByPlace =
      outline &&
      isNestedType(outline.type) &&
      !listsOrderOf(model.outline(outline.parent ?? '')?.type ?? '', outline.type);
    return isOrderedByPlace ? `${outline.parent} ${outline.type}` : outline?.id;
  };
  const inOrder = objects.toSorted(
    (one, other) =>
      rankOf(one) - rankOf(other) || compareText(textOf(one, OWNER) ?? one.id, textOf(other, OWNER) ?? other.id),
  );
  const waiting = groupBy(inOrder, (object) => groupOf(outlineOf(object)));
  const written: XmlElement[] = [];
  const write = (key: string | undefined) => {
    const group = waiting.get(key);
    const [first] = group ?? [];
    if (!group || !first) return;
    waiting.delete(key);
    const parent = parentIn(outlineOf(first));
    write(groupOf(model.outline(parent ?? '')));
    const places = new Map((group.length > 1 ? model.nestedIn(parent ?? '') : []).map(({ id }, place) => [id, place]));
    const ready = group
      .sort((one, other) => (places.get(one.id) ?? 0) - (places.get(other.id) ?? 0))
      .map((object) => {
        const node = writer.declaration(object, withPasswords);
        const isBelow = (id: string) =>
          lineOf(model, id).some((above) => above.id === object.id || parentIn(above) === object.id);
        return { node, needs: writer.mentioned.filter((id) => !isBelow(id)) };
      });
    for (const id of ready.flatMap(({ needs }) => needs)) write(groupOf(model.outline(id)));
    for (const { node } of ready) written.push(node);
  };
  for (const key of waiting.keys()) write(key);
  return written;
}

function fileOf(sections: Record<string, XmlElement[]>): Uint8Array {
  const filled = Object.entries(sections).flatMap(([tag, content]) =>
    content.length > 0 ? element(tag, {}, content) : [],
  );
  return writeXml(element('Repository', { 'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance' }, filled), {
    ...DEFAULT_STYLE,
    ending: '\n',
  });
}
