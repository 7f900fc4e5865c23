/** Copies part of an object from another model, with all that the Administration Tool would change along with it. */

import { isDefined, unique } from '../../collections.ts';
import { type FollowerFilter, followersRepeating, setAttribute } from '../../edit/rename.ts';
import { DERIVED, MAPPING } from '../../format/logical.ts';
import { OWNER } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { type Fact, sameMeaning } from '../../model/fact.ts';
import { definingFacts } from '../../model/meaning/columns.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import { type Model, withDescendants } from '../../model/model.ts';
import { factsIn, textOf, withFactOf } from '../../model/object.ts';
import { isSet } from '../../model/outline.ts';

/** Makes these facts of an object what they are in `source`. */
export function adoptFacts(
  draft: Draft,
  source: Model,
  id: string,
  keys: readonly string[],
  isExempt: FollowerFilter,
): void {
  if (!draft.outline(id)) return;
  for (const key of keys) {
    const [before, wanted] = [draft, source].map((model) => model.object(id)?.facts.get(key));
    if (key.startsWith('@')) setAttribute(draft, id, key, textOf(source.object(id), key), isExempt);
    else {
      for (const each of [id, ...followersRepeating(draft, id, key, isExempt)])
        draft.update(each, (object) => withFactOf(object, key, source.object(id)));
    }
    if (sameMeaning(before, wanted)) continue;
    for (const holder of [before, wanted].flatMap(placesNamedBy)) adoptListing(draft, source, holder, id);
    if (key === DERIVED) adoptDefinition(draft, source, id);
    const { property, entry: column = '' } = before ?? wanted ?? {};
    if (property === MAPPING && isDerivedInOne(column, draft, source))
      adoptFacts(draft, source, column, keysWith(DERIVED, draft.object(column)), isExempt);
  }
}

function placesNamedBy(fact: Fact | undefined): readonly string[] {
  if (typeof fact?.value !== 'string') return [];
  return fact.property === OWNER ? [fact.value] : fact.targets;
}

/** Makes a holder's entry for a member what it is in `source`, so that the entry goes where the child does. */
function adoptListing(draft: Draft, source: Model, holder: string, member: string): void {
  const wanted = source.object(holder);
  const entries = [draft.object(holder), wanted]
    .flatMap((object) => factsIn(object))
    .filter(({ entry, rule }) => entry === member && (rule.mirrors !== undefined || rule.merge === 'children'));
  for (const key of unique(entries.map((fact) => fact.key)))
    draft.update(holder, (object) => withFactOf(object, key, wanted));
}

function isDerivedInOne(column: string, ...models: [Model, Model]): boolean {
  const [one, other] = models.map((model) => model.outline(column));
  return one !== undefined && other !== undefined && isSet(one, DERIVED) !== isSet(other, DERIVED);
}

/** Copies a logical column's mappings and aggregation from `source`. A column has either those or a formula. */
function adoptDefinition(draft: Draft, source: Model, column: string): void {
  for (const { holder, fact } of [draft, source].flatMap((model) => definingFacts(model, column))) {
    if (fact.property === MAPPING)
      draft.update(holder, (object) => withFactOf(object, fact.key, source.object(holder)));
  }
  const parts = unique([draft, source].flatMap((model) => [...withDescendants(model, [column])].slice(1)));
  for (const part of parts) draft.remove(part);
  for (const part of parts.map((id) => source.object(id)).filter(isDefined)) draft.put(part);
  for (const part of parts) adoptListing(draft, source, column, part);
}
