/** The variables that a connection reads. They are known by who reads them, whatever they are called. */
import { reachable } from '../collections.ts';
import { FILLED_BY } from '../format/others.ts';
import { propertyRule } from '../format/table.ts';
import { mentionFor, resolverFor, variablesNeeded } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { mentionsOf, type Outline, targetsOf, type Use } from '../model/outline.ts';

export const POOL = 'ConnectionPool';
export const VARIABLE = 'Variable';
export const INIT_BLOCK = 'InitBlock';
/** The property that holds a variable's value. */
export const VALUE = 'Expr';

/** The properties that give a variable its value, by type. */
const VALUE_PROPERTIES: Record<string, string[]> = { [VARIABLE]: [VALUE], [INIT_BLOCK]: ['InitString', 'DBMapItem'] };

/** The types whose objects say where queries and sign-ins go. */
const CONNECTING_TYPES = [POOL, 'Database', 'PhysicalCatalog', 'Schema', 'LDAPServer', 'CustomAuthenticator'];

export function holdsValue(type: string | undefined): boolean {
  return type === VARIABLE || type === INIT_BLOCK;
}

export function givesValue(type: string, property: string): boolean {
  return VALUE_PROPERTIES[type]?.includes(property) === true;
}

/** The uses of a variable's value: by its name in text, and as an operand of another variable. */
export function usesOfValue(model: Model, id: string): Use[] {
  const mention = mentionFor(model.outline(id));
  return mention === undefined ? [] : [...model.usesOf(mention), ...model.usesOf(id, VARIABLE)];
}

/** A variable or an init block, and all of those that its value goes into. */
export function receiversOf(model: Model, id: string): string[] {
  const next = (each: string) => {
    const uses = model.outline(each)?.type === INIT_BLOCK ? fillingsOf(model, each) : usesOfValue(model, each);
    return uses.flatMap(({ user }) => (holdsValue(user.type) ? user.id : []));
  };
  return [...reachable([id], next)];
}

/** The uses by which variables name the init block that fills them. */
export function fillingsOf(model: Model, block: string): Use[] {
  return model.usesOf(block, VARIABLE).filter(({ link }) => link.property === FILLED_BY);
}

/** Whether the value of a variable or an init block goes into a pool's data source, user or password. */
export function holdsPoolSetting(model: Model, id: string): boolean {
  return receiversOf(model, id).some((each) =>
    usesOfValue(model, each).some(({ user, link }) => propertyRule(user.type, link.property).local),
  );
}

/** The variables that an object reads, and the init block that fills it. Those that the BI Server sets are left out. */
export function valuesReadBy(model: Model, outline: Outline | undefined): string[] {
  const named = variablesNeeded(mentionsOf(outline), resolverFor(model));
  const referred = [VALUE, '@dynamicNameRef'].flatMap((property) => targetsOf(outline, property));
  return [...named, ...referred, ...(outline?.type === VARIABLE ? targetsOf(outline, FILLED_BY) : [])];
}

/** All that a model's connections depend on: the connecting objects, and the variables and init blocks behind them. */
export function connectionObjectsIn(model: Model): Outline[] {
  const start = CONNECTING_TYPES.flatMap((type) => model.ofType(type).map(({ id }) => id));
  return [...reachable(start, (id) => valuesReadBy(model, model.outline(id)))].flatMap((id) => model.outline(id) ?? []);
}
