/** Refuses what a checkout does outside its subset. Nothing here trusts the client. */
import { isDefined } from '../collections.ts';
import { type Delta, deltasOf } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { typeRule } from '../format/table.ts';
import { mayReferTo } from '../merge/match/twins.ts';
import type { Draft } from '../model/draft.ts';
import { ClaimIndex, claimsOf } from '../model/meaning/claims.ts';
import { type Resolve, resolverFor, variablesNeeded } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { objectInWords, refTo } from '../model/names.ts';
import { differingKeys, type ModelObject, parentOf } from '../model/object.ts';
import { mentionsOf, neededBy, outlineOf } from '../model/outline.ts';
import { type CheckoutMergeInput, type ParsedEdits, type Scope, subsetFor } from './input.ts';

interface Boundary extends Pick<CheckoutMergeInput, 'head' | 'handedOut' | 'isAdministrator'> {
  /** Whether an object is, or was, in the master and outside the checkout's subset. */
  isOutside(id: string): boolean;
}

/** A violation, as a function that describes it. Only the few that are shown are ever described. */
type Violation = (named: (id: string) => string) => string;

const MOST_VIOLATIONS = 5;

export function boundaryOf({ head, handedOut, isAdministrator }: CheckoutMergeInput, scope: Scope): Boundary {
  const isOutside = (id: string) =>
    !subsetFor(handedOut, scope).has(id) &&
    (head.outline(id) ?? handedOut.outline(id)) !== undefined &&
    !subsetFor(head, scope).has(id);
  return { head, handedOut, isAdministrator, isOutside };
}

/** The other objects that a change reaches: its parents, the targets of differing facts, and newly named variables. */
export function idsReachedBy({ before, after }: Delta, resolve: Resolve): string[] {
  const keys = differingKeys(before, after);
  const [was = [], now = []] = [before, after].map((object) => mentionsOf(object && outlineOf(object)));
  const targets = [before, after].flatMap((object) =>
    object ? [parentOf(object) ?? [], ...keys.map((key) => object.facts.get(key)?.targets ?? [])].flat() : [],
  );
  return [
    ...targets,
    ...variablesNeeded(
      now.filter((mention) => !was.includes(mention)),
      resolve,
    ),
  ];
}

/** Refuses, by name, the edits of a checkout that go beyond its subset. */
export function refuseEditsOutsideSubset(boundary: Boundary, read: ParsedEdits): void {
  refuse(editsOutsideSubset(boundary, read), [boundary.head, read.ours, read.original]);
}

export function editsOutsideSubset(boundary: Boundary, { deltas, ours, original }: ParsedEdits): Violation[] {
  const claims = new ClaimIndex(boundary.head);
  // A name means the checkout's own variable, if it has one.
  const resolvers = [ours, original, boundary.head].map(resolverFor);
  const resolve = (mention: string) => resolvers.map((each) => each(mention)).find(isDefined);
  const violations = deltas.map((delta): Violation | undefined => {
    const { id, before, after } = delta;
    const altered = [id, ...(!before && after ? privilegesInPlaceOf(after, boundary, claims) : [])].find(
      boundary.isOutside,
    );
    if (altered !== undefined) return (named) => `changes ${named(altered)}, which is outside its subset`;
    return violationOf(delta, idsReachedBy(delta, resolve).find(boundary.isOutside), boundary);
  });
  return violations.filter(isDefined);
}

/**
 * Refuses a result that goes beyond the subset though no edit did. The original of an edited file comes from the client
 * too, and a decision can bring into the master whatever that original is said to have held.
 */
export function refuseResultOutsideSubset(boundary: Boundary, result: Draft): void {
  if (boundary.isAdministrator) return;
  const deltas = deltasOf(result.touched, boundary.head, result);
  const isBeyond = (id: string) => {
    const target = result.outline(id);
    return target !== undefined && !mayReferTo(boundary, target);
  };
  const violations = deltas.map(({ id, before, after }) => {
    if (!after || boundary.isOutside(id)) return undefined;
    const known = new Set([boundary.head, boundary.handedOut].flatMap((master) => neededBy(master.outline(id))));
    const target = neededBy(outlineOf(after)).find((each) => !known.has(each) && isBeyond(each));
    return violationOf({ id, before: before ?? boundary.handedOut.object(id), after }, target, boundary);
  });
  refuse(violations.filter(isDefined), [result]);
}

function violationOf(
  { id, before, after }: Delta,
  target: string | undefined,
  boundary: Boundary,
): Violation | undefined {
  const { addedBy } = typeRule((after ?? before)?.type ?? '');
  if (addedBy === 'whole checkout') return (named) => `changes ${named(id)}, which only a checkout of everything may`;
  if (!before && !boundary.isAdministrator && addedBy === 'administrator')
    return (named) => `adds ${named(id)}, which only an administrator may`;
  if (target === undefined) return undefined;
  return (named) => `makes ${named(id)} refer to ${named(target)}, which is outside its subset`;
}

/** The existing privileges that a new container would merge into. A role has one set, which the subset may hide. */
function privilegesInPlaceOf(added: ModelObject, { head, isAdministrator }: Boundary, claims: ClaimIndex): string[] {
  const isOwnedByRole = neededBy(outlineOf(added)).some(
    (id) => typeRule(head.outline(id)?.type ?? '').addedBy === 'administrator',
  );
  if (!typeRule(added.type).isPrivilegeContainer || !isOwnedByRole || isAdministrator) return [];
  return claimsOf(outlineOf(added), head).flatMap((claim) => claims.claimants(claim, added.type).map(({ id }) => id));
}

function refuse(violations: Violation[], models: Model[]): void {
  if (violations.length === 0) return;
  const named = (id: string) => objectInWords(refTo(id, ...models));
  const shown = violations.slice(0, MOST_VIOLATIONS).map((violation) => violation(named));
  const more = violations.length > shown.length ? [`and ${violations.length - shown.length} more`] : [];
  throw new MudError(
    'forbidden/outside-subset',
    `This checkout ${[...shown, ...more].join(';\n  ')}.`,
    'Undo that, include the table or variable in the checkout, or ask an administrator.',
  );
}
