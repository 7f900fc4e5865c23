/**
 * Writes amendments, which give only what has changed. A declaration replaces its object whole, which would overwrite
 * the target's own connections, and drop what a subset hid.
 */

import { targetsThrough } from '../../access/grants.ts';
import type { Warning } from '../../check/check.ts';
import { groupBy, unique } from '../../collections.ts';
import { MudError } from '../../errors.ts';
import { propertyRule, typeRule } from '../../format/table.ts';
import { isWeakEntry } from '../../model/meaning/privilege-containers.ts';
import type { Model } from '../../model/model.ts';
import { objectInWords, refTo } from '../../model/names.ts';
import { differingKeys, type ModelObject } from '../../model/object.ts';
import { descendants, element, type XmlElement } from '../../xml/element.ts';
import { type Field, propertyOf } from '../table/field.ts';
import { shapeOf } from '../table/shapes.ts';
import type { FieldWriter } from './fields.ts';

interface PatchSides {
  before: Model;
  after: Model;
  writers: Record<'before' | 'after', FieldWriter>;
  isSubset: boolean;
}

const CONNECTION_TYPES = ['Database', 'ConnectionPool'];
const IDENTIFYING = ['name', 'parentName', 'parentId', 'parentUid', 'id', 'uid'];
/** The elements that make up one formula where it has no wrapper. */
const FORMULA = ['Expr', 'ExprText', 'Objects'];

export function isAmended({ id, type }: ModelObject, sides: PatchSides): boolean {
  return (
    sides.before.outline(id) !== undefined && (CONNECTION_TYPES.includes(type) || partialFields(id, sides).length > 0)
  );
}

/** The lists of which a subset may show only a part. */
function partialFields(id: string, { before, isSubset }: PatchSides): Field[] {
  const type = before.outline(id)?.type ?? '';
  if (!isSubset) return [];
  return (shapeOf(type)?.fields ?? []).filter((field) => {
    if (field.kind === 'order') return typeRule(type).extent === 'in-part';
    if (field.kind !== 'inverse') return field.kind !== 'reference' && propertyRule(type, propertyOf(field) ?? '').weak;
    // Only a measure has levels in dimensions that its table does not bring along.
    const isMeasure = () => before.nestedIn(id).some((child) => child.type === 'MeasureDefn');
    return typeRule(field.type).isPrivilegeContainer || (field.type === 'LogicalLevel' && isMeasure());
  });
}

/** An object's entry for FINEGRAINED, with warnings. There is no entry if the rest of the patch says it all. */
export function amendmentFor(
  was: ModelObject,
  now: ModelObject,
  sides: PatchSides,
): { node: XmlElement | undefined; warnings: Warning[] } {
  const { id, type } = now;
  const [old, current] = [sides.writers.before.declaration(was).node, sides.writers.after.declaration(now).node];
  const partial = partialFields(id, sides);
  const warnings: Warning[] = [];
  const [had, has] = [byPart(old), byPart(current)];
  const children = unique([...has.keys(), ...had.keys()]).flatMap((tag) => {
    const field = shapeOf(type)?.fields.find((each) => tagOf(each) === tag);
    const [from = [], to = []] = [had.get(tag), has.get(tag)];
    if (field?.kind === 'copy' || signatureOf(from) === signatureOf(to)) return [];
    if (field && (listsChildren(type, field) || partial.includes(field))) {
      const [left, right] = [entriesOf(field, from), entriesOf(field, to)];
      if (listsChildren(type, field) ? onlyAppends(left, right) : onlyLosesDeleted(left, right, sides.after)) return [];
      if (!listsChildren(type, field)) throw partialListError(id, sides.after);
      if (partial.includes(field)) warnings.push({ object: refTo(id, sides.after), message: REORDERS_PART });
    }
    return to.length > 0 ? to : element(tag);
  });
  const changed = differingKeys(was, now).flatMap((key) => (key.startsWith('@') ? key.slice(1) : []));
  const values = changed
    .filter((name) => name in old.attributes || name in current.attributes)
    .map((name) => [name, current.attributes[name] ?? propertyRule(type, `@${name}`).default ?? '']);
  const identity = Object.entries(current.attributes).filter(([name]) => IDENTIFYING.includes(name));
  const isNeeded = values.length + children.length > 0 || old.attributes.parentId !== current.attributes.parentId;
  const node = { ...element(type, Object.fromEntries([...identity, ...values]), children), comments: current.comments };
  return { node: isNeeded ? node : undefined, warnings };
}

