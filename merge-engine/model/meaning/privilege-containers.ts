/** The objects that only hold a role's or a user's entries: its privileges, and the permissions in those. */
import { isDefined } from '../../collections.ts';
import { typeRule } from '../../format/table.ts';
import type { Draft } from '../draft.ts';
import type { Fact } from '../fact.ts';
import { type Model, type ModelStructure, usesThrough } from '../model.ts';
import { type ModelObject, withoutFacts } from '../object.ts';
import { neededBy, type Outline, outlineOf, structuralTraits, targetsOf } from '../outline.ts';
import { retarget } from '../retarget.ts';
import { ClaimIndex, claimsOf, propertiesClaimedBy } from './claims.ts';

interface PrivilegeContainer {
  id: string;
  /** A key for what the container is for, which is equal in any two models whatever its ids there. */
  purpose: string;
  /** The ids of the privilege containers that this one is in. */
  within: string[];
}

const owningUses = usesThrough((rule) => rule.access === 'owner');

/** Whether a fact only lists an object, as a project, a privilege or a level does, and does not depend on it. */
export function isWeakEntry({ rule, entry }: Fact): boolean {
  return rule.weak === true && entry !== undefined;
}

export function emptyContainer(privilegeContainer: ModelObject): ModelObject {
  return withoutFacts(privilegeContainer, isWeakEntry);
}

/** The role or user whose privilege container this is. */
export function principalOf(model: Model, id: string): string | undefined {
  const owner = model.outline(ownerOf(model.outline(id)) ?? '');
  return owner && typeRule(owner.type).isPrivilegeContainer ? ownerOf(owner) : owner?.id;
}

function ownerOf(privilegeContainer: Outline | undefined): string | undefined {
  return propertiesClaimedBy(privilegeContainer?.type ?? '').flatMap((property) =>
    targetsOf(privilegeContainer, property),
  )[0];
}

/** A role's or a user's privilege containers, each before those in it. */
export function privilegeContainersOf(model: ModelStructure, principal: string): PrivilegeContainer[] {
  const below = (owner: string, purpose: string, within: string[]): PrivilegeContainer[] =>
    owningUses(model, owner).flatMap(({ user }) => {
      const { id, type } = user;
      const own = [purpose, type, ...propertiesClaimedBy(type).map((property) => structuralTraits(user)[property])]
        .filter(isDefined)
        .join();
      return [{ id, purpose: own, within }, ...(within.length > 0 ? [] : below(id, own, [id]))];
    });
  return below(principal, principal, []);
}

/**
 * Makes sure that a draft has an object, and returns its id there, or undefined if it cannot. A deleted privilege
 * container gives way to the one in its place, or else is restored empty from `source`.
 */
export function ensureInDraft(draft: Draft, source: Model, id: string): string | undefined {
  if (draft.outline(id)) return id;
  const was = source.object(id);
  if (!was || !typeRule(was.type).isPrivilegeContainer) return undefined;
  const empty = emptyContainer(was);
  const needs = new Map(
    neededBy(outlineOf(empty)).map((target) => [target, ensureInDraft(draft, source, target) ?? '']),
  );
  if ([...needs.values()].includes('')) return undefined;
  const object = retarget(empty, needs);
  const claims = new ClaimIndex(draft);
  const [replacement] = claimsOf(outlineOf(object), draft).flatMap((claim) => claims.claimants(claim, was.type));
  if (!replacement) draft.put(object);
  return replacement?.id ?? id;
}
