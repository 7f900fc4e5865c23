import { EVERYONE, type Grant, membersIn } from '../../access/grants.ts';
import { Policy } from '../../access/policy.ts';
import { compareText, reachable, uniqueBy } from '../../collections.ts';
import { typeInWords, typeLabel } from '../../format/table.ts';
import { isFormula } from '../../model/fact.ts';
import type { Model } from '../../model/model.ts';
import { type Aspect, aspect, type Cell, cell, lines } from './aspect.ts';
import { formulaOf, nameOf } from './cells.ts';

const READS = ['no', 'some rows', 'yes'];

/** The table of who may read an object, most restricted first. It uses the same policy as a merge. */
export function accessTo(model: Model, id: string): Aspect {
  const policy = new Policy(model);
  const grants = policy.governingObjects(id).flatMap((governingId) => policy.grantsOn(governingId));
  const granted = grants.map(({ to }) => to).filter((to) => to !== EVERYONE);
  const accesses = [...reachable(granted, (role) => membersIn(model, role))]
    .map((who) => ({ who, name: model.outline(who)?.name ?? '', ...readAccessOf(policy, who, id) }))
    .sort((one, other) => READS.indexOf(one.reads) - READS.indexOf(other.reads) || compareText(one.name, other.name));
  const named = (who: string) => cell(`${typeLabel(model.outline(who)?.type ?? '')} `, nameOf(model, who));
  const rows = [
    [accesses.length > 0 ? 'Everyone not listed' : 'Everyone', ...readAccessOf(policy, EVERYONE, id).cells],
    ...accesses.map(({ who, cells }) => [named(who), ...cells]),
  ];
  return aspect('access', 'Who may read it', ['Who', 'May read', 'Because', 'Row filters'], rows);
}

function readAccessOf(policy: Policy, who: string, id: string) {
  const { model } = policy;
  const restrictions = policy.restrictions(who, id);
  const grantsBehind = (right: string) =>
    restrictions.flatMap((restriction) => (restriction.right === right ? restriction.grants : []));
  const refusals = grantsBehind('read');
  const mayRead = refusals.length === 0;
  const allowing = policy.permissions(who, id)[0]?.filter(({ effect }) => effect !== 'none') ?? [];
  const deciding = uniqueBy(mayRead ? allowing : refusals, ({ to, on }) => `${to} ${on}`);
  const filters = uniqueBy(mayRead ? grantsBehind('rows') : [], ({ holder, on }) => `${holder} ${on}`);
  const reasons = deciding.map((grant) => cell(mayRead ? 'allowed' : 'denied', grantOrigin(model, grant, who, id)));
  const filtered = filters.map((grant) => cell('filtered', grantOrigin(model, grant, who, id)));
  const conditions = filters.flatMap((grant) => filtersOf(model, grant));
  const reads = mayRead ? (filters.length > 0 ? 'some rows' : 'yes') : 'no';
  return { reads, cells: [reads, lines([...reasons, ...filtered]), lines(conditions)] };
}

/** Says where a grant is set and for whom, unless that is `who` itself. */
function grantOrigin(model: Model, { to, on }: Grant, who: string, id: string): Cell {
  const whose = to === EVERYONE ? [' by default'] : to === who ? [] : [' for ', nameOf(model, to)];
  const type = typeInWords(model.outline(on)?.type ?? '');
  return cell(...whose, ...(on === id ? [' here'] : [` on ${type} `, nameOf(model, on)]));
}

export function filtersOf(model: Model, { holder, on }: Grant): Cell[] {
  const fact = model.object(holder)?.facts.get(`FilterMapping:${on}`);
  const enabled = (fact?.elements ?? []).filter(({ attributes: { status = 'enable' } }) => status === 'enable');
  return enabled.map(({ children }) => formulaOf(model, fact?.with(children.filter(isFormula))));
}
