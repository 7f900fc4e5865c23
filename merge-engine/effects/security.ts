/** The changes that may bear on access, and that the comparison of rights cannot judge. None passes unnamed. */
import { grantingUses } from '../access/grants.ts';
import { compareText, groupBy, unique } from '../collections.ts';
import { isRowWise } from '../dependencies/links.ts';
import type { Delta } from '../diff/deltas.ts';
import { categoryOfProperty } from '../format/change-categories.ts';
import { isIdentifying } from '../format/mentions.ts';
import { propertyLabel, typeRule } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { propertiesClaimedBy } from '../model/meaning/claims.ts';
import { principalOf } from '../model/meaning/privilege-containers.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../model/names.ts';
import type { Cause } from './causes.ts';
import { countingFacts, type Step } from './step.ts';

export interface SecurityChange {
  /** The changed object. A role or a user stands for its privileges. */
  object: ObjectRef;
  properties: string[];
  /** The variables and row-wise init blocks that depend on the object, and can say who a user is or give them roles. */
  identifying?: ObjectRef[] | undefined;
}

export function securityChangesOf({ deltas, before, after }: Step, causes: Cause[]): SecurityChange[] {
  const either = fallbackView([after.model, before.model]);
  const edits = deltas.flatMap((delta) =>
    unjudgedFacts(delta).map(({ type, property }) => ({
      id: ownerOf(delta.id, either),
      label: propertyLabel(type, property),
    })),
  );
  const settings = [...groupBy(edits, ({ id }) => id)].map(([id, own]) => ({
    object: refTo(id, either),
    properties: unique(own.map(({ label }) => label)),
  }));
  const canIdentify = (id: string) =>
    [before, after].some(
      ({ model }) => isRowWise(model.outline(id)) || isIdentifying(mentionFor(model.outline(id)) ?? ''),
    );
  const identities = causes.flatMap(({ object, properties, reached }) => {
    const identifying = [...reached].filter(canIdentify).map((id) => refTo(id, either));
    return identifying.length > 0 ? { object, properties, identifying } : [];
  });
  return [...settings, ...identities].sort((one, other) => compareText(one.object.name, other.object.name));
}

/** The facts about access that are no permission, row filter or membership. A new role's own settings alter nothing. */
function unjudgedFacts(delta: Delta): Fact[] {
  const { before, after } = delta;
  const type = (after ?? before)?.type ?? '';
  if (!(before && after) && !typeRule(type).isPrivilegeContainer) return [];
  return countingFacts(delta).filter(
    ({ property, rule: { access } }) =>
      categoryOfProperty(type, property) === 'access' &&
      (access === undefined || access === 'limits' || access === 'database') &&
      !propertiesClaimedBy(type).includes(property),
  );
}

/** The role or user that a privilege container belongs to. Any other object stands for itself. */
function ownerOf(id: string, model: Model): string {
  if (!typeRule(model.outline(id)?.type ?? '').isPrivilegeContainer) return id;
  return principalOf(model, id) ?? principalOf(model, grantingUses(model, id)[0]?.user.id ?? '') ?? id;
}
