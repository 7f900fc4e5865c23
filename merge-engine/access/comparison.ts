/** Compares effective access before and after a change. A new object is compared with those whose place it takes. */
import { groupBy, isDefined, remembered } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import { ClaimIndex, claimsOf } from '../model/meaning/claims.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import { affectedObjects, affectedPrincipals, showingUses } from './affected.ts';
import { shownBy } from './grants.ts';
import { isRemoved, Policy, type Restriction, type Right } from './policy.ts';

/** The earlier objects that an object's access is compared with. Whoever had a right to one of them gains nothing. */
interface ComparisonBasis {
  policy: Policy;
  ids: string[];
  /** Whether those objects still exist, so that the compared one only shows the same column once more. */
  stillExist?: boolean;
}

/** A right that someone now has to an object, with the restrictions that denied it there or on its basis. */
export interface RemovedRestriction {
  who: string;
  right: Right;
  id: string;
  restrictions: Restriction[];
  basis: ComparisonBasis;
}

/** The models, older than the one before the change, in which a new object may have had a namesake. */
export type OlderModels = (object: ObjectRef) => Model[];

/** Finds the restrictions that one policy has and a later one lacks. */
export class Comparison {
  readonly #before: Policy;
  readonly #after: Policy;
  readonly #history: OlderModels;
  readonly #older = new Map<Model, Policy>();
  readonly #claims = new Map<Model, ClaimIndex>();
  readonly #namesakes = new Map<string, ComparisonBasis | null>();

  constructor(before: Policy, after: Policy, history: OlderModels = () => []) {
    this.#before = before;
    this.#after = after;
    this.#history = history;
  }

  /** The restrictions that no longer apply to an object, for each principal and right. */
  removedOn(id: string): RemovedRestriction[] {
    const after = this.#after;
    return this.#basesOf(id).flatMap((basis) => {
      const { policy, ids } = basis;
      const principals = affectedPrincipals([{ policy: after, id }, ...ids.map((each) => ({ policy, id: each }))]);
      return principals.flatMap((who) => {
        const remaining = after.restrictions(who, id);
        const removed = ids.map((each) =>
          policy.restrictions(who, each).filter((restriction) => isRemoved(restriction, remaining)),
        );
        return [...groupBy(removed.flat(), ({ right }) => right)]
          .filter(([right]) =>
            removed.every((restrictions) => restrictions.some((restriction) => restriction.right === right)),
          )
          .map(([right, restrictions]) => ({ who, right, id, restrictions, basis }));
      });
    });
  }

  /** What an object is compared with: its former self or a deleted namesake, and whatever else showed its column. */
  #basesOf(id: string): ComparisonBasis[] {
    const [before, after] = [this.#before.model, this.#after.model];
    const object = after.outline(id);
    if (!object) return [];
    const own = before.outline(id) ? { policy: this.#before, ids: [id] } : this.#namesakeOf(object);
    const shown = shownBy(object);
    const column = after.outline(shown ?? '');
    if (!column || own?.ids.some((each) => shownBy(own.policy.model.outline(each)) === shown)) return own ? [own] : [];
    const former = before.outline(column.id) ? column.id : (this.#namesakeOf(column)?.ids[0] ?? '');
    const presenters = showingUses(before, former).map(({ user }) => user.id);
    const gone = presenters.filter((each) => shownBy(after.outline(each)) !== shown);
    const others: ComparisonBasis = {
      policy: this.#before,
      ids: gone.length > 0 ? gone : presenters,
      stillExist: gone.length === 0,
    };
    return [own, presenters.length > 0 ? others : undefined].filter(isDefined);
  }

  /** The deleted object that had this object's name and parent, as a basis. */
  #namesakeOf(object: Outline): ComparisonBasis | undefined {
    const find = () => {
      for (const model of [this.#before.model, ...this.#history(refTo(object.id, this.#after.model))]) {
        const id = this.#namesakeIn(model, object);
        if (id === undefined || (id !== object.id && this.#after.model.outline(id))) continue;
        return {
          policy: model === this.#before.model ? this.#before : remembered(this.#older, model, () => new Policy(model)),
          ids: [id],
        };
      }
      return null;
    };
    return remembered(this.#namesakes, object.id, find) ?? undefined;
  }

  #namesakeIn(model: Model, object: Outline): string | undefined {
    if (model.outline(object.id)) return object.id;
    const above = this.#after.model.outline(object.parent ?? '');
    const parent = above && this.#namesakeIn(model, above);
    if (above && parent === undefined) return undefined;
    const [claim] = claimsOf({ ...object, parent }, model);
    return claim && remembered(this.#claims, model, () => new ClaimIndex(model)).claimants(claim, object.type)[0]?.id;
  }
}

export function restrictionsRemovedBetween(
  before: Model,
  after: Model,
  deltas: readonly Delta[],
  history?: OlderModels,
): RemovedRestriction[] {
  const [was, now] = [new Policy(before), new Policy(after)];
  const comparison = new Comparison(was, now, history);
  return affectedObjects(deltas, [was, now]).flatMap((id) => comparison.removedOn(id));
}
