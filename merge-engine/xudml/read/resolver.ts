/** Finds the object that a declaration or reference means, by uid or else by name, in the file or the repository. */
import { groupBy, isDefined, unique, uniqueBy } from '../../collections.ts';
import { idFrom } from '../../format/references.ts';
import { hasGeneratedName, isNestedType, typeInWords, typeRule } from '../../format/table.ts';
import { typeCode } from '../../format/type-codes.ts';
import { type Outline, targetsOf } from '../../model/outline.ts';
import type { Repository } from '../../model/repository.ts';
import type { XmlElement } from '../../xml/element.ts';
import { identityInComment, pathOfIdentity, validIdentityInComment } from '../comments.ts';
import { nameKey, splitName, xudmlParentOf } from '../names.ts';
import { shapeOf } from '../table/shapes.ts';
import { ExistingObjects, idOfUid } from './existing.ts';
import { type Declaration, describeNode, isReferring, type Source, typeIn } from './source.ts';

export interface KnownObject {
  id: string;
  type: string;
}

/** The ways in which XUDML identifies an object. Any of them may be missing. */
interface PartialIdentity {
  uid?: string | undefined;
  name?: string | undefined;
  /** The `id` attribute, as in `2006:398`. It holds within one file only. */
  number?: string | undefined;
}

export class Resolver {
  readonly #source: Source;
  readonly #base: Repository;
  readonly #existing: ExistingObjects;
  readonly #byUid: Map<string | undefined, Declaration[]>;
  readonly #byName: Map<string, Declaration[]>;
  readonly #byNumber: Map<string | undefined, Declaration[]>;
  readonly #identities = new Map<Declaration, KnownObject | null>();
  /** The existing objects that the file identifies by uid or by a comment. No name can match them as well. */
  readonly #identifiedIds: Set<string>;

