/** Row security that is no row filter: a content filter, a mapping, SQL or a sign-on that differs by user. */
import type { Delta } from '../diff/deltas.ts';
import { categoryOfProperty } from '../format/change-categories.ts';
import { SOURCE } from '../format/logical.ts';
import { mentionsIn } from '../format/mentions.ts';
import { layerOf, propertyLabel } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { factsIn, parentOf } from '../model/object.ts';
import { isSet } from '../model/outline.ts';
import { type Step, significantFacts } from './step.ts';

/** The BI Server puts the user's name or roles in place of these. */
const USER_PARAMETER = /:(USER|GROUP|ROLES)\b/;

/** The labels of the changes by which a value that differed by user changes, goes, or can be got round. */
export function rowSecurityChangedIn(delta: Delta, { before: { model } }: Step): string[] {
  const { before, after } = delta;
  const labelsOf = (facts: Fact[]) =>
    facts.filter((fact) => differsByUser(fact, model)).map(({ type, property }) => propertyLabel(type, property));
  if (before && (after || before.type === SOURCE))
    return labelsOf(significantFacts(delta).flatMap(({ key }) => before.facts.get(key) ?? [])).map(
      (label) => `${label}, which differed by user`,
    );
  if (after?.type !== SOURCE) return [];
  const siblings = model.childrenOf(parentOf(after) ?? '', SOURCE);
  const guards = labelsOf(siblings.flatMap(({ id }) => factsIn(model.object(id)).filter(({ rule }) => rule.condition)));
  return guards.map((label) => `added beside a source whose ${label} differs by user`);
}

function differsByUser({ type, property, targets, mentioningTexts, meaning }: Fact, model: Model): boolean {
  // A variable or an init block guards nothing itself, and the graph leads from it to what does.
  if (layerOf(type) === 'variables' || categoryOfProperty(type, property) !== 'answers') return false;
  const isSessionVariable = (id: string) => mentionFor(model.outline(id)) && isSet(model.outline(id), '@isSessionVar');
  return (
    targets.some(isSessionVariable) ||
    mentioningTexts.some((text) => mentionsIn(text, 'session').length > 0) ||
    USER_PARAMETER.test(meaning)
  );
}
