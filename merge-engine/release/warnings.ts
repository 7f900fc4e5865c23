/** Where a deployment would connect as development does, or not at all, or lack a value that was published. */
import type { Warning } from '../check/check.ts';
import { connectionObjectsIn, POOL, VARIABLE } from '../connections/variables.ts';
import { propertyLabel } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { type Connection, hasValue, SETTINGS, settingsIn, valueIn } from './connections.ts';
import { deployedDraft, missingValuesIn } from './deploy.ts';
import { isPlaceholder, otherSettingsWarnings } from './other-settings.ts';

const REPLACED = "No connection reads it, and an export has the environment's value in place of the master's.";

export function deploymentWarnings(model: Model, connections: Connection[]): Warning[] {
  const held = new Map(connections.map((connection) => [connection.id, connection]));
  const refused = new Set(missingValuesIn(model, connections).map(({ object }) => object.id));
  const read = new Set(connectionObjectsIn(deployedDraft(model, connections)).map(({ id }) => id));
  const replaced = connections.filter(
    (each) =>
      each.type === VARIABLE &&
      !read.has(each.id) &&
      model.outline(each.id) &&
      !hasValue(model, each.id, each.values.value),
  );
  return [
    ...[...read].flatMap((id) =>
      refused.has(id)
        ? []
        : warningsOf(model, id, held.get(id)).map((message) => ({ object: refTo(id, model), message })),
    ),
    ...replaced.map(({ id }) => ({ object: refTo(id, model), message: REPLACED })),
  ];
}

function warningsOf(model: Model, id: string, held: Connection | undefined): string[] {
  const object = model.object(id);
  if (!object) return [];
  if (object.type === VARIABLE) {
    const own = valueIn(model, id);
    if (held?.type === VARIABLE) return emptyWarning('value', own, held.values.value);
    return isSet(own)
      ? ["A connection reads it. The environment has no value for it, so an export has the master's."]
      : [];
  }
  const own = settingsIn(model, id);
  const empty =
    held?.type === POOL
      ? SETTINGS.flatMap((each) => emptyWarning(propertyLabel(POOL, `@${each}`), own[each], held.values[each]))
      : [];
  const others = held?.type === VARIABLE ? undefined : held?.values.others;
  return [...empty, ...otherSettingsWarnings(object, others ?? { digests: {}, isWhole: false })];
}

function emptyWarning(label: string, own: string, given: string): string[] {
  return isSet(own) && !isSet(given) ? [`Its ${label} is empty in the environment, or was left as <Replace Me>.`] : [];
}

function isSet(value: string): boolean {
  return value !== '' && value !== "''" && !isPlaceholder(value);
}
