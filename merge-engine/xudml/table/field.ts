/** The field types of the table that pairs XUDML's elements with those of MDS XML. `tag` is always XUDML's. */

export type Field =
  /** Elements without references, the same in both formats. With `always`, XUDML alone has it even when empty. */
  | { kind: 'same'; tag: string; always?: boolean; repeats?: boolean }
  | Reference
  /** A list of references. Without a tag, its entries have no wrapper in either format. */
  | {
      kind: 'list';
      tag?: string;
      mds?: string;
      entry: string;
      attribute: string;
      types: readonly string[];
      /** Whether an empty list is written as a comment. One release's MDS XML has it empty where its XUDML has none. */
      commentsIfEmpty?: boolean;
    }
  /** The order of the nested objects of a type. */
  | { kind: 'order'; tag: string; type: string }
  /** A formula. Without a tag, its three parts stand in the object itself. */
  | { kind: 'formula'; tag?: string; mds: string }
  /** Elements with fields of their own, with or without a wrapper on either side. */
  | Records
  /**
   * The objects of `type` whose `property` refers to this one: the two formats keep the link at opposite ends.
   * Where that property is a list, `attribute` is that of its entries.
   */
  | { kind: 'inverse'; tag?: string; type: string; property: string; attribute?: string }
  /** A list that only repeats what other declarations say. Its entries must exist. */
  | { kind: 'repeat'; tag: string; written?: { type: string; property: string } | 'root levels' }
  /** A logical join's two ends, which MDS XML keeps in numbered attributes. */
  | { kind: 'roles'; tag: 'Roles' }
  /** A logical column's copy of one of its mappings. It is written, and never read. */
  | { kind: 'copy'; tag: 'AttributeDefn' }
  /** An element that MDS XML has no place for. It is accepted while it is empty. */
  | { kind: 'foreign'; tag: string };

/** A reference attribute. Without a tag, its `Ref…` element has no wrapper, and is known by its type and position. */
interface Reference {
  kind: 'reference';
  tag?: string;
  attribute: string;
  types: readonly string[];
  /** Whether this is another spelling of a field, which is read but never written. */
  isOnlyRead?: boolean;
}

export interface Records {
  kind: 'records';
  tag?: string;
  /** The tags that an item may have in XUDML. The first is the one that is written. */
  items: readonly string[];
  mdsWrapper?: string;
  mds: string;
  fields: readonly Field[];
  /** XUDML's names for attributes, keyed by those of MDS XML. */
  attributes?: Readonly<Record<string, string>>;
  required?: readonly string[];
  /** Whether Oracle's tools give an item an end tag on a line of its own even when it is empty. */
  isSpread?: boolean;
}

/** How one type of object is written in XUDML. */
export interface Shape {
  /** The types that the parent can have, each with the attribute that names it. A nested object needs none. */
  parents?: Readonly<Record<string, string | null>>;
  isParentOptional?: boolean;
  /** The object's position in a qualified name, where XUDML has an empty part before it and the model does not. */
  depth?: number;
  /** An attribute that MDS XML fills with the parent's parent. */
  grandparent?: string;
  /** The properties, as MDS XML names them, that every declaration must have. */
  required?: readonly string[];
  /** The properties that the object is useless without. A repository may lack them, but a patch must not cause that. */
  needs?: readonly string[];
  /** The fields, in XUDML's order. Every object also has a description. */
  fields: readonly Field[];
}

export const same = (tag: string): Field => ({ kind: 'same', tag });
export const sameRepeated = (tag: string): Field => ({ kind: 'same', tag, repeats: true });
export const formula = (mds: string, tag?: string): Field => ({ kind: 'formula', tag, mds });
export const wrappedFormula = (tag: string): Field => formula(tag, tag);
export const order = (tag: string, type: string): Field => ({ kind: 'order', tag, type });
export const reference = (tag: string, attribute: string, ...types: string[]): Reference => ({
  kind: 'reference',
  tag,
  attribute,
  types,
});
export const bare = (attribute: string, ...types: string[]): Field => ({ kind: 'reference', attribute, types });
export const entry = (type: string, attribute: string): Field => ({
  kind: 'list',
  entry: `Ref${type}`,
  attribute,
  types: [type],
});

/** A list of references. MDS XML mostly names an entry and its attribute after the type that it lists. */
export function list(
  tag: string,
  type: string,
  attribute = `${type.charAt(0).toLowerCase()}${type.slice(1)}Ref`,
  types: readonly string[] = [type],
): Field {
  return { kind: 'list', tag, mds: `Ref${tag}`, entry: `Ref${type}`, attribute, types };
}

export function records(tag: string | undefined, item: string, mds: string, fields: readonly Field[] = []): Records {
  return { kind: 'records', tag, items: [item], mds, fields };
}

/** The property of MDS XML that a field fills, if it is one of the object's own. */
export function propertyOf(field: Field): string | undefined {
  switch (field.kind) {
    case 'same':
      return field.tag;
    case 'reference':
      return `@${field.attribute}`;
    case 'list':
    case 'formula':
      return field.mds;
    case 'records':
      return field.mdsWrapper ?? field.mds;
    case 'roles':
      return '@logicalTable1Ref';
    default:
      return undefined;
  }
}

export const aliases = { ...records('Aliases', 'Alias', 'Alias'), required: ['@name'] };
export const databaseMap = { ...records('DBMap', 'Item', 'DBMapItem', [same('Value')]), required: ['@name', 'Value'] };
export const COLUMNS = ['PhysicalColumn', 'CubeColumn', 'AWColumn'];
