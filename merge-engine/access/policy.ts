/** Effective access: what grants amount to, once containers and role memberships are counted. */
import { groupBy, remembered } from '../collections.ts';
import { USER } from '../format/security.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { EVERYONE, type Grant, grantsOn, rolesOf, targetsThrough } from './grants.ts';
import { isAsStrict } from './implication.ts';

/**
 * A kind of access. `rows` is freedom from a row filter, and `direct` is sending SQL straight to a database. To `write`
 * to a database is Oracle's Populate privilege.
 */
export type Right = 'read' | 'write' | 'rows' | 'direct';

/** A key for one right of one role or user to one object. */
export function accessKey({ who, right, id }: { who: string; right: Right; id: string }): string {
  return `${who} ${right} ${id}`;
}

/** A denial or row filter that keeps someone from a right. Without `grants`, it is the mere lack of a grant. */
export interface Restriction {
  right: Right;
  on: string;
  grants: Grant[];
}

/** The access that one model gives. It reads only what it is asked about, so the model must not change meanwhile. */
export class Policy {
  readonly model: Model;
  readonly #grants = new Map<string, Grant[]>();
  readonly #governing = new Map<string, string[]>();
  readonly #restrictions = new Map<string, Restriction[]>();
  readonly #distances = new Map<string, Map<string, number>>();

  constructor(model: Model) {
    this.model = model;
  }

  grantsOn(id: string): Grant[] {
    return remembered(this.#grants, id, () => grantsOn(this.model, id));
  }

  /** The objects whose restrictions apply to this one: itself, what it shows, and the containers of each. */
  governingObjects(id: string): string[] {
    return remembered(this.#governing, id, () =>
      [id, ...targetsThrough(this.model.outline(id), 'shows')].flatMap((each) =>
        withAncestors(this.model, each).map((ancestor) => ancestor.id),
      ),
    );
  }

  /** A principal and all its roles, each with its number of membership steps. `EVERYONE` is farthest. */
  distancesOf(who: string): Map<string, number> {
    return remembered(this.#distances, who, () => {
      const distances = new Map([[who, 0]]);
      for (const [id, distance] of distances)
        for (const role of rolesOf(this.model, id)) if (!distances.has(role)) distances.set(role, distance + 1);
      return distances.set(EVERYONE, Number.POSITIVE_INFINITY);
    });
  }

  /** The permissions that count for a principal, grouped by the governing object that they are set on. */
  permissions(who: string, id: string): Grant[][] {
    return this.governingObjects(id)
      .map((governingId) => this.#nearest(who, governingId, ['none', 'read', 'write']))
      .filter((grants) => grants.length > 0);
  }

  restrictions(who: string, id: string): Restriction[] {
    return remembered(this.#restrictions, `${who} ${id}`, () => this.#restrictionsOf(who, id));
  }

  #restrictionsOf(who: string, id: string): Restriction[] {
    const governing = this.governingObjects(id);
    const unless = (right: Right, grants: Grant[], allows: (grant: Grant) => boolean): Restriction[] =>
      grants.some(allows) ? [] : [{ right, on: grants[0]?.on ?? id, grants }];
    const permissions = this.permissions(who, id);
    return [
      ...permissions.flatMap((grants) => unless('read', grants, ({ effect }) => effect !== 'none')),
      ...governing.flatMap((governingId) => this.#filters(who, governingId)),
      ...unless(
        'write',
        permissions[0]?.filter(({ effect }) => effect !== 'none') ??
          this.#nearest(who, id, ['populate', 'not populate']),
        ({ effect }) => effect === 'write' || effect === 'populate',
      ),
      ...unless('direct', this.#nearest(who, id, ['direct', 'not direct']), ({ effect }) => effect === 'direct'),
    ];
  }

  /** What a principal's query limits say of direct requests to a database, or of writing to it. */
  databaseSetting(who: string, right: Right, database: string): 'allowed' | 'denied' | 'default' {
    const restriction = this.restrictions(who, database).find((each) => each.right === right);
    return !restriction ? 'allowed' : restriction.grants.length > 0 ? 'denied' : 'default';
  }

  /** A database's options, as bits. It is not known which two allow direct requests and Populate by default. */
  optionsOf(database: string): number {
    return Number(this.model.outline(database)?.traits?.['@dbFlag'] ?? 0);
  }

  /** The grants that win: a principal's own beat its roles', and a nearer role's beat a farther one's. */
  #nearest(who: string, on: string, kinds: Grant['effect'][]): Grant[] {
    const distances = this.distancesOf(who);
    const grants = this.grantsOn(on).filter(({ to, effect }) => distances.has(to) && kinds.includes(effect));
    const nearest = Math.min(...grants.map(({ to }) => distances.get(to) ?? 0));
    return grants.filter(({ to }) => distances.get(to) === nearest);
  }

  /** A principal's row filters. Its roles' are alternatives within a functional group, and a user's own apply too. */
  #filters(who: string, on: string): Restriction[] {
    const distances = this.distancesOf(who);
    const filters = this.grantsOn(on).filter(({ to, filter }) => filter && distances.has(to));
    const isUser = (id: string) => this.model.outline(id)?.type === USER;
    const groups = groupBy(filters, ({ to, filter }) => (isUser(to) ? undefined : filter?.group));
    return [...groups.values()].map((grants) => ({ right: 'rows', on, grants }));
  }
}

/** Whether the `remaining` restrictions let through something that this one stops. */
export function isRemoved(restriction: Restriction, remaining: Restriction[]): boolean {
  const isWithin = (grant: Grant) => restriction.grants.some((former) => isAsStrict(grant, former));
  const stopsAsMuch = ({ right, grants }: Restriction) =>
    right === restriction.right && (right !== 'rows' || grants.every(isWithin));
  return !remaining.some((other) => other.right === 'read' || stopsAsMuch(other));
}
