/** The changes that may bear on access in a way that no gain or loss can say. */
import { grantingUses } from '../access/grants.ts';
import { groupBy, unique } from '../collections.ts';
import { isRowWise } from '../dependencies/links.ts';
import type { Delta } from '../diff/deltas.ts';
import { categoryOfProperty } from '../format/change-categories.ts';
import { isIdentifying, mentionsIn } from '../format/mentions.ts';
import { propertyLabel, typeRule } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { propertiesClaimedBy } from '../model/meaning/claims.ts';
import { principalOf } from '../model/meaning/privilege-containers.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import { type Model, typeOf } from '../model/model.ts';
import { fallbackView, type ObjectRef, refTo } from '../model/names.ts';
import { isSet } from '../model/outline.ts';
import type { Cause } from './causes.ts';
import { type Step, significantFacts } from './step.ts';

export interface SecurityChange {
  /** The changed object. A role or a user stands for its privileges. */
  object: ObjectRef;
  properties: string[];
  /** What depends on the object, and can decide who a user is, which roles they have, or what they are shown. */
  feeds?: ObjectRef[] | undefined;
  /** The restricted columns whose data the object had before too, and now works out in another way. */
  restricted?: ObjectRef[] | undefined;
}

export function securityChangesOf(step: Step, causes: Cause[]): SecurityChange[] {
  const { deltas, replacements, before, after } = step;
  const either = fallbackView([after.model, before.model]);
  const edits = [...deltas, ...replacements].flatMap((delta) =>
    [...settingsChangedIn(delta), ...perUserValuesChangedIn(delta, before.model)].map((label) => ({
      id: ownerOf(delta.id, either),
      label,
    })),
  );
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

/** The labels of the facts about access that are no permission, row filter or membership. A new role has no effect. */
function settingsChangedIn(delta: Delta): string[] {
  const { before, after } = delta;
  const type = (after ?? before)?.type ?? '';
  if (!(before && after) && !typeRule(type).isPrivilegeContainer) return [];
  const isSetting = ({ property, rule: { access } }: Fact) =>
    categoryOfProperty(type, property) === 'access' &&
    (access === undefined || access === 'limits' || access === 'database') &&
    !propertiesClaimedBy(type).includes(property);
  return significantFacts(delta)
    .filter(isSetting)
    .map(({ property }) => propertyLabel(type, property));
}

/** The labels of the changed facts that read a session variable. A content filter or a script may be row security. */
function perUserValuesChangedIn(delta: Delta, model: Model): string[] {
  const { before, after } = delta;
  const readsSession = ({ rule, targets, mentioningTexts }: Fact) =>
    (!rule.mirrors &&
      targets.some((id) => mentionFor(model.outline(id)) && isSet(model.outline(id), '@isSessionVar'))) ||
    mentioningTexts.some((text) => mentionsIn(text, 'session').length > 0);
  return (before && after ? significantFacts(delta) : [])
    .flatMap(({ key }) => before?.facts.get(key) ?? [])
    .filter((was) => categoryOfProperty(was.type, was.property) === 'answers' && readsSession(was))
    .map(({ type, property }) => `${propertyLabel(type, property)}, which read a session variable`);
}

/** The identifying variables, row-wise init blocks and objects with a visibility filter that a cause reaches. */
function decidersFedBy({ reached, edges }: Cause, { before, after }: Step): string[] {
  const canIdentify = (id: string) =>
    [before, after].some(
      ({ model }) => isRowWise(model.outline(id)) || isIdentifying(mentionFor(model.outline(id)) ?? ''),
    );
  const hidden = edges.flatMap(({ to, property }) =>
    property === 'VisibilityFilter' && after.model.outline(to) ? to : [],
  );
  return unique([...[...reached].filter(canIdentify), ...hidden]);
}

/** The role or user that a privilege container belongs to. Any other object stands for itself. */
function ownerOf(id: string, model: Model): string {
  if (!typeRule(typeOf(model, id)).isPrivilegeContainer) return id;
  return principalOf(model, id) ?? principalOf(model, grantingUses(model, id)[0]?.user.id ?? '') ?? id;
}
