/** Applies what declarations say about other objects: links stored at the other end, order, and parents' lists. */
import { groupBy, isDefined, unique } from '../../collections.ts';
import { targetOf } from '../../format/references.ts';
import { isNestedType, propertyRule, typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { Fact } from '../../model/fact.ts';
import { pairingOf } from '../../model/meaning/pairs.ts';
import { refTo } from '../../model/names.ts';
import { factsIn, objectOf, textOf, withFacts, withoutFacts, withText } from '../../model/object.ts';
import { targetsOf } from '../../model/outline.ts';
import { element } from '../../xml/element.ts';
import { UNLISTED } from '../comments.ts';
import { holdersOf, listingOf } from '../listing.ts';
import { xudmlParentOf } from '../names.ts';
import type { Field } from '../table/field.ts';
import { listsOrderOf, shapeOf } from '../table/shapes.ts';
import type { Declared, ReadContext } from './declare.ts';
import { describeNode } from './source.ts';

type Inverse = Extract<Field, { kind: 'inverse' }>;

export function applyRelations(context: ReadContext, declared: Declared[]): void {
  const inverses = inversesOf(declared);
  // All are taken away first, so that a link can pass from one declared object to another.
  for (const { each, field } of inverses) unlink(context.draft, each, field);
  for (const { each, field } of inverses)
    for (const holder of each.related.get(field) ?? []) link(context, each, field, holder);
  for (const each of declared) {
    checkLists(context, each);
    nameGrandparent(context, each);
  }
  orderNested(context.draft, declared);
  for (const each of declared) keepListed(context.draft, each);
  const complete = new Set(declared.filter((each) => hasCompleteList(context, each)).map(({ id }) => id));
  for (const each of declared) listInParent(context, each, complete);
  checkPositions(context, declared);
}

/** Takes from objects that are about to be deleted the links that a declared object claims, as when it replaces one. */
export function releaseClaimedLinks(draft: Draft, declared: Declared[], deleted: ReadonlySet<string>): void {
  for (const { each, field } of inversesOf(declared))
    for (const holder of each.related.get(field) ?? [])
      for (const target of targetsOf(draft.outline(holder), field.property))
        if (!field.attribute && deleted.has(target)) removeReference(draft, holder, field.property, target);
}

function inversesOf(declared: Declared[]): { each: Declared; field: Inverse }[] {
  return declared.flatMap((each) =>
    (shapeOf(each.type)?.fields ?? []).flatMap((field) =>
      field.kind === 'inverse' && (each.verb === 'declare' || each.related.has(field)) ? { each, field } : [],
    ),
  );
}

/** Whether nothing may be appended to an object's paired list: a whole repository gives such a list in full. */
function hasCompleteList({ source, draft }: ReadContext, { id, type }: Declared): boolean {
  const list = typeRule(type).pairing?.list;
  return !source.isPatch && list !== undefined && targetsOf(draft.outline(id), list).length > 0;
}

function unlink(draft: Draft, { id, related }: Declared, field: Inverse): void {
  const staying = new Set(related.get(field));
  for (const holder of holdersOf(draft, id, field))
    if (!staying.has(holder)) removeReference(draft, holder, field.property, id);
}

/** Removes a reference attribute or a list's entry. An emptied list goes too, as Oracle's tools write none. */
export function removeReference(draft: Draft, holder: string, property: string, target: string): void {
  draft.update(holder, (object) => {
    const rest = withoutFacts(object, (fact) => fact.property === property && fact.targets[0] === target);
    const isEmpty = !factsIn(rest).some((fact) => fact.property === property && fact.entry !== undefined);
    return isEmpty ? withoutFacts(rest, (fact) => fact.property === property) : rest;
  });
}

function link(
  { draft, fields, source }: ReadContext,
  declared: Declared,
  { property, attribute }: Inverse,
  holder: string,
): void {
  const object = draft.object(holder);
  if (!object) return;
  if (attribute) {
    const entry = fields.entry(`Ref${declared.type}`, attribute, declared);
    const fact = new Fact(object.type, property, [entry], declared.id);
    if (!object.facts.has(fact.key)) draft.put(withFacts(object, [fact]));
    return;
  }
  const present = textOf(object, property);
  if (present === undefined) draft.put(withText(object, property, fields.referenceTo(declared)));
  else if (targetOf(present) !== declared.id)
    source.refuse(
      declared.node,
      `${describeNode(declared.node)} shares "${draft.outline(holder)?.name}" with ${refTo(targetOf(present), draft).name}, which MDS XML cannot hold.`,
    );
}

/** Refuses a list of objects that do not name its holder. A list orders children, and cannot take them from another. */
function checkLists({ draft, source }: ReadContext, { id, type, node, related }: Declared): void {
  const ordered = [...related].flatMap(([field, ids]) =>
    field.kind === 'order' || (field.kind === 'repeat' && typeof field.written !== 'object') ? ids : [],
  );
  const mirrored = (draft.outline(id)?.links ?? []).flatMap(({ property, targets }) =>
    source.isPatch && propertyRule(type, property).mirrors ? targets : [],
  );
  for (const child of [...ordered, ...mirrored].map((each) => draft.outline(each)).filter(isDefined)) {
    const wasListed =
      draft.start.outline(child.id) && draft.start.outline(id)?.links.some(({ targets }) => targets.includes(child.id));
    if (xudmlParentOf(child) !== id && !wasListed)
      source.refuse(
        node,
        `${describeNode(node)} lists ${refTo(child.id, draft).name}, which is not declared with it as its parent.`,
      );
  }
  for (const [field, ids] of related) {
    if (field.kind !== 'repeat' || typeof field.written !== 'object') continue;
    for (const listed of ids.map((each) => draft.outline(each)).filter(isDefined))
      if (!targetsOf(listed, field.written.property).includes(id))
        source.refuse(node, `${describeNode(node)} lists ${refTo(listed.id, draft).name}, which does not name it.`);
  }
}

function nameGrandparent({ draft, fields }: ReadContext, { id, type }: Declared): void {
  const attribute = shapeOf(type)?.grandparent;
  const above = attribute && draft.outline(draft.outline(draft.outline(id)?.parent ?? '')?.parent ?? '');
  if (above)
    draft.update(id, (object) =>
      object.facts.has(`@${attribute}`) ? object : withText(object, `@${attribute}`, fields.referenceTo(above)),
    );
}

/** Orders nested objects. Without a list, siblings that are all declared keep that order. Else new ones go last. */
function orderNested(draft: Draft, declared: Declared[]): void {
  const nested = declared.filter(({ type, verb }) => isNestedType(type) && verb === 'declare');
  for (const siblings of groupBy(nested, ({ id, type }) => `${draft.outline(id)?.parent} ${type}`).values()) {
    const [{ id, type }] = siblings as [Declared];
    const owner = draft.outline(draft.outline(id)?.parent ?? '');
    if (!owner) continue;
    const ids = siblings.map((each) => each.id);
    const isWhole =
      !listsOrderOf(owner.type, type) &&
      draft.nestedIn(owner.id).filter((each) => each.type === type).length === ids.length;
    setOrder(draft, owner.id, type, isWhole ? ids : [], ids);
  }
  for (const { id, related } of declared) {
    for (const [field, ids] of related) if (field.kind === 'order') setOrder(draft, id, field.type, ids, []);
  }
}

function setOrder(draft: Draft, owner: string, type: string, first: string[], last: string[]): void {
  draft.update(owner, (object) => {
    const present = factsIn(object).flatMap((fact) => (fact.property === type ? (fact.entry ?? []) : []));
    const own = new Set(draft.nestedIn(owner).map(({ id }) => id));
    const listed = unique([...first, ...present, ...last]).filter((id) => own.has(id));
    const facts = listed.map(
      (id) => object.facts.get(`${type}:${id}`) ?? new Fact(object.type, type, [element(type)], id),
    );
    return objectOf(owner, object.type, [...factsIn(object).filter(({ property }) => property !== type), ...facts]);
  });
}

/** Appends the children that a parent's new list leaves out, since they are still its children. */
function keepListed(draft: Draft, { id }: Declared): void {
  const listed = factsIn(draft.start.object(id)).filter(({ rule, entry }) => {
    const child = rule.mirrors && entry !== undefined && draft.outline(entry);
    return child && xudmlParentOf(child) === id;
  });
  const missing = listed.filter(({ key }) => !draft.object(id)?.facts.has(key));
  if (missing.length > 0) draft.update(id, (object) => withFacts(object, missing));
}

/** Adds a new or moved child to its parent's list, and removes it from its former parent's. */
function listInParent({ draft, fields }: ReadContext, declared: Declared, complete: ReadonlySet<string>): void {
  const { id, type, node } = declared;
  const [was, now] = [draft.start, draft].map((model) => {
    const outline = model.outline(id);
    return outline && draft.outline(xudmlParentOf(outline) ?? '');
  });
  const [left, joined] = [was && was.id !== now?.id && listingOf(was.type, type), now && listingOf(now.type, type)];
  if (was && left) removeReference(draft, was.id, left.property, id);
  if (!now || !joined) return;
  const listed = targetsOf(now, joined.property);
  if (listed.includes(id) || was?.id === now.id || complete.has(now.id) || node.comments?.includes(UNLISTED)) return;
  const entry = fields.entry(joined.entry, joined.attribute, declared);
  draft.update(now.id, (object) => withFacts(object, [new Fact(now.type, joined.property, [entry], id)]));
}

/**
 * Refuses to take a variable from an init block that the patch does not declare. Variables take the query's columns by
 * position, so the next one would get its column.
 */
function checkPositions({ source, resolver, draft }: ReadContext, declared: Declared[]): void {
  const stated = new Set(declared.filter(({ verb }) => verb === 'declare').map(({ id }) => id));
  for (const id of draft.touched) {
    const pairing = pairingOf(draft, id);
    const property = pairing?.by === 'position' && !pairing.of ? pairing.list : undefined;
    if (!property || stated.has(id)) continue;
    const [before, after] = [targetsOf(draft.start.outline(id), property), targetsOf(draft.outline(id), property)];
    const lastKept = before.findLastIndex((entry) => after.includes(entry));
    const left = before.filter((entry, place) => place < lastKept && !after.includes(entry));
    for (const declaration of left.length > 0 ? source.objects : []) {
      if (!left.includes(resolver.identify(declaration)?.id ?? '')) continue;
      source.refuse(
        declaration.node,
        `${describeNode(declaration.node)} would leave ${refTo(id, draft).name}, and the variables after it would get other columns. Declare the init block too.`,
      );
    }
  }
}
