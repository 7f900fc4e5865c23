/** An environment's connections with their secrets masked, for display. */
import { compareText } from '../collections.ts';
import { describeValue, MASK } from '../diff/describe.ts';
import { mentionOf, mentionsIn } from '../format/mentions.ts';
import { Fact } from '../model/fact.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import { type Connection, POOL, SETTINGS, type Settings, settingsBy, VARIABLE } from './connections.ts';
import { withCurrentNames } from './deploy.ts';

export interface ConnectionObject {
  object: ObjectRef;
  /** Whether the version has the object. If not, it has the name that it had when its values were set. */
  isInVersion: boolean;
}

export interface MaskedConnections {
  pools: (ConnectionObject & Settings)[];
  variables: (ConnectionObject & { value: string })[];
}

/** Matches the password in `user/password@database`, as SQL*Plus takes it. */
const SIGN_IN = /^('?[^\s/@:]+\/)[^\s@]+(?=@)/;
const SECRET_NAME = /pass|pwd|secret|token|key/i;
const CALL = /VALUEOF\s*\([^)]*\)/gi;
const PLACEHOLDER = 'STANDS_FOR_THE_VARIABLE';

export function maskedConnections(model: Model, connections: Connection[]): MaskedConnections {
  const shown = ({ id, type, name }: Connection): ConnectionObject => {
    const isInVersion = model.outline(id) !== undefined;
    return { object: isInVersion ? refTo(id, model) : { id, type, name }, isInVersion };
  };
  const byName = (one: ConnectionObject, other: ConnectionObject) => compareText(one.object.name, other.object.name);
  const pools = connections.flatMap((each) =>
    each.type === POOL ? [{ ...shown(each), settings: withCurrentNames(model, each.values) }] : [],
  );
  const allSettings = pools.map(({ settings }) => settings);
  const variables = connections.flatMap((each) => {
    if (each.type !== VARIABLE) return [];
    const name = model.outline(each.id)?.name;
    const isSecret = name === undefined || mayBeSecret(name, allSettings, model);
    return [{ ...shown(each), value: isSecret ? MASK : masked('dataSource', each.values.value, model) }];
  });
  return {
    pools: pools
      .map(({ settings, ...pool }) => ({
        ...pool,
        ...settingsBy((setting) => masked(setting, settings[setting], model)),
      }))
      .sort(byName),
    variables: variables.sort(byName),
  };
}

function masked(setting: keyof Settings, text: string, model: Model): string {
  return (describeValue(new Fact(POOL, `@${setting}`, text), model, '') ?? '').replace(SIGN_IN, `$1${MASK}`);
}

/** Whether to mask a variable: its name suggests a secret, no setting reads it, or one reads it as a password. */
function mayBeSecret(name: string, pools: Settings[], model: Model): boolean {
  const withPlaceholder = (text: string) =>
    text.replace(CALL, (call) => (mentionsIn(call).includes(mentionOf(name)) ? PLACEHOLDER : 'other'));
  const count = (text: string) => text.split(PLACEHOLDER).length - 1;
  const uses = pools
    .flatMap((settings) => SETTINGS.map((setting) => [setting, withPlaceholder(settings[setting])] as const))
    .filter(([, text]) => count(text) > 0);
  return (
    SECRET_NAME.test(name) ||
    uses.length === 0 ||
    uses.some(([setting, text]) => count(masked(setting, text, model)) < count(text))
  );
}
