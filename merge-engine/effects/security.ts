/** The changes that may bear on access in a way that no gain or loss can say. */
import { grantingUses } from '../access/grants.ts';
import { groupBy, unique } from '../collections.ts';
import type { Dependency } from '../dependencies/dependency.ts';
import type { Delta } from '../diff/deltas.ts';
import { categoryOfProperty } from '../format/change-categories.ts';
import { USER } from '../format/security.ts';
import { layerOf, propertyLabel, typeRule } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { propertiesClaimedBy } from '../model/meaning/claims.ts';
import { principalOf } from '../model/meaning/privilege-containers.ts';
import { canIdentifyUser } from '../model/meaning/variables.ts';
import { type Model, typeOf } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { textOf } from '../model/object.ts';
import { isSet } from '../model/outline.ts';
import type { Cause } from './causes.ts';
import { rowSecurityChangedIn } from './row-security.ts';
import { isInBoth, type Step, significantFacts } from './step.ts';

export interface SecurityChange {
  /** The changed object. A role or a user stands for its privileges. */
  object: ObjectRef;
  properties: string[];
  /** What depends on the object, and can decide who a user is, which roles they have, or what they are shown. */
  feeds?: ObjectRef[] | undefined;
  /** The restricted columns whose data the object had before too, and now works out in another way. */
  restricted?: ObjectRef[] | undefined;
}

/** The changes that may bear on access. `told` are the ids of the roles and users that have a gain or a loss. */
export function securityChangesOf(step: Step, causes: Cause[], told: ReadonlySet<string>): SecurityChange[] {
  const { deltas, replacements, either } = step;
  const edits = [...deltas, ...replacements].flatMap((delta) => {
    const id = ownerOf(delta.id, either);
    const labels = [
      ...settingsChangedIn(delta),
      ...grantsChangedIn(delta, id, step, told),
      ...rowSecurityChangedIn(delta, step),
    ];
    return labels.map((label) => ({ id, label }));
  });
  const edited = [...groupBy(edits, ({ id }) => id)].map(([id, own]) => ({
    object: refTo(id, either),
    properties: unique(own.map(({ label }) => label)),
  }));
  const feeding = causes.flatMap((cause) => {
    const feeds = decidersFedBy(cause, step).map((id) => refTo(id, either));
    return feeds.length > 0 ? { object: cause.object, properties: cause.properties, feeds } : [];
  });
  return [...edited, ...feeding];
}

/** The labels of the changes that decide who can sign in, and of other settings that are no grant or membership. */
function settingsChangedIn(delta: Delta): string[] {
  const { before, after } = delta;
  const type = (after ?? before)?.type ?? '';
  const decidesSignIn = type === USER || [before, after].some((block) => textOf(block, '@isSuccRequired') === 'true');
  if (!(before && after) && !typeRule(type).isPrivilegeContainer)
    return decidesSignIn ? [after ? 'added' : 'deleted'] : [];
  const isSetting = ({ property, rule: { access } }: Fact) =>
    (decidesSignIn || categoryOfProperty(type, property) === 'access') &&
    (access === undefined || access === 'limits' || access === 'database') &&
    !propertiesClaimedBy(type).includes(property);
  return significantFacts(delta)
    .filter(isSetting)
    .map(({ property }) => propertyLabel(type, property));
}

/** The labels of the changed grants and memberships of those who have no gain or loss. They may have other rights. */
function grantsChangedIn(delta: Delta, owner: string, step: Step, told: ReadonlySet<string>): string[] {
  return significantFacts(delta).flatMap(({ type, property, rule: { access }, targets: [target = ''] }) => {
    if (type === 'ObjectPrivilege' && property === '@type' && delta.before && delta.after)
      return told.has(owner) ? [] : 'permission';
    const isGrant = access === 'permission' || access === 'filter' || access === 'members' || access === 'roles';
    if (!isGrant || !isInBoth(target, step) || told.has(access === 'members' ? target : owner)) return [];
    return access === 'permission' ? 'permission' : propertyLabel(type, property);
  });
}

/** What a cause reaches of all that can identify a user, has a visibility filter, or reads a session variable. */
function decidersFedBy({ reached, edges }: Cause, { before, after }: Step): string[] {
  const canIdentify = (id: string) => [before, after].some(({ model }) => canIdentifyUser(model.outline(id)));
  const isPerUser = ({ from, to, kind, filtered }: Dependency) =>
    kind === 'data' &&
    !filtered &&
    isSet(after.model.outline(from), '@isSessionVar') &&
    layerOf(typeOf(after.model, to)) !== 'variables';
  const readers = edges.filter((edge) => edge.property === 'VisibilityFilter' || isPerUser(edge)).map(({ to }) => to);
  return unique([...[...reached].filter(canIdentify), ...readers.filter((id) => after.model.outline(id))]);
}

/** The role or user that a privilege container belongs to. Any other object stands for itself. */
function ownerOf(id: string, model: Model): string {
  if (!typeRule(typeOf(model, id)).isPrivilegeContainer) return id;
  return principalOf(model, id) ?? principalOf(model, grantingUses(model, id)[0]?.user.id ?? '') ?? id;
}
