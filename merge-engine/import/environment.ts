/** Takes an environment's values out of a copy that was deployed there. They never enter the master. */
import type { Withholding } from '../checkout/withheld.ts';
import { unique } from '../collections.ts';
import { withoutStrings } from '../connections/password-patterns.ts';
import { passwordHoldersBehind } from '../connections/passwords.ts';
import { givesValue, holdsPoolSetting, INIT_BLOCK, POOL, VALUE, VARIABLE } from '../connections/variables.ts';
import { describeProperty } from '../diff/describe.ts';
import { Draft } from '../model/draft.ts';
import { type Fact, sameButForSpacing } from '../model/fact.ts';
import { typeOf } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { factsIn, withFact, withFactOf } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { type Connection, SETTINGS } from '../release/connections.ts';
import { deployedDraft } from '../release/deploy.ts';
import { save } from '../save/save.ts';
import { mapTree } from '../xml/element.ts';

export type Stripped = Pick<Withholding, 'shared' | 'withheld'>;

/**
 * A copy with the connections of `own`, or with none where that lacks the object. Those of the copy's values that are
 * new, or are not the environment's either, are listed as withheld. `start` is the copy with what is withheld already.
 */
export function withoutEnvironment(
  copy: Repository,
  own: Repository,
  connections: Connection[],
  start: Stripped = { shared: copy, withheld: [] },
): Stripped {
  const pools = copy.ofType(POOL);
  const holders = unique([copy, own].flatMap((model) => passwordHoldersBehind(model, model.ofType(POOL))));
  const variables = unique([
    ...holders.filter((id) => typeOf(copy, id) === VARIABLE),
    ...connections.flatMap(({ id, type }) => (type === VARIABLE ? id : [])),
    ...copy.ofType(VARIABLE).flatMap(({ id }) => (holdsPoolSetting(copy, id) ? id : [])),
  ]).filter((id) => copy.object(id)?.facts.has(VALUE) || own.outline(id));
  const queries = holders
    .filter((id) => typeOf(copy, id) === INIT_BLOCK)
    .flatMap((id) =>
      factsIn(copy.object(id)).flatMap((fact) =>
        givesValue(fact.type, fact.property) ? { id, key: fact.key, fact } : [],
      ),
    );
  const settings = [
    ...pools.flatMap(({ id }) => SETTINGS.map((setting) => ({ id, key: `@${setting}` }))),
    ...variables.map((id) => ({ id, key: VALUE })),
  ];
  const draft = new Draft(start.shared);
  for (const { id, key } of settings)
    if (key !== VALUE || own.outline(id)) draft.update(id, (object) => withFactOf(object, key, own.object(id)));
  for (const { id, key, fact } of queries)
    draft.update(id, (block) => withFact(block, own.object(id)?.facts.get(key) ?? withEmptyStrings(fact)));
  // A variable needs a value, so a new one gets an empty text.
  const empty = variables
    .filter((id) => !own.outline(id))
    .map((id): Connection => ({ id, name: '', type: VARIABLE, values: { value: "''" } }));
  draft.absorb(deployedDraft(draft.copy(), empty));
  const [deployed, values] = [deployedDraft(draft.copy(), connections), [...settings, ...queries]];
  const withheld = values.flatMap(({ id, key }) => {
    const [given, expected] = [copy, deployed].map((model) => model.object(id)?.facts.get(key));
    const fact = given ?? expected;
    const isExpected = sameButForSpacing(given, own.outline(id) && expected);
    return fact && !isExpected ? { object: refTo(id, copy), ...describeProperty(fact, copy) } : [];
  });
  const handled = new Set(values.map(({ id }) => id));
  return {
    shared: start.shared.with(save(draft)),
    withheld: [...withheld, ...start.withheld.filter(({ object }) => !handled.has(object.id))],
  };
}

function withEmptyStrings(query: Fact): Fact {
  return query.with(
    query.elements.map((root) => mapTree(root, (node) => ({ ...node, text: withoutStrings(node.text, '') }))),
  );
}
