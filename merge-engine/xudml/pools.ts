/** Warns of a patch that sends queries elsewhere, which is easily missed among its other changes. */

import type { Warning } from '../check/check.ts';
import { unique } from '../collections.ts';
import { changedFacts, type Delta } from '../diff/deltas.ts';
import { describeProperty } from '../diff/describe.ts';
import { propertyRule } from '../format/table.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { differingKeys } from '../model/object.ts';
import { targetsOf } from '../model/outline.ts';

export function poolWarnings(deltas: readonly Delta[], before: Model, after: Model): Warning[] {
  return deltas.flatMap((delta) => {
    const messages = [
      ...changedSettings(delta, after),
      ...changedVariable(delta, after),
      ...changedFirstPool(delta, before, after),
    ];
    return messages.map((message) => ({ object: refTo(delta.id, after), message }));
  });
}

function changedSettings({ before, after }: Delta, model: Model): string[] {
  if (!before || !after) return [];
  const settings = changedFacts({ before, after })
    .filter(({ rule }) => rule.local && !rule.secret)
    .map((fact) => describeProperty(fact, model).label);
  return settings.length > 0 ? [`The patch changes its ${settings.join(' and ')}, and so where its queries go.`] : [];
}

/** Warns of a changed variable that a pool reads. A pool's data source and user are often variables. */
function changedVariable({ id, before, after }: Delta, model: Model): string[] {
  const mention = mentionFor(model.outline(id));
  if (!before || mention === undefined || !differingKeys(before, after).includes('Expr')) return [];
  const pools = model.usesOf(mention).flatMap(({ user, link }) => {
    const { local, secret } = propertyRule(user.type, link.property);
    return local && !secret ? refTo(user.id, model).name : [];
  });
  return unique(pools).map((pool) => `The patch changes its value, and so where the queries of ${pool} go.`);
}

/** Warns of a change to a database's first pool, which is the one that queries use. */
function changedFirstPool({ id }: Delta, before: Model, after: Model): string[] {
  const [was, now] = [before, after].map((model) => targetsOf(model.outline(id), 'RefConnectionPools')[0]);
  if (was === undefined || now === undefined || was === now) return [];
  const [first, former] = [refTo(now, after).name, refTo(was, before).name];
  return [`The patch makes ${first} its first connection pool, which takes the queries of ${former}.`];
}
