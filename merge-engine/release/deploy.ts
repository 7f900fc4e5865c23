/** A version as it is deployed: with an environment's connections in place of its own. */
import { compareText, uniqueBy } from '../collections.ts';
import { POOL, VARIABLE } from '../connections/variables.ts';
import { MudError } from '../errors.ts';
import { isSystemVariable, nameIn, type Spelling, withMentions } from '../format/mentions.ts';
import { FILLED_BY } from '../format/others.ts';
import { formulaId } from '../format/references.ts';
import { quoted } from '../formula/tokens.ts';
import { Draft } from '../model/draft.ts';
import { Fact } from '../model/fact.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import { formulaFrom } from '../model/meaning/formula.ts';
import { mentionFor, type Resolve, resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, objectInWords, refTo } from '../model/names.ts';
import { type ModelObject, textOf, withFact, withoutFacts, withText } from '../model/object.ts';
import { targetsOf } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { save } from '../save/save.ts';
import { element } from '../xml/element.ts';
import {
  type Connection,
  hasValue,
  mentionsOfPool,
  type PoolValues,
  SETTINGS,
  type Settings,
  settingsBy,
  settingsIn,
} from './connections.ts';

/** An object whose missing values would leave a deployment connected as in development, or not at all. */
export interface MissingValues {
  /** A pool, or a variable that a pool's values name. One that the version lacks has no id. */
  object: ObjectRef;
  lacks: 'values' | 'object';
}

/** The files that differ in a deployment. An object without values stays as it is: see `missingValuesIn`. */
export function deployedFiles(repository: Repository, connections: Connection[]): FileChanges {
  return save(deployedDraft(repository, connections));
}

export function deployedDraft<Start extends Model>(repository: Start, connections: Connection[]): Draft<Start> {
  const draft = new Draft(repository);
  for (const connection of connections) {
    const { id } = connection;
    if (repository.outline(id)?.type !== connection.type) continue;
    if (connection.type === POOL)
      draft.update(id, (pool) => withSettings(pool, withCurrentNames(repository, connection.values)));
    else if (connection.type === VARIABLE && !hasValue(repository, id, connection.values.value))
      draft.update(id, (variable) => withValue(variable, connection.values.value, repository));
  }
  return draft;
}

export function missingValuesIn(model: Model, connections: Connection[]): MissingValues[] {
  const held = new Map(connections.map((connection) => [connection.id, connection]));
  const resolve = resolverFor(model);
  const missing = model.ofType(POOL).flatMap(({ id }): MissingValues[] => {
    const connection = held.get(id);
    if (connection?.type !== POOL) return [{ object: refTo(id, model), lacks: 'values' }];
    return missingVariables(model, id, withCurrentNames(model, connection.values), resolve).filter(
      ({ object }) => !held.has(object.id),
    );
  });
  return uniqueBy(missing, ({ object }) => object.name).sort((one, other) =>
    compareText(one.object.name, other.object.name),
  );
}

export function refuseMissingValues(missing: MissingValues[], environment: string): void {
  const lacking = (what: MissingValues['lacks']) =>
    missing
      .filter(({ lacks }) => lacks === what)
      .map(({ object }) => objectInWords(object))
      .join(', ');
  if (lacking('values'))
    throw new MudError(
      'input/environment-lacks-values',
      `The environment ${environment} has no values for ${lacking('values')}.`,
      'Set them in the environment. Their source need have no others.',
      { environment },
    );
  if (lacking('object'))
    throw new MudError(
      'input/environment-names-missing-object',
      `The connections of ${environment} name ${lacking('object')}, which this version does not have.`,
      'Publish it, or give the environment connections without it.',
      { environment },
    );
}

/**
 * The variables that a pool's settings need values for. One that an init block fills needs none, a session variable may
 * be undeclared, and a name that is unknown in the master's own settings too is no fault of the environment.
 */
function missingVariables(model: Model, pool: string, settings: Settings, resolve: Resolve): MissingValues[] {
  const mustExist = mentionsOfPool(settings, 'repository');
  const own = mentionsOfPool(settingsIn(model, pool));
  return mentionsOfPool(settings).flatMap((mention): MissingValues[] => {
    const id = resolve(mention);
    if (isSystemVariable(mention)) return [];
    if (id !== undefined)
      return targetsOf(model.outline(id), FILLED_BY).length > 0 ? [] : [{ object: refTo(id, model), lacks: 'values' }];
    const object = { id: '', type: VARIABLE, name: quoted(nameIn(mention)) };
    return mustExist.includes(mention) && !own.includes(mention) ? [{ object, lacks: 'object' }] : [];
  });
}

/** A pool's settings, with the names that their variables have in this model. */
export function withCurrentNames(model: Model, values: PoolValues): Settings {
  const renamed = Object.entries(values.reads).flatMap(([mention, id]): [string, Spelling][] => {
    const variable = model.outline(id);
    const isRenamed = variable && mentionFor(variable) !== mention;
    return isRenamed ? [[mention, { name: variable.name, block: undefined, formerBlocks: [] }]] : [];
  });
  return settingsBy((setting) => withMentions(values[setting], new Map(renamed)));
}

function withSettings(pool: ModelObject, settings: Settings): ModelObject {
  return SETTINGS.reduce((object, setting) => {
    const [attribute, value] = [`@${setting}`, settings[setting]];
    if (value === (textOf(object, attribute) ?? '')) return object;
    return value === '' ? withoutFacts(object, ({ key }) => key === attribute) : withText(object, attribute, value);
  }, pool);
}

function withValue(variable: ModelObject, value: string, model: Model): ModelObject {
  if (value === '') return withoutFacts(variable, ({ key }) => key === 'Expr');
  const template =
    variable.facts.get('Expr')?.elements[0] ?? element('Expr', { mdsid: formulaId(variable.id, 1), name: 'Expr' });
  const variables = model.ofType(VARIABLE);
  const formula = formulaFrom(value, template, model, (_, bare) =>
    variables.find(({ name }) => name.toLowerCase() === bare.toLowerCase()),
  );
  return withFact(variable, new Fact(variable.type, 'Expr', [formula]));
}
