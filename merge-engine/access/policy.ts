/** Effective access: what grants come to, through containers and roles. */
import { groupBy, remembered } from '../collections.ts';
import { USER } from '../format/security.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { EVERYONE, type Grant, grantsOn, rolesOf, targetsThrough } from './grants.ts';
import { isAsStrict } from './implication.ts';

/** `rows` is about row filters. `direct` is about sending SQL straight to a database. */
export type Right = 'read' | 'write' | 'rows' | 'direct';

/** Equal for the same right of the same role or user to the same object. */
export function accessKey({ who, right, id }: { who: string; right: Right; id: string }): string {
  return `${who} ${right} ${id}`;
}

/** What keeps someone from a right. One without grants is the mere lack of a grant. */
export interface Restriction {
  right: Right;
  on: string;
  grants: Grant[];
}

/** The access that one model gives. It reads only what it is asked about, so the model must not change meanwhile. */
export class Policy {
  readonly model: Model;
  readonly #grants = new Map<string, Grant[]>();
  readonly #guards = new Map<string, string[]>();
  readonly #distances = new Map<string, Map<string, number>>();

  constructor(model: Model) {
    this.model = model;
  }

  grantsOn(id: string): Grant[] {
    return remembered(this.#grants, id, () => grantsOn(this.model, id));
  }

  /** The objects whose restrictions hold for this one: itself, its containers, and what it shows with those. */
  guardsOf(id: string): string[] {
    return remembered(this.#guards, id, () =>
      [id, ...targetsThrough(this.model.outline(id), 'shows')].flatMap((each) =>
        withAncestors(this.model, each).map((guard) => guard.id),
      ),
    );
  }

  /** Someone and all their roles, each with its distance. Everyone is farthest. */
  distancesOf(who: string): Map<string, number> {
    return remembered(this.#distances, who, () => {
      const distances = new Map([[who, 0]]);
      for (const [id, distance] of distances)
        for (const role of rolesOf(this.model, id)) if (!distances.has(role)) distances.set(role, distance + 1);
      return distances.set(EVERYONE, Number.POSITIVE_INFINITY);
    });
  }

  /** The permissions that count for someone, on each of an object's guards that has any. */
  permissions(who: string, id: string): Grant[][] {
    return this.guardsOf(id)
      .map((guard) => this.#nearest(who, guard, ['none', 'read', 'write']))
      .filter((grants) => grants.length > 0);
  }

  restrictions(who: string, id: string): Restriction[] {
    const guards = this.guardsOf(id);
    const unless = (right: Right, grants: Grant[], allows: (grant: Grant) => boolean): Restriction[] =>
      grants.some(allows) ? [] : [{ right, on: grants[0]?.on ?? id, grants }];
    const permissions = this.permissions(who, id);
    return [
      ...permissions.flatMap((grants) => unless('read', grants, ({ says }) => says !== 'none')),
      ...guards.flatMap((guard) => this.#filters(who, guard)),
      ...unless('write', permissions[0]?.filter(({ says }) => says !== 'none') ?? [], ({ says }) => says === 'write'),
      ...unless('direct', this.#nearest(who, id, ['direct', 'not direct']), ({ says }) => says === 'direct'),
    ];
  }

  /** Someone's own grant beats those of their roles, and a nearer role's beats a farther one's. */
  #nearest(who: string, on: string, kinds: Grant['says'][]): Grant[] {
    const distances = this.distancesOf(who);
    const grants = this.grantsOn(on).filter(({ to, says }) => distances.has(to) && kinds.includes(says));
    const nearest = Math.min(...grants.map(({ to }) => distances.get(to) ?? 0));
    return grants.filter(({ to }) => distances.get(to) === nearest);
  }

  /** The filters of someone's roles are alternatives within each functional group. A user's own holds besides. */
  #filters(who: string, on: string): Restriction[] {
    const distances = this.distancesOf(who);
    const filters = this.grantsOn(on).filter(({ to, filter }) => filter && distances.has(to));
    const isUser = (id: string) => this.model.outline(id)?.type === USER;
    const groups = groupBy(filters, ({ to, filter }) => (isUser(to) ? undefined : filter?.group));
    return [...groups.values()].map((grants) => ({ right: 'rows', on, grants }));
  }
}

/** Whether the restrictions that are `left` let through something that this one stops. */
export function isRemoved(restriction: Restriction, remaining: Restriction[]): boolean {
  const isWithin = (grant: Grant) => restriction.grants.some((former) => isAsStrict(grant, former));
  const stopsAsMuch = ({ right, grants }: Restriction) =>
    right === restriction.right && (right !== 'rows' || grants.every(isWithin));
  return !remaining.some((other) => other.right === 'read' || stopsAsMuch(other));
}
