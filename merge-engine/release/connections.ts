/** Connections: the pool settings, and the variables that those name, that differ between a model's environments. */
import { unique } from '../collections.ts';
import { mentionsIn } from '../format/mentions.ts';
import { readableText } from '../model/meaning/formula.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { textOf } from '../model/object.ts';

export const POOL = 'ConnectionPool';
export const VARIABLE = 'Variable';
export const SETTINGS = ['dataSource', 'user', 'password'] as const;

export type Settings = Record<(typeof SETTINGS)[number], string>;

/** Connections as a repository or Oracle's list gives them. A pool's name is qualified, and a variable's is not. */
export interface GivenConnections {
  pools: (GivenObject & { [Setting in keyof Settings | 'appServerName']?: string | undefined })[];
  variables: (GivenObject & { value: string })[];
}

export interface GivenObject {
  id?: string | undefined;
  name: string;
}

export interface PoolValues extends Settings {
  /** The id of the variable that each mention meant when the values were set, so that they can follow its renaming. */
  reads: Record<string, string>;
}

/** The values that an environment holds for one object. `name` is the object's name when they were set. */
export type Connection = { id: string; name: string } & (
  | { type: typeof POOL; values: PoolValues }
  /** A variable's value is a formula, so text stands in single quotes. */
  | { type: typeof VARIABLE; values: { value: string } }
);

export function connectionsIn(model: Model): GivenConnections {
  const pools = model.ofType(POOL).map(({ id }) => ({
    id,
    name: refTo(id, model).name,
    ...settingsIn(model, id),
    appServerName: textOf(model.object(id), '@appServerName'),
  }));
  const resolve = resolverFor(model);
  const named = unique(pools.flatMap((pool) => mentionsOfPool(pool)).flatMap((mention) => resolve(mention) ?? []));
  const variables = named.map((id) => ({ id, name: model.outline(id)?.name ?? '', value: valueIn(model, id) }));
  return { pools, variables };
}

export function settingsIn(model: Model, pool: string): Settings {
  return settingsBy((setting) => textOf(model.object(pool), `@${setting}`) ?? '');
}

export function settingsBy(read: (setting: keyof Settings) => string): Settings {
  return { dataSource: read('dataSource'), user: read('user'), password: read('password') };
}

export function valueIn(model: Model, variable: string): string {
  const formula = model.object(variable)?.facts.get('Expr')?.elements[0];
  return formula ? readableText(formula, model) : '';
}

export function mentionsOfPool(settings: Settings, scope?: 'repository'): string[] {
  return unique(SETTINGS.flatMap((setting) => mentionsIn(settings[setting], scope)));
}
