/** Takes an environment's values out of a copy that was deployed there. They never enter the master. */
import { unique } from '../collections.ts';
import { holdsPoolSetting, POOL, VALUE, VARIABLE } from '../connections/variables.ts';
import { describeProperty } from '../diff/describe.ts';
import type { Withheld } from '../merge/report/merge-report.ts';
import { Draft } from '../model/draft.ts';
import { sameButForSpacing } from '../model/fact.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import { refTo } from '../model/names.ts';
import { withFactOf } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { type Connection, SETTINGS } from '../release/connections.ts';
import { deployedDraft } from '../release/deploy.ts';
import { save } from '../save/save.ts';

/**
 * The files that give a copy the connections of `own`, or none where that lacks the object. Those of the copy's values
 * that are new, or are not the environment's either, are listed as withheld.
 */
export function withoutEnvironment(
  copy: Repository,
  own: Repository,
  connections: Connection[],
): { files: FileChanges; withheld: Withheld[] } {
  const variables = unique([
    ...connections.flatMap(({ id, type }) => (type === VARIABLE ? id : [])),
    ...copy.ofType(VARIABLE).flatMap(({ id }) => (holdsPoolSetting(copy, id) ? id : [])),
  ]).filter((id) => copy.object(id)?.facts.has(VALUE) || own.outline(id));
  const values = [
    ...copy.ofType(POOL).flatMap(({ id }) => SETTINGS.map((setting) => ({ id, key: `@${setting}` }))),
    ...variables.map((id) => ({ id, key: VALUE })),
  ];
  const draft = new Draft(copy);
  for (const { id, key } of values)
    if (key !== VALUE || own.outline(id)) draft.update(id, (object) => withFactOf(object, key, own.object(id)));
  // A variable needs a value, so a new one gets an empty text.
  const empty = variables
    .filter((id) => !own.outline(id))
    .map((id): Connection => ({ id, name: '', type: VARIABLE, values: { value: "''" } }));
  draft.absorb(deployedDraft(draft.copy(), empty));
  const deployed = deployedDraft(draft.copy(), connections);
  const withheld = values.flatMap(({ id, key }) => {
    const [given, expected] = [copy, deployed].map((model) => model.object(id)?.facts.get(key));
    const fact = given ?? expected;
    const isExpected = sameButForSpacing(given, own.outline(id) && expected);
    return fact && !isExpected ? { object: refTo(id, copy), ...describeProperty(fact, copy) } : [];
  });
  return { files: save(draft), withheld };
}
