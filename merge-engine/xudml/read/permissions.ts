/** Applies `SetPermission` statements, and creates the privilege containers that they need. */
import { isDefined } from '../../collections.ts';
import { idFrom, NAMESPACES, standardPath } from '../../format/references.ts';
import { typeCode } from '../../format/type-codes.ts';
import { Fact } from '../../model/fact.ts';
import { objectsIn } from '../../model/files/from-xml.ts';
import type { Model } from '../../model/model.ts';
import { refTo } from '../../model/names.ts';
import { withFacts, withText } from '../../model/object.ts';
import { type Outline, targetsOf } from '../../model/outline.ts';
import { element, type XmlElement } from '../../xml/element.ts';
import type { ReadContext } from './declare.ts';
import { removeReference } from './relations.ts';
import type { KnownObject } from './resolver.ts';
import { UnreadChildren } from './unread.ts';

/** The privilege type for each permission. `write` is what the Administration Tool shows as Read/Write. */
const PRIVILEGES = new Map(Object.entries({ read: 'read', write: 'readWrite', none: 'none', default: null }));

const PRINCIPALS = new Map(
  Object.entries({ Role: { type: 'Group', attribute: 'roleRef' }, User: { type: 'User', attribute: 'userRef' } }),
);

export function setPermissions(context: ReadContext): void {
  const { source, resolver, draft } = context;
  for (const statement of source.permissions) {
    for (const wrapper of [statement, ...statement.children.filter(({ tag }) => tag === 'Objects')])
      source.expectWrapper(wrapper);
    const references = statement.children.flatMap(({ tag, children }) => (tag === 'Objects' ? children : []));
    const grants = statement.children.filter(({ tag }) => tag !== 'Objects');
    if (references.length === 0 || grants.length === 0)
      source.refuse(statement, '<SetPermission> needs an object, and a role or a user.');
    const objects = references.map((node) => resolver.resolve(node)).filter(isDefined);
    for (const { id } of objects.filter((each) => !draft.outline(each.id) && draft.start.outline(each.id)))
      source.refuse(statement, `<SetPermission> names ${refTo(id, draft.start).name}, which the patch deletes.`);
    for (const grant of grants) setPermission(context, grant, objects);
  }
}

function setPermission(context: ReadContext, node: XmlElement, objects: KnownObject[]): void {
  const { source, resolver, draft, fields } = context;
  const { name = '', permission = '' } = node.attributes;
  const kind = PRINCIPALS.get(node.tag);
  const type = PRIVILEGES.get(permission.toLowerCase());
  const [principal] = kind ? resolver.named([name], [kind.type]) : [];
  if (!kind) source.refuse(node, `<${node.tag}> in <SetPermission> is neither <Role> nor <User>.`);
  else if (!principal)
    source.refuse(node, `the ${node.tag.toLowerCase()} "${name}" is neither in this file nor in the repository.`);
  if (kind && type === undefined)
    source.refuse(node, `the permission "${permission}" is none of read, write, none and default.`);
  if (!kind || !principal || type === undefined) return;
  source.expectAttributes(node, ['name', 'permission']);
  source.expectNoText(node);
  new UnreadChildren(source, node).refuseRest();

  const pointingAt = (target: KnownObject, property: string) =>
    draft.usesOf(target.id).flatMap(({ user, link }) => (link.property === property ? user : []));
  keepPackage(context, principal, `@${kind.attribute}`);
  const packages = pointingAt(principal, `@${kind.attribute}`);
  if (
    packages.some((each) =>
      [...PRINCIPALS.values()].every(({ attribute }) => targetsOf(each, `@${attribute}`).length > 0),
    )
  )
    source.refuse(node, `the privileges of "${name}" belong to a role and a user at once, and would change for both.`);
  const privileges = packages.flatMap((each) => pointingAt(each, '@privilegePackageRef'));
  const isWanted = ({ traits }: Outline) => traits?.['@type'] === type;
  for (const { id } of privileges.filter((each) => !isWanted(each))) {
    const named = objects.filter((object) => targetsOf(draft.outline(id), 'RefObjects').includes(object.id));
    for (const object of named) removeReference(draft, id, 'RefObjects', object.id);
    if (named.length > 0 && targetsOf(draft.outline(id), 'RefObjects').length === 0) draft.remove(id);
  }
  if (type === null) return;
  const privilegePackage =
    packages[0] ?? create(context, 'PrivilegePackage', 'PrivPack', { [kind.attribute]: fields.referenceTo(principal) });
  const privilege =
    privileges.find(isWanted) ??
    create(context, 'ObjectPrivilege', 'ObjPriv', { type, privilegePackageRef: fields.referenceTo(privilegePackage) });
  const entries = objects
    .map(
      (object) =>
        new Fact('ObjectPrivilege', 'RefObjects', [fields.entry('RefObject', 'objectRef', object)], object.id),
    )
    .filter(({ key }) => !draft.object(privilege.id)?.facts.has(key));
  draft.update(privilege.id, (object) => withFacts(object, entries));
}

/**
 * Gives a principal its privilege package back. A patch with `SetPermission` names no packages, so declaring the
 * principal too would otherwise unlink it.
 */
function keepPackage({ draft, fields }: ReadContext, principal: KnownObject, property: string): void {
  const packagesIn = (model: Model) => model.usesOf(principal.id).filter(({ link }) => link.property === property);
  if (packagesIn(draft).length > 0) return;
  for (const { user } of packagesIn(draft.start))
    draft.update(user.id, (object) =>
      object.facts.has(property) ? object : withText(object, property, fields.referenceTo(principal)),
    );
}

function create({ draft }: ReadContext, type: string, prefix: string, attributes: Record<string, string>): KnownObject {
  const purpose = Object.values(attributes).map((value) => value.replace(/^.*#/, ''));
  let id = idFrom(type, purpose);
  while (draft.outline(id)) id = idFrom(id);
  const name = `${prefix}_${typeCode(type)}:${Number.parseInt(id.slice(-12), 16)}`;
  for (const object of objectsIn(
    element(type, { mdsid: id, name, ...NAMESPACES, ...attributes }, []),
    standardPath(type, id),
  ))
    draft.put(object);
  return { id, type };
}