  constructor(source: Source, base: Repository) {
    const present = source.objects.filter(({ verb }) => verb !== 'delete');
    this.#source = source;
    this.#base = base;
    this.#existing = new ExistingObjects(base);
    this.#byUid = groupBy(present, ({ node }) => node.attributes.uid?.toLowerCase());
    this.#byName = groupBy(present, ({ node: { attributes } }) =>
      nameKey([...splitName(attributes.parentName ?? ''), attributes.name ?? '']),
    );
    this.#byNumber = groupBy(present, ({ node }) => node.attributes.id);
    this.#identifiedIds = new Set(
      source.objects.flatMap(
        ({ node }) => this.#existing.withUid(node.attributes.uid, [typeIn(node)])?.id ?? identityInComment(node) ?? [],
      ),
    );
  }

  /** The object that a declaration is about. A new one gets its uid, or else an id that is the same on every run. */
  identify(declaration: Declaration): KnownObject | undefined {
    if (!this.#identities.has(declaration)) {
      this.#identities.set(declaration, null);
      this.#identities.set(declaration, this.#identify(declaration) ?? null);
    }
    return this.#identities.get(declaration) ?? undefined;
  }

  /** A declaration's parent. Undefined if it has none. Null, and refused, if its parent cannot be found. */
  parentOf(node: XmlElement): KnownObject | undefined | null {
    const { parents, isParentOptional } = shapeOf(node.tag) ?? {};
    const { parentUid: uid, parentName: name, parentId: number } = node.attributes;
    const isGiven = Boolean(uid || name || number);
    if (!isGiven && (!parents || isParentOptional)) return undefined;
    if (!isGiven || !parents)
      return (
        this.#source.refuse(node, `${describeNode(node)} ${parents ? 'names no parent' : 'can have no parent'}.`) ??
        null
      );
    return (
      this.#resolveOne(node, { uid, name, number }, Object.keys(parents), `the parent of ${describeNode(node)},`) ??
      null
    );
  }

  /** The object that a `Ref…` element names. If there is none, that is refused. */
  resolve(node: XmlElement): KnownObject | undefined {
    const { uid, qualifiedName: name, id: number } = node.attributes;
    const type = node.tag.replace(/^Ref/, '');
    if (type === node.tag || node.children.length > 0 || node.text.trim())
      return this.#source.refuse(node, `<${node.tag}> stands where a reference should.`);
    if (!uid && !name && !number) return this.#source.refuse(node, `<${node.tag}> has no uid, qualifiedName or id.`);
    const isTyped = shapeOf(type) !== undefined;
    const commented = uid ? undefined : this.#commentedIn(node);
    if (commented && (!isTyped || commented.type === type)) return commented;
    return this.#resolveOne(
      node,
      { uid, name, number },
      isTyped ? [type] : undefined,
      isTyped ? `the ${typeInWords(type)}` : 'the object',
    );
  }

  /** The objects with a qualified name: those that the file declares or, if there are none, the repository's. */
  named(parts: string[], types?: readonly string[]): KnownObject[] {
    const fits = ({ type }: KnownObject) => types?.includes(type) ?? true;
    const exact = <T>(all: T[], nameOf: (each: T) => string | undefined) => {
      const same = all.filter((each) => nameOf(each) === parts.at(-1));
      return same.length > 0 ? same : all;
    };
    const declared = this.#declaredAs(parts).filter(({ node }) => types?.includes(node.tag) ?? true);
    const found = exact(declared, ({ node }) => node.attributes.name)
      .map((each) => this.identify(each))
      .filter(isDefined);
    const present = found.length > 0 ? found : exact(this.#namedInBase(parts).filter(fits), ({ name }) => name);
    return uniqueBy(present, ({ id }) => id);
  }

  /** The variables with a name. A formula does not qualify a variable, whether or not it has an init block. */
  variablesNamed(name: string): KnownObject[] {
    const declared = this.#source.objects.filter(
      ({ node, verb }) =>
        verb !== 'delete' && node.tag === 'Variable' && node.attributes.name?.toLowerCase() === name.toLowerCase(),
    );
    const found: (KnownObject | undefined)[] =
      declared.length > 0
        ? declared.map((each) => this.identify(each))
        : this.#existing.anywhereNamed('Variable', name);
    return uniqueBy(found.filter(isDefined), ({ id }) => id);
  }

  /**
   * The object without an id that a reference's comment names. It must also have the reference's name, since another
   * copy of the repository may keep another object in that file.
   */
  #commentedIn(node: XmlElement): KnownObject | undefined {
    const id = identityInComment(node);
    if (id === undefined) return undefined;
    const parts = splitName(node.attributes.qualifiedName ?? '');
    const declared = this.#declaredAs(parts).map((each) => this.identify(each));
    return [...declared, ...this.#namedInBase(parts)].find((each) => each?.id === id);
  }

  /** The object that a reference in DELETE names. It is the repository's, even if the file declares a namesake. */
  #deletedBy(node: XmlElement): KnownObject | undefined {
    const { uid, qualifiedName = '', id: number } = node.attributes;
    const types = typeIn(node) === 'Object' ? undefined : [typeIn(node)];
    const fits = ({ type }: KnownObject) => types?.includes(type) ?? true;
    const byUid = this.#existing.withUid(uid, types, number);
    if (byUid && fits(byUid)) return byUid;
    const parts = splitName(qualifiedName);
    const namesakes = parts.length > 0 ? this.#namedInBase(parts).filter(fits) : [];
    const [only, second] = namesakes;
    if (only && !second && !byUid) return only;
    // In every other case, `resolve` gives the best message.
    return this.resolve(node);
  }

  #identify({ node, verb }: Declaration): KnownObject | undefined {
    if (isReferring(node)) return this.#deletedBy(node);
    const type = node.tag;
    const { uid, name } = node.attributes;
    if (uid && /[#>"'\s]/.test(uid)) return this.#source.refuse(node, `${describeNode(node)} has a uid that is none.`);
    const byUid = this.#existing.withUid(uid, [type]);
    if (byUid && byUid.type !== type)
      return this.#source.refuse(
        node,
        `${describeNode(node)} has the uid of the ${typeInWords(byUid.type)} "${byUid.name}".`,
      );
    if (byUid) return byUid;
    if (!name)
      return this.#source.refuse(
        node,
        uid && verb !== 'declare' ? `nothing has the uid ${uid}.` : `<${type}> has no name.`,
      );
    const parent = this.parentOf(node);
    const commented = uid ? undefined : validIdentityInComment(node, parent?.id);
    if (commented && this.#base.outline(commented)) return { id: commented, type };
    // A made-up name, such as a join's, need not be unique, so it is no reason to doubt a uid.
    const hasMadeUpName = hasGeneratedName(type) && !isNestedType(type);
    const isNewByUid = uid && hasMadeUpName;
    const match = parent === null || isNewByUid ? undefined : this.#matchInBase(node, parent);
    // Nor is it a reason to doubt a comment, if the namesake is identified by another file.
    const isNewByComment = commented && match && hasMadeUpName && pathOfIdentity(match.id);
    if (match && !isNewByComment) return match;
    if (verb === 'delete' && parent === null) return undefined;
    if (verb === 'delete')
      return this.#source.refuse(node, `${describeNode(node)} cannot be deleted: it is not there.`);
    if (uid) return { id: idOfUid(uid, type), type };
    if (commented) return { id: commented, type };
    let id = idFrom(type, parent?.id ?? node.attributes.parentName, name.toLowerCase());
    // An object that got its id from this name keeps it when it is renamed or moved.
    while (this.#base.outline(id)) id = idFrom(id);
    return { id, type };
  }

  /** The existing object that a declaration replaces: by parent and name or, for made-up names, by purpose. */
  #matchInBase(node: XmlElement, parent: KnownObject | undefined): Outline | undefined {
    const type = node.tag;
    const { name = '' } = node.attributes;
    const isCandidate = (outline: Outline) => outline.type === type && !this.#identifiedIds.has(outline.id);
    const namesakes = (
      shapeOf(type)?.isParentOptional
        ? this.#existing
            .anywhereNamed(type, name)
            .filter((each) => type === 'Variable' || xudmlParentOf(each) === parent?.id)
        : this.#existing.childrenNamed(parent?.id, name)
    ).filter(isCandidate);
    const [claim] = typeRule(type).claims;
    if (namesakes.length > 0 || !parent || claim?.by !== 'slot' || !isNestedType(type))
      return namesakes.find((each) => each.name === name) ?? namesakes[0];
    const [property = ''] = claim.properties;
    const field = shapeOf(type)?.fields.find((each) => each.kind === 'reference' && `@${each.attribute}` === property);
    const wrapper = field?.tag ? node.children.find(({ tag }) => tag === field.tag) : field && node;
    const given = wrapper?.children.find(({ tag }) => tag.startsWith('Ref'));
    const purpose = given && this.resolve(given)?.id;
    return this.#base.nestedIn(parent.id).find((each) => isCandidate(each) && targetsOf(each, property)[0] === purpose);
  }

  #resolveOne(
    node: XmlElement,
    identity: PartialIdentity,
    types: readonly string[] | undefined,
    what: string,
  ): KnownObject | undefined {
    const [found, second] = this.#candidates(identity, types);
    if (found && !second) return found;
    const label = identity.name ?? (identity.uid ? `with the uid ${identity.uid}` : `with the id ${identity.number}`);
    const [other] = found || !types || !identity.name ? [] : this.named(splitName(identity.name));
    const absence = other
      ? `is of the type ${typeInWords(other.type)}, which cannot stand here`
      : 'is neither in this file nor in the repository';
    return this.#source.refuse(
      node,
      `${what} ${label}${what.endsWith(',') ? ',' : ''} ${found ? 'could be any of several' : absence}.`,
    );
  }

  #candidates({ uid, name, number }: PartialIdentity, types: readonly string[] | undefined): KnownObject[] {
    const fitting = (all: (KnownObject | undefined)[]) =>
      uniqueBy(
        all.filter(isDefined).filter(({ type }) => types?.includes(type) ?? true),
        ({ id }) => id,
      );
    const declared = (all: Declaration[] = []) => fitting(all.map((each) => this.identify(each)));
    const byUid = uid
      ? [...declared(this.#byUid.get(uid.toLowerCase())), ...fitting([this.#existing.withUid(uid, types, number)])]
      : [];
    if (byUid.length > 0) return byUid.slice(0, 1);
    const byName = name ? this.named(splitName(name), types) : [];
    const ofType = byName.filter(({ type }) => number?.startsWith(`${typeCode(type)}:`));
    const narrowed = ofType.length > 0 ? ofType : byName;
    // A number counts only within its file. It tells namesakes apart, or stands in where nothing else is given.
    const numberDecides = name ? narrowed.length > 1 : !uid;
    if (!number || !numberDecides) return narrowed;
    const byNumber = declared(this.#byNumber.get(number));
    return byNumber.length > 0 ? byNumber : narrowed;
  }

  /** The declarations with a qualified name, including those that name their parent by id alone. */
  #declaredAs(parts: string[]): Declaration[] {
    const hasParentId = ({ node: { attributes } }: Declaration) =>
      !attributes.parentName && Boolean(attributes.parentUid ?? attributes.parentId);
    const byName = (this.#byName.get(nameKey(parts)) ?? []).filter((each) => !hasParentId(each));
    const byId = parts.length > 1 ? (this.#byName.get(nameKey(parts.slice(-1))) ?? []).filter(hasParentId) : [];
    const parents = byId.length > 0 ? this.named(parts.slice(0, -1)).map(({ id }) => id) : [];
    return [...byName, ...byId.filter(({ node }) => parents.includes(this.parentOf(node)?.id ?? ''))];
  }

  #namedInBase(parts: string[]): Outline[] {
    const [name = '', ...above] = parts.toReversed();
    if (above.length === 0) return this.#existing.childrenNamed(undefined, name);
    const path = above.reverse();
    const parents = unique([...this.named(path), ...this.#namedInBase(path)].map(({ id }) => id));
    return parents.flatMap((parent) => this.#existing.childrenNamed(parent, name));
  }
}
