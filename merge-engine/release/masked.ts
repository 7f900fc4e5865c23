/** An environment's connections with their secrets masked, for display. */
import { compareText } from '../collections.ts';
import { MASK, SUSPECT_NAME, withoutPasswords } from '../connections/password-patterns.ts';
import { holdsPassword } from '../connections/passwords.ts';
import { connectionObjectsIn, POOL, VALUE, VARIABLE } from '../connections/variables.ts';
import { describeValue } from '../diff/describe.ts';
import { Fact } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { type Connection, type Settings, settingsBy } from './connections.ts';
import { deployedDraft, withCurrentNames } from './deploy.ts';

export interface ConnectionObject {
  object: ObjectRef;
  /** Whether the version has the object. If not, it has the name that it had when its values were set. */
  isInVersion: boolean;
}

export interface MaskedConnections {
  pools: (ConnectionObject & Settings)[];
  variables: (ConnectionObject & { value: string })[];
}

export function maskedConnections(model: Model, connections: Connection[]): MaskedConnections {
  const shown = ({ id, type, name }: Connection): ConnectionObject => {
    const isInVersion = model.outline(id) !== undefined;
    return { object: isInVersion ? refTo(id, model) : { id, type, name }, isInVersion };
  };
  const byName = (one: ConnectionObject, other: ConnectionObject) => compareText(one.object.name, other.object.name);
  const pools = connections.flatMap((each) =>
    each.type === POOL ? [{ ...shown(each), settings: withCurrentNames(model, each.values) }] : [],
  );
  const deployed = deployedDraft(model, connections);
  const read = new Set(connectionObjectsIn(deployed).map(({ id }) => id));
  const variables = connections.flatMap((each) => {
    if (each.type !== VARIABLE) return [];
    const isShown =
      read.has(each.id) && !SUSPECT_NAME.test(model.outline(each.id)?.name ?? '') && !holdsPassword(deployed, each.id);
    return [{ ...shown(each), value: isShown ? withoutPasswords(each.values.value, VALUE, MASK) : MASK }];
  });
  return {
    pools: pools
      .map(({ settings, ...pool }) => ({
        ...pool,
        ...settingsBy((setting) => describeValue(new Fact(POOL, `@${setting}`, settings[setting]), model, '') ?? ''),
      }))
      .sort(byName),
    variables: variables.sort(byName),
  };
}