const REORDERS_PART = 'The patch orders only what this checkout holds of it. Whatever else it holds goes last.';
const DELETES_PART = 'The patch deletes it with all that it holds, also what this checkout does not.';

/**
 * Whether to write the deletion of an object, and with which warning. A subset's privilege container that only lost its
 * entries about deleted objects is left: they go with those objects, and it may have others.
 */
export function deletionFor(was: ModelObject, sides: PatchSides): { isWritten: boolean; warnings: Warning[] } {
  const { id, type } = was;
  const { isPrivilegeContainer, extent } = typeRule(type);
  if (!sides.isSubset) return { isWritten: true, warnings: [] };
  if (!isPrivilegeContainer) {
    const warnings = extent === 'in-part' ? [{ object: refTo(id, sides.before), message: DELETES_PART }] : [];
    return { isWritten: true, warnings };
  }
  if (isOrphan(id, sides)) return { isWritten: true, warnings: [] };
  const entries = [...was.facts.values()].filter(isWeakEntry);
  if (entries.some(({ targets: [subject = ''] }) => sides.after.outline(subject)))
    throw partialListError(id, sides.before);
  return { isWritten: false, warnings: [] };
}

/** Whether the role or user that a privilege container is for has been deleted. */
function isOrphan(id: string, sides: PatchSides): boolean {
  return targetsThrough(sides.before.outline(id), 'owner').some((owner) =>
    typeRule(sides.before.outline(owner)?.type ?? '').isPrivilegeContainer
      ? isOrphan(owner, sides)
      : !sides.after.outline(owner),
  );
}

function partialListError(id: string, model: Model): MudError {
  return new MudError(
    'input/patch-of-partial-list',
    `The patch would replace a list of the ${objectInWords(refTo(id, model))}, and drop any entries that lie outside this checkout.`,
    'Publish, and take the patch between two versions. Or use a checkout of everything.',
    { id },
  );
}

function byPart({ children }: XmlElement): Map<string, XmlElement[]> {
  const hasFormula = children.some(({ tag }) => tag === 'Expr');
  return groupBy(children, ({ tag }) => (hasFormula && FORMULA.includes(tag) ? 'Expr' : tag));
}

function tagOf(field: Field): string | undefined {
  return field.tag ?? (field.kind === 'inverse' ? `Ref${field.type}` : undefined);
}

function listsChildren(type: string, field: Field): boolean {
  return field.kind === 'order' || propertyRule(type, propertyOf(field) ?? '').mirrors !== undefined;
}

function entriesOf(field: Field, nodes: XmlElement[]): XmlElement[] {
  return field.tag ? nodes.flatMap(({ children }) => children) : nodes;
}

/** Whether a list only loses children or gains them at its end, which the children's own statements bring about. */
function onlyAppends(from: XmlElement[], to: XmlElement[]): boolean {
  const [had = [], has = []] = [from, to].map((entries) => entries.map(({ attributes }) => attributes.id));
  return had.filter((entry) => has.includes(entry)).every((entry, place) => has[place] === entry);
}

function onlyLosesDeleted(from: XmlElement[], to: XmlElement[], after: Model): boolean {
  const subjectOf = (entry: XmlElement) => descendants(entry).find(({ attributes }) => attributes.uid)?.attributes.uid;
  return signatureOf(from.filter((entry) => after.outline(`m${subjectOf(entry)}`))) === signatureOf(to);
}

/** A key that is equal for elements that differ only in the names of the objects that they refer to. */
function signatureOf(nodes: readonly XmlElement[]): string {
  const isDerived = ({ tag }: XmlElement) => tag === 'Expr' && nodes.some((other) => other.tag === 'ExprText');
  return nodes
    .filter((node) => !isDerived(node))
    .map(({ tag, attributes, text, children }) => {
      const own = Object.entries(attributes).filter(([name]) => name !== 'qualifiedName');
      return `<${JSON.stringify([tag, own.sort(), text])}${signatureOf(children)}>`;
    })
    .join('');
}
