/** Describes a role or a user: its roles and members, and all that is set for it or for those roles. */
import { grantedThrough } from '../../access/affected.ts';
import { type Grant, membersIn, rolesOf } from '../../access/grants.ts';
import { Policy } from '../../access/policy.ts';
import { unique } from '../../collections.ts';
import { typeLabel } from '../../format/table.ts';
import { type Model, typeOf } from '../../model/model.ts';
import type { Outline } from '../../model/outline.ts';
import { filtersOf } from './access.ts';
import { type Aspect, type Content, definition, joinCells, lines, sortedAspect } from './aspect.ts';
import { breadcrumbOf, nameOf } from './cells.ts';

const SETTINGS: Record<Exclude<Grant['effect'], 'filter'>, string> = {
  none: 'no access',
  read: 'read',
  write: 'read and write',
  direct: 'direct requests allowed',
  'not direct': 'direct requests disallowed',
  populate: 'Populate allowed',
  'not populate': 'Populate disallowed',
};

export function principalAspects(model: Model, { id }: Outline): Aspect[] {
  const policy = new Policy(model);
  const roles = policy.distancesOf(id);
  const grants = unique(grantedThrough(model, id))
    .flatMap((on) => policy.grantsOn(on))
    .filter(({ to }) => roles.has(to) && model.outline(to))
    .filter((grant, _, all) => !all.some((other) => isImpliedBy(grant, other)));
  const row = ({ on, to }: Grant, setting: Content) => [
    breadcrumbOf(model, on),
    typeLabel(typeOf(model, on)),
    setting,
    to === id ? '' : nameOf(model, to),
  ];
  const permissions = grants.flatMap((grant) =>
    grant.effect === 'filter' ? [] : [row(grant, SETTINGS[grant.effect])],
  );
  const filters = grants.flatMap((grant) => (grant.filter ? [row(grant, lines(filtersOf(model, grant)))] : []));
  const names = (ids: string[]) => joinCells(ids.map((each) => nameOf(model, each)));
  return [
    definition([
      ['Member of', names(rolesOf(model, id))],
      ['Members', names(membersIn(model, id))],
      ['Permissions', grants.length === 0 ? 'none of its own, or from a role' : undefined],
    ]),
    sortedAspect('access', 'Permissions', ['Object', 'Type', 'Permission', 'From the role'], permissions),
    sortedAspect('access', 'Row filters', ['Object', 'Type', 'Filter', 'From the role'], filters),
  ];
}

/** Whether a permission to read stands beside the same role's permission to write, as Oracle's tools store them. */
function isImpliedBy({ effect, to, on }: Grant, other: Grant): boolean {
  return effect === 'read' && other.effect === 'write' && other.to === to && other.on === on;
}
