/** The types and building blocks of the table that says what the format means. `table.ts` looks things up in it. */

export type Layer =
  'physical' | 'logical' | 'presentation' | 'security' | 'variables' | 'marketing' | 'projects' | 'other';

/**
 * How one object depends on another.
 * - `data`: whatever alters the other may alter it.
 * - `order`: the same, though it takes no values from the other, and is only sorted by it.
 * - `definition`: it relies on how a join, a key or a level is defined, and not on the rows behind that.
 * - `reference`: it only names the other, and nothing passes between them.
 */
export type DependencyKind = 'data' | 'order' | 'definition' | 'reference';

export interface PropertyRule {
  /**
   * How the property merges.
   * - `value`: all elements of this tag are one value, and two edits never blend.
   * - `keyed`: entries merge by key, and their order means nothing.
   * - `ordered`: entries merge by key, then their order merges.
   * - `children`: nested objects, in order.
   * - `cosmetic`: kept, but never a change.
   * - `copy`: cosmetic, and repeats one of the column's mappings.
   */
  readonly merge: 'value' | 'keyed' | 'ordered' | 'children' | 'cosmetic' | 'copy';
  /** Whether the entries stand inside one element of this tag, rather than being elements with this tag. */
  readonly wrapped?: boolean;
  /** The attribute that identifies an entry. The default is its first reference, or else its text. */
  readonly key?: string;
  /** The form of an entry in a list of references: its tag, its attribute, and the type that it names. */
  readonly entry?: { readonly tag: string; readonly attribute: string; readonly type?: string };
  /** Whether the fact does not bring its first target into a subset, and is left out when that is outside. */
  readonly weak?: boolean;
  /** Whether a new entry is dropped where the other side deleted what it lists. */
  readonly yieldsToDeletion?: boolean;
  /** The prefixes, by property, that show a member of this list inside the nearest earlier member without one. */
  readonly nestsBy?: Readonly<Record<string, string>>;
  /**
   * Whether nobody minds whose value stands. Theirs does, with the rest of its group, and the property keeps no object
   * from being deleted or matched.
   */
  readonly incidental?: boolean;
  /** Whether the holder makes no sense without the targets, and is deleted when one of them is. */
  readonly essential?: boolean;
  /** Whether an entry is part of the definition of its first target, as a mapping is of its logical column. */
  readonly defines?: boolean;
  /** How the holder depends on the targets, if not for their data. With `reversed`, they depend on the holder. */
  readonly dependency?: DependencyKind | 'reversed';
  /** The property by which the list's members point back at the holder. The list has exactly those objects. */
  readonly mirrors?: string;
  /** Whether following the property must never lead back to the holder. */
  readonly acyclic?: boolean;
  /** Whether the entries link a chain of levels, which closes the gap when a member is taken out. */
  readonly chain?: boolean;
  /** The function whose call only lists the formula's operands. Such a formula merges as a list of them. */
  readonly listCall?: string;
  /** Marks key columns that the arguments of a `LOOKUP` must match. With a `flag`, only while the key has it. */
  readonly lookedUp?: { readonly flag?: string };
  /** How the list's entries make settings. Each setting is one value, wherever its entries are held. */
  readonly setting?: SettingRule;
  /** The property's part in access control. */
  readonly access?:
    | 'default'
    | 'shows'
    | 'owner'
    | 'permission'
    | 'filter'
    | 'limits'
    | 'members'
    | 'roles'
    | 'database';
  /** Whether the text is only for people to read, so that a variable's name in it refers to nothing. */
  readonly prose?: boolean;
  /** Whether the text mostly names an undeclared session variable, which a row-wise init block sets. */
  readonly translated?: boolean;
  /** Whether the formula must be true or false. */
  readonly condition?: boolean;
  /** Whether the formula is in the data source's language, and not in Oracle's. */
  readonly foreign?: boolean;
  /** The value that is the same as leaving the attribute out. */
  readonly default?: string;
  /** Whether the value is masked wherever it is shown. */
  readonly secret?: boolean;
  /** Whether the value is usually a developer's own set-up, and so is withheld from a publish. */
  readonly local?: boolean;
  /** Whether the value is copied into outlines, for subsets and checks to read without parsing. */
  readonly trait?: boolean;
  readonly label?: string;
}

export interface SettingRule {
  /**
   * Which side of an entry is the setting's value.
   * - `holder`: an object has one setting for each group of holders, and its value is those that list the object.
   * - `entry`: a holder has one setting for each group of objects, and its value is those that it lists.
   */
  readonly value: 'holder' | 'entry';
  /** The property that the members of such a group have in common. */
  readonly per: string;
  /** The words before the name of what the group has in common, such as `level in` before a dimension's. */
  readonly label: string;
}

/** A property group: properties that say one thing between them. They have one conflict, and one decision. */
export interface PropertyGroup {
  /** The group's members: whole properties, or single entries as `property:key`. */
  readonly properties: readonly string[];
  /** Whether edits of different properties of the group merge. Otherwise any two different edits conflict. */
  readonly mayBlend?: boolean;
}

