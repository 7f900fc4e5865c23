/** Connections: the pool settings, and the variables that those name, that differ between a model's environments. */
import { unique, uniqueBy } from '../collections.ts';
import { connectionObjectsIn, POOL, VALUE, VARIABLE } from '../connections/variables.ts';
import { mentionsIn } from '../format/mentions.ts';
import { readableText } from '../model/meaning/formula.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { factsIn, textOf } from '../model/object.ts';
import { type Digests, digestsOf, type OtherSettings } from './other-settings.ts';

export const OTHER = 'other';
export const SETTINGS = ['dataSource', 'user', 'password'] as const;

export type Settings = Record<(typeof SETTINGS)[number], string>;

/** Connections as a repository or Oracle's list gives them. A pool's name is qualified, and a variable's is not. */
export interface GivenConnections {
  pools: (GivenObject & { [Setting in keyof Settings | 'appServerName']?: string | undefined })[];
  variables: (GivenObject & { value: string })[];
  /** What the source has of the other settings of pools, and of all else that bears on a connection. */
  others?: (GivenObject & { type: string; digests: Digests })[] | undefined;
}

export interface GivenObject {
  id?: string | undefined;
  name: string;
}

export interface PoolValues extends Settings {
  /** The id of the variable that each mention meant when the values were set, so that they can follow its renaming. */
  reads: Record<string, string>;
  others?: OtherSettings | undefined;
}

/** The values that an environment holds for one object. `name` is the object's name when they were set. */
export type Connection = { id: string; name: string } & (
  | { type: typeof POOL; values: PoolValues }
  /** A variable's value is a formula, so text stands in single quotes. */
  | { type: typeof VARIABLE; values: { value: string } }
  /** Any other object that bears on a connection. Nothing of it is put into an export. */
  | { type: typeof OTHER; values: { others: OtherSettings } }
);

export function connectionsIn(model: Model): GivenConnections {
  const pools = model.ofType(POOL).map(({ id }) => ({
    id,
    name: refTo(id, model).name,
    ...settingsIn(model, id),
  }));
  const resolve = resolverFor(model);
  const objects = connectionObjectsIn(model);
  const named = unique([
    ...pools.flatMap((pool) => mentionsOfPool(pool)).flatMap((mention) => resolve(mention) ?? []),
    ...objects.flatMap(({ id, type }) => (type === VARIABLE ? id : [])),
  ]);
  const variables = named.map((id) => ({ id, name: model.outline(id)?.name ?? '', value: valueIn(model, id) }));
  const others = objects.flatMap(({ id, type }) =>
    type === VARIABLE ? [] : { ...refTo(id, model), digests: digestsOf(factsIn(model.object(id))) },
  );
  return { pools, variables, others };
}

export function settingsIn(model: Model, pool: string): Settings {
  return settingsBy((setting) => textOf(model.object(pool), `@${setting}`) ?? '');
}

export function settingsBy(read: (setting: keyof Settings) => string): Settings {
  return { dataSource: read('dataSource'), user: read('user'), password: read('password') };
}

export function valueIn(model: Model, variable: string): string {
  const formula = model.object(variable)?.facts.get(VALUE)?.elements[0];
  return formula ? readableText(formula, model) : '';
}

export function hasValue(model: Model, variable: string, value: string): boolean {
  return valueIn(model, variable).trim() === value.trim();
}

export function mentionsOfPool(settings: Settings, scope?: 'repository'): string[] {
  return unique(SETTINGS.flatMap((setting) => mentionsIn(settings[setting], scope)));
}

/** The pools and variables whose values differ between two states of an environment, and which those are. */
export function changedValues(before: Connection[], after: Connection[]) {
  const [old, current] = [before, after].map((all) => new Map(all.map((each) => [each.id, each])));
  return uniqueBy([...before, ...after], ({ id }) => id).flatMap(({ id, type, name }) => {
    const [was, now] = [old, current].map((side): Record<string, unknown> => ({ ...side?.get(id)?.values }));
    const settings = [...SETTINGS, 'value'].filter((setting) => was?.[setting] !== now?.[setting]);
    return settings.length > 0 ? { id, type, name, settings } : [];
  });
}
