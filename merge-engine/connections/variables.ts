/** The variables that a connection reads. They are known by who reads them, whatever they are called. */
import { reachable } from '../collections.ts';
import { isSystemVariable } from '../format/mentions.ts';
import { FILLED_BY } from '../format/others.ts';
import { propertyRule } from '../format/table.ts';
import { mentionFor, resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { mentionsOf, type Outline, targetsOf, type Use } from '../model/outline.ts';

export const POOL = 'ConnectionPool';
export const VARIABLE = 'Variable';
export const INIT_BLOCK = 'InitBlock';
/** The property that holds a variable's value. */
export const VALUE = 'Expr';

/** The types whose objects say where queries and sign-ins go. */
export const CONNECTING_TYPES = [POOL, 'Database', 'PhysicalCatalog', 'Schema', 'LDAPServer', 'CustomAuthenticator'];

/** The uses of a variable's value: by its name in text, and as an operand of another variable. */
export function usesOfValue(model: Model, id: string): Use[] {
  const mention = mentionFor(model.outline(id));
  return mention === undefined ? [] : [...model.usesOf(mention), ...model.usesOf(id, VARIABLE)];
}

/** Whether a variable holds a pool's data source, user or password, itself or by way of other variables. */
export function holdsPoolSetting(model: Model, id: string): boolean {
  const readers = (each: string) =>
    usesOfValue(model, each).flatMap(({ user }) => (user.type === VARIABLE ? user.id : []));
  return [...reachable([id], readers)].some((each) =>
    usesOfValue(model, each).some(({ user, link }) => propertyRule(user.type, link.property).local),
  );
}

/** The variables that an object reads, and the init block that fills it. Those that the BI Server sets are left out. */
export function valuesReadBy(model: Model, outline: Outline | undefined): string[] {
  const resolve = resolverFor(model);
  const named = mentionsOf(outline).flatMap((mention) => (isSystemVariable(mention) ? [] : (resolve(mention) ?? [])));
  const referred = [VALUE, '@dynamicNameRef'].flatMap((property) => targetsOf(outline, property));
  return [...named, ...referred, ...(outline?.type === VARIABLE ? targetsOf(outline, FILLED_BY) : [])];
}

/** All that a model's connections depend on: the connecting objects, and the variables and init blocks behind them. */
export function connectionObjectsIn(model: Model): Outline[] {
  const start = CONNECTING_TYPES.flatMap((type) => model.ofType(type).map(({ id }) => id));
  return [...reachable(start, (id) => valuesReadBy(model, model.outline(id)))].flatMap((id) => model.outline(id) ?? []);
}
