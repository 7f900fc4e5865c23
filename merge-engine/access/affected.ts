/** Finds the objects and principals whose access a change can alter, so that the cost follows the change's size. */
import { reachable, unique } from '../collections.ts';
import { changedFacts, type Delta } from '../diff/deltas.ts';
import { propertyRule, typeRule, typesWith } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { propertiesClaimedBy } from '../model/meaning/claims.ts';
import { principalOf, privilegeContainersOf } from '../model/meaning/privilege-containers.ts';
import { type Model, usesThrough } from '../model/model.ts';
import { type ModelObject, parentProperty } from '../model/object.ts';
import { EVERYONE, grantingUses, isGranting, membersIn, rolesOf } from './grants.ts';
import type { Policy } from './policy.ts';

const PRINCIPALS = typesWith(({ access }) => access === 'members' || access === 'roles');
export const showingUses = usesThrough(({ access }) => access === 'shows');

/** The objects whose restrictions these changes may alter. Contents count only where a policy has a grant for them. */
export function affectedObjects(deltas: readonly Delta[], policies: Policy[]): string[] {
  const models = policies.map(({ model }) => model);
  const direct = unique(deltas.flatMap((delta) => affectedBy(delta, models)));
  const hasGrants = (id: string) =>
    policies.some((policy) =>
      policy.governingObjects(id).some((governingId) => policy.grantsOn(governingId).length > 0),
    );
  const governedBy = (id: string) =>
    models
      .flatMap((model) => [...model.childrenOf(id), ...showingUses(model, id).map(({ user }) => user)])
      .flatMap((other) => (typeRule(other.type).isSecured ? other.id : []));
  return unique([...direct, ...reachable(direct.filter(hasGrants), governedBy)]);
}

/** The roles and users with a grant on these objects in one of the policies, and all their members. */
export function affectedPrincipals(objects: { policy: Policy; id: string }[]): string[] {
  const granted = unique(
    objects.flatMap(({ policy, id }) =>
      policy.governingObjects(id).flatMap((governingId) => policy.grantsOn(governingId).map(({ to }) => to)),
    ),
  );
  const models = unique(objects.map(({ policy }) => policy.model));
  const membersOf = (model: Model, role: string) =>
    role === EVERYONE ? PRINCIPALS.flatMap((type) => model.ofType(type)).map(({ id }) => id) : membersIn(model, role);
  return [...reachable(granted, (role) => models.flatMap((model) => membersOf(model, role)))];
}

/** Whether a fact gives an object's parent, the logical object that it shows, or its default permission. */
export function affectsAccess(object: ModelObject, { key, rule }: Fact): boolean {
  return key === parentProperty(object) || rule.access === 'shows' || rule.access === 'default';
}

export function isMembership({ rule, entry }: Fact): boolean {
  return entry !== undefined && (rule.access === 'members' || rule.access === 'roles');
}

/** The objects on which a role, or one of the roles that it is in, has a grant. */
export function grantedThrough(model: Model, role: string): string[] {
  const roles = reachable([role], (each) => rolesOf(model, each));
  const privilegeContainers = [...roles].flatMap((each) => privilegeContainersOf(model, each));
  return privilegeContainers.flatMap(({ id }) => {
    const { type = '', links = [] } = model.outline(id) ?? {};
    return links.flatMap(({ property, targets }) =>
      isGranting(propertyRule(type, property)) ? targets.slice(0, 1) : [],
    );
  });
}

function affectedBy({ id, before, after }: Delta, models: Model[]): string[] {
  const object = after ?? before;
  const { isSecured, layer } = typeRule(object?.type ?? '');
  if (!object || (!isSecured && layer !== 'security')) return [];
  const facts = changedFacts({ before, after });
  if (isSecured) return after && (!before || facts.some((fact) => affectsAccess(object, fact))) ? [id] : [];
  const inAny = (find: (model: Model) => string[]) => models.flatMap(find);
  const purpose = propertiesClaimedBy(object.type);
  return facts.flatMap((fact) => {
    const { rule, targets, key } = fact;
    if (isGranting(rule)) return targets.slice(0, 1);
    if (isMembership(fact))
      return inAny((model) => grantedThrough(model, rule.access === 'members' ? id : (targets[0] ?? '')));
    if (rule.access === 'database')
      return inAny((model) => grantingUses(model, id).flatMap(({ link }) => link.targets.slice(0, 1)));
    const isRepurposed = before && after && purpose.includes(key);
    return isRepurposed ? inAny((model) => grantedThrough(model, principalOf(model, id) ?? '')) : [];
  });
}