/** A list whose members must match another value, the lead. A merge makes no pair that neither side has. */
export interface Pairing {
  readonly list: string;
  readonly by: 'position' | 'name';
  readonly lead: readonly string[];
  /** The object that has the lead, if it is another: the attribute that names it, and its type. */
  readonly of?: { readonly property: string; readonly type: string };
  /** The condition for the pairing to apply: this attribute has one of these values. */
  readonly when?: { readonly property: string; readonly values: readonly string[] };
}

/** What no two objects may share, besides their id. */
export type Claim =
  /** A name among the siblings of these types, or of the object's own type. */
  | { readonly by: 'name'; readonly among?: readonly string[] }
  /** The parent together with the targets of these properties. */
  | { readonly by: 'slot'; readonly properties: readonly string[] }
  /** The pair of tables that these properties lead to, among joins of these types. */
  | { readonly by: 'ends'; readonly properties: readonly [string, string]; readonly among: readonly string[] };

export interface TypeRule {
  readonly layer: Layer;
  readonly label?: string;
  /** The attributes that can name a top-level object's parent. The first one present does. */
  readonly parent?: readonly string[];
  /** The type's position in a physical qualified name, which has empty parts for missing levels above it. */
  readonly depth?: number;
  /** What an object of this type claims. The first claim recognises two objects with different ids as one. */
  readonly claims: readonly Claim[];
  /** Whether the object only holds entries. It comes with the first, goes with the last, and is known by its claim. */
  readonly isPrivilegeContainer?: boolean;
  /** The properties that a follower repeats from the object that `leader` names, unless the flag `unless` is set. */
  readonly follows?: {
    readonly leader: string;
    readonly type: string;
    readonly properties: readonly string[];
    readonly unless?: string;
    /** The attribute by which the owner names another object, and so has a follower of each of its children. */
    readonly everyPartOf?: string;
  };
  readonly groups?: readonly PropertyGroup[];
  readonly pairing?: Pairing;
  /** The attributes that say how many rows each end of a logical join has. Without them, the first end has many. */
  readonly multiplicities?: readonly string[];
  /**
   * How the object and its parent depend on each other. By default it depends on its parent.
   * - `part`: the parent depends on it instead.
   * - `mutual`: each depends on the other.
   * - `serves siblings`: it depends on its parent, and the parent's other children depend on it.
   */
  readonly inParent?: 'part' | 'mutual' | 'serves siblings';
  /** Whether the object is a column, whose values other columns can take. */
  readonly isColumn?: boolean;
  /** Whether a change that reaches the object alters rows, and no longer only a definition. */
  readonly hasRows?: boolean;
  /** Whether entries in other objects are part of the object's definition. */
  readonly isDefinedElsewhere?: boolean;
  /** Whether `VALUEOF` refers to the object by name. */
  readonly isNamedInText?: boolean;
  /** Whether permissions and row filters are set on the object. */
  readonly isSecured?: boolean;
  /** Whether a developer can include an object of this type in an open checkout. */
  readonly isIncludable?: boolean;
  /** Whether the object is large enough that a project's preview tells which other projects have it. */
  readonly isShared?: boolean;
  /** Who alone may add such an object: an administrator, or a checkout of everything, as no subset holds one. */
  readonly addedBy?: 'administrator' | 'whole checkout';
  /** What a subset takes with it: `with-children` adds the top-level objects below, `in-part` only some nested ones. */
  readonly extent?: 'with-children' | 'in-part';
  /** The rules by property: attributes as `@name`, and elements by tag, in the schema's order. */
  readonly properties: Readonly<Record<string, PropertyRule>>;
}

export const value: PropertyRule = { merge: 'value' };
export const children: PropertyRule = { merge: 'children' };
export const essential: PropertyRule = { merge: 'value', essential: true };
export const condition: PropertyRule = { ...essential, condition: true };
export const reference: PropertyRule = { merge: 'value', dependency: 'reference' };
export const secret: PropertyRule = { merge: 'value', secret: true };
export const trait: PropertyRule = { merge: 'value', trait: true };
export const byName: PropertyRule = { merge: 'keyed', key: 'name' };
export const named: readonly Claim[] = [{ by: 'name' }];
export const incidental: PropertyRule = { merge: 'value', incidental: true };
export const diagramPosition = oneValue('@x', '@y');
export const onDiagram = { '@x': labelled('diagram x', incidental), '@y': labelled('diagram y', incidental) };
export const displayTexts = [
  oneValue('@dispName', '@hasDispName'),
  oneValue('@dispDescription', '@hasDispDescription'),
];

export function oneValue(...properties: string[]): PropertyGroup {
  return { properties };
}

/** The pairing of a foreign key's columns with those of the key that it references. */
export function foreignKeyPairing(type: string): Pairing {
  return { list: 'RefColumns', by: 'position', lead: ['RefColumns'], of: { property: '@counterPartKeyRef', type } };
}

export function withDefault(fallback: string): PropertyRule {
  return { merge: 'value', default: fallback };
}

export function labelled(label: string, rule: PropertyRule = value): PropertyRule {
  return { ...rule, label };
}

/** A wrapped list of references whose order means something. */
export function sequence(more: Partial<PropertyRule> = {}): PropertyRule {
  return { merge: 'ordered', wrapped: true, ...more };
}

/** A wrapped list of references whose order means nothing. */
export function set(more: Partial<PropertyRule> = {}): PropertyRule {
  return { merge: 'keyed', wrapped: true, ...more };
}
