/** The vocabulary of the table that says what the format means. The table itself is in `table.ts`. */

export type Layer =
  'physical' | 'logical' | 'presentation' | 'security' | 'variables' | 'marketing' | 'projects' | 'other';

export interface PropertyRule {
  /**
   * - `value`: all elements of this tag are one value, and two edits never blend.
   * - `keyed`: entries merge by key, and their order means nothing.
   * - `ordered`: entries merge by key, then their order merges.
   * - `children`: nested objects, in order.
   * - `cosmetic`: kept, but never a change.
   * - `copy`: cosmetic, and repeats one of the column's mappings.
   */
  readonly merge: 'value' | 'keyed' | 'ordered' | 'children' | 'cosmetic' | 'copy';
  /** The entries stand inside one element of this tag, rather than being elements of it. */
  readonly wrapped?: boolean;
  /** The attribute that identifies an entry. Otherwise its first reference does, or its text. */
  readonly key?: string;
  /** For a list of references: the entry's tag, its attribute, and the type that it names. */
  readonly entry?: { readonly tag: string; readonly attribute: string; readonly type?: string };
  /** Does not bring its first target into a subset, and is left out when that is outside. */
  readonly weak?: boolean;
  /** A new entry is dropped where the other side deleted what it lists. */
  readonly givesWay?: boolean;
  /** A member of this list in which one of these properties starts so shows inside the nearest before it without such a mark. */
  readonly nestsBy?: Readonly<Record<string, string>>;
  /** Nobody minds whose value stands. Theirs does, with the rest of its group, and it keeps no object from being deleted or matched. */
  readonly incidental?: boolean;
  /** The holder makes no sense without its targets, and goes when one of them is deleted. */
  readonly essential?: boolean;
  /** An entry is part of what its first target is, as a mapping is of its logical column. */
  readonly defines?: boolean;
  /** Lists exactly the objects whose named property points back at the holder. */
  readonly mirrors?: string;
  /** Following it must never lead back to the holder. */
  readonly acyclic?: boolean;
  /** Its entries lead down a chain, which closes over a member that is taken out. */
  readonly chain?: boolean;
  /** A formula that only lists its operands in a call of this function merges as a list of them. */
  readonly listCall?: string;
  /** The arguments of a `LOOKUP` in its holder's table answer to these columns. With a flag, only while the holder has it. */
  readonly lookedUp?: { readonly flag?: string };
  /** Its entries make settings, each of which is one value wherever its entries are held. */
  readonly setting?: SettingRule;
  /** It has a part in who may do what. */
  readonly access?: 'default' | 'shows' | 'owner' | 'permission' | 'filter' | 'limits' | 'members' | 'roles' | 'direct';
  /** It is for people to read, so a variable's name in it refers to nothing. */
  readonly prose?: boolean;
  /** It mostly names a session variable that a row-wise init block gives, and nothing declares. */
  readonly translated?: boolean;
  /** Its formula must be true or false. */
  readonly condition?: boolean;
  /** Its formula is in the data source's language, and not in Oracle's. */
  readonly foreign?: boolean;
  /** The value that is the same as leaving the attribute out. */
  readonly default?: string;
  /** Masked wherever it is shown. */
  readonly secret?: boolean;
  /** Usually a developer's own set-up, and so withheld from a publish. */
  readonly local?: boolean;
  /** Copied into outlines, for subsets and checks to read without parsing. */
  readonly trait?: boolean;
  readonly label?: string;
}

export interface SettingRule {
  /**
   * - `holder`: an object has one setting for each group of holders, and its value is those that list the object.
   * - `entry`: a holder has one setting for each group of objects, and its value is those that it lists.
   */
  readonly value: 'holder' | 'entry';
  /** The property that the members of such a group have in common. */
  readonly per: string;
  /** It reads on into the name of what they have in common. */
  readonly label: string;
}

/** Properties that say one thing between them. They have one conflict, and are decided together. */
export interface Group {
  /** Whole properties, or single entries as `property:key`. */
  readonly properties: readonly string[];
  /** Otherwise two different edits of the group are a conflict, even where each is to another property. */
  readonly mayBlend?: boolean;
}

/** A list whose members answer to something else, the lead. A merge makes no pair that neither side has. */
export interface Pairing {
  readonly list: string;
  readonly by: 'position' | 'name';
  readonly lead: readonly string[];
  /** The object that has the lead, if it is another: the attribute that names it, and its type. */
  readonly of?: { readonly property: string; readonly type: string };
  /** The list pairs only while this attribute has one of these values. */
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
  /** The place in a physical qualified name, which has empty parts for the places above that are missing. */
  readonly depth?: number;
  /** The first claim is the one by which two objects with different ids are recognised as one. */
  readonly claims: readonly Claim[];
  /** It only holds entries: it comes with the first, goes with the last, and is known by its claim, not its id. */
  readonly isPrivilegeContainer?: boolean;
  /** Repeats these properties of the object that `leader` names, unless the attribute `unless` is true. */
  readonly follows?: {
    readonly leader: string;
    readonly type: string;
    readonly properties: readonly string[];
    readonly unless?: string;
    /** The attribute by which the owner names another. For each of that one's parts of this type, it has one that follows it. */
    readonly everyPartOf?: string;
  };
  readonly groups?: readonly Group[];
  readonly pairing?: Pairing;
  /** For a logical join: the attributes that say how many rows each end has. Without them, the first end has many. */
  readonly multiplicities?: readonly string[];
  /** Entries in other objects are part of what it is. */
  readonly isDefinedElsewhere?: boolean;
  /** `VALUEOF` refers to it by name. */
  readonly isNamedInText?: boolean;
  /** Permissions and row filters are set on it. */
  readonly isSecured?: boolean;
  /** A developer can include an object of this type in an open checkout. */
  readonly isIncludable?: boolean;
  /** It is large enough that a project's preview tells which other projects have it. */
  readonly isShared?: boolean;
  /** Who alone may add one in a checkout: an administrator, or a checkout of everything, as no subset holds one. */
  readonly addedBy?: 'administrator' | 'whole checkout';
  /** `with-children`: a subset also takes the top-level objects below it. `in-part`: it picks among the nested ones. */
  readonly extent?: 'with-children' | 'in-part';
  /** Attributes as `@name`. Elements by tag, in the schema's order. */
  readonly properties: Readonly<Record<string, PropertyRule>>;
}

export const value: PropertyRule = { merge: 'value' };
export const children: PropertyRule = { merge: 'children' };
export const essential: PropertyRule = { merge: 'value', essential: true };
export const condition: PropertyRule = { ...essential, condition: true };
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

export function oneValue(...properties: string[]): Group {
  return { properties };
}

/** The pairing of a foreign key's columns with those of the key that it references. */
export function withKeyOfType(type: string): Pairing {
  return { list: 'RefColumns', by: 'position', lead: ['RefColumns'], of: { property: '@counterPartKeyRef', type } };
}

export function orElse(fallback: string): PropertyRule {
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
