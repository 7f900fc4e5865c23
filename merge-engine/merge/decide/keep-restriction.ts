import { affectsAccess, grantedThrough, isMembership } from '../../access/affected.ts';
import type { RemovedRestriction } from '../../access/comparison.ts';
import { isGranting, rolesOf } from '../../access/grants.ts';
import { Policy } from '../../access/policy.ts';
import { reachable } from '../../collections.ts';
import { changedFacts } from '../../diff/deltas.ts';
import type { Draft } from '../../model/draft.ts';
import type { Fact } from '../../model/fact.ts';
import { propertiesClaimedBy } from '../../model/meaning/claims.ts';
import { ensureInDraft, privilegeContainersOf } from '../../model/meaning/privilege-containers.ts';
import type { Model } from '../../model/model.ts';
import { factsIn, type ModelObject, withFacts, withoutFacts } from '../../model/object.ts';
import { baselineOf, type Sides } from '../sides.ts';
import type { Side } from '../three-way.ts';
import { adoptFacts } from './adopt.ts';
import { removeFromBoth } from './remove.ts';
import { undoDeletionOf } from './restore.ts';

/** Takes back the changes by which one side lets someone past a restriction of the other. */
export function keepRestriction(sides: Sides, losing: Side, { who, id, basis }: RemovedRestriction): void {
  const [draft, baseline] = [sides[losing], baselineOf(sides, losing)];
  const policies = [sides.ours, sides.theirs, sides.whole].map((model) => new Policy(model));
  const governing = new Set(
    [id, ...basis.ids].flatMap((each) => policies.flatMap((policy) => policy.governingObjects(each))),
  );
  // The way to a role may be partly of one side's making, and partly of the other's.
  const rolesAbove = (member: string) => [
    ...reachable([member], (each) => policies.flatMap(({ model }) => rolesOf(model, each))),
  ];
  const principals = rolesAbove(who);
  const isGranted = (role: string) =>
    rolesAbove(role).some((each) =>
      policies.some(({ model }) => grantedThrough(model, each).some((on) => governing.has(on))),
    );
  const roles = principals.filter(isGranted);
  const revertFacts = (object: string, wanted: (fact: Fact, holder: ModelObject) => boolean) => {
    const [was, now] = [baseline.object(object), draft.object(object)];
    if (!was || !now) return;
    const facts = changedFacts({ before: was, after: now });
    adoptFacts(
      draft,
      baseline,
      object,
      facts.flatMap((fact) => (wanted(fact, now) ? fact.key : [])),
      sides.isOutside,
    );
  };

  for (const each of [...basis.ids, ...governing, ...roles]) undoDeletionOf(sides, losing, each);
  for (const governingId of governing) revertFacts(governingId, (fact, object) => affectsAccess(object, fact));
  for (const principal of principals) {
    revertFacts(principal, (fact) => {
      const [role, member] = fact.rule.access === 'members' ? [principal, fact.entry] : [fact.entry, principal];
      return isMembership(fact) && roles.includes(role ?? '') && principals.includes(member ?? '');
    });
    for (const container of [baseline, draft].flatMap((model) => privilegeContainersOf(model, principal)))
      revertFacts(container.id, ({ type, key }) => propertiesClaimedBy(type).includes(key));
    restoreGrants(draft, baseline, principal, governing);
  }
  if (draft.outline(id) && !baseline.outline(id)) removeFromBoth(sides, [id]);
}

/** Restores a role's or a user's own grants on these objects from the baseline. */
function restoreGrants(draft: Draft, baseline: Model, principal: string, objects: ReadonlySet<string>): void {
  const isWanted = ({ rule, entry = '' }: Fact) =>
    isGranting(rule) && objects.has(entry) && draft.outline(entry) !== undefined;
  for (const { id } of privilegeContainersOf(draft, principal))
    draft.update(id, (container) => withoutFacts(container, isWanted));
  for (const { id } of privilegeContainersOf(baseline, principal)) {
    const was = baseline.object(id);
    const facts = factsIn(was).filter(isWanted);
    const restoredId = facts.length > 0 ? ensureInDraft(draft, baseline, id) : undefined;
    if (restoredId === undefined) continue;
    draft.update(restoredId, (container) => withFacts(container, facts, was));
    // Query limits are an object of their own, which the entry names.
    for (const limits of facts.flatMap(({ rule, targets }) =>
      rule.access === 'limits' ? (baseline.object(targets[1] ?? '') ?? []) : [],
    ))
      draft.put(limits);
  }
}
