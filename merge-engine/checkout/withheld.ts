/** Connection settings that are a developer's own set-up: they stay in the checkout, and out of the master. */
import { fillingsOf, givesValue, holdsPoolSetting, holdsValue, usesOfValue } from '../connections/variables.ts';
import { describeProperty } from '../diff/describe.ts';
import { MudError } from '../errors.ts';
import { withMentions } from '../format/mentions.ts';
import { typesWith } from '../format/table.ts';
import type { Withheld } from '../merge/report/merge-report.ts';
import { Draft } from '../model/draft.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { objectInWords, refTo } from '../model/names.ts';
import { differingKeys, factsIn, type ModelObject, textOf, withFactOf } from '../model/object.ts';
import { mentionsOf } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { save } from '../save/save.ts';

export interface Withholding {
  /** Ours without its local settings. */
  shared: Repository;
  withheld: Withheld[];
  /** The files that put the local settings back into a repository. */
  reapply(repository: Repository): Map<string, Uint8Array | null>;
}

const LOCAL_TYPES = typesWith(({ local }) => local);

export function hasLocalSettings(type: string | undefined): boolean {
  return holdsValue(type) || LOCAL_TYPES.includes(type ?? '');
}

/** Takes the local settings out of ours: those that differ from what the master handed out, which `whole` has. */
export function withhold(
  original: Repository,
  ours: Repository,
  paths: string[],
  { whole, head }: Record<'whole' | 'head', Model>,
): Withholding {
  const objects = paths
    .flatMap((path) => [...(ours.file(path)?.objects.values() ?? [])])
    .filter(({ type }) => hasLocalSettings(type));
  const draft = new Draft(ours);
  const takeOut = (object: ModelObject) => {
    const localKeys = (was: ModelObject | undefined) =>
      was ? settingKeys(was, object).filter((key) => !followsRename(whole, ours, object, key)) : [];
    // An object that the master has is no new one, whatever the client says its original is.
    const was = original.object(object.id) ?? head.object(object.id) ?? replacedBy(object, original, ours);
    for (const key of localKeys(was)) draft.update(object.id, (each) => withFactOf(each, key, was));
    const handedOut = whole.object(object.id) ?? (original.outline(was?.id ?? '') && was);
    return localKeys(handedOut).map((key) => ({
      object,
      key,
      fact: object.facts.get(key) ?? handedOut?.facts.get(key),
    }));
  };
  const known = objects.filter((object) => {
    if (!holdsValue(object.type)) return true;
    const { id } = whole.object(object.id) ?? replacedBy(object, original, ours) ?? object;
    return [whole, head].some((master) => isOnlyForPools(master, id));
  });
  const settings = known.flatMap(takeOut);
  // These are read only by way of the settings that have just been taken out.
  const local = objects.filter(
    (object) => !known.includes(object) && isOnlyForPools(ours, object.id) && !holdsPoolSetting(draft, object.id),
  );
  settings.push(...local.flatMap(takeOut));
  const own = unusedAmong(
    local.filter(({ id }) => !original.outline(id) && !head.outline(id)),
    draft,
  );
  for (const { id } of own) draft.remove(id);
  const values = own.map((object) => ({
    object,
    fact: factsIn(object).find(({ type, property }) => givesValue(type, property)),
  }));
  return {
    shared: ours.with(save(draft, original)),
    withheld: [...settings, ...values].flatMap(({ object, fact }) =>
      fact ? { object: refTo(object.id, ours), ...describeProperty(fact, ours) } : [],
    ),
    reapply(repository) {
      const next = new Draft(repository);
      for (const { object, key } of settings) next.update(object.id, (each) => withFactOf(each, key, object));
      for (const object of own) next.put(object);
      return save(next, ours);
    },
  };
}

/** Refuses edits that take away a variable which the master's own setting reads, while ours is withheld. */
export function refuseBrokenSettings(original: Model, shared: Model, withheld: Withheld[]): void {
  const [before, now] = [resolverFor(original), resolverFor(shared)];
  for (const { object } of withheld) {
    const gone = mentionsOf(shared.outline(object.id)).flatMap((mention) =>
      now(mention) ? [] : (before(mention) ?? []),
    );
    if (!gone[0]) continue;
    const variable = refTo(gone[0], original);
    throw new MudError(
      'input/connection-needs-variable',
      `You have deleted or renamed ${objectInWords(variable)}. The master's ${objectInWords(object)} reads it, since your own settings stay in your checkout.`,
      'Restore the variable. To change the connection for everyone, ask an administrator.',
      { id: variable.id, name: variable.name },
    );
  }
}

/** The keys of the settings in which an object differs. An init block's SQL pairs with its variables, and stays with them. */
function settingKeys(was: ModelObject, now: ModelObject): string[] {
  const facts = differingKeys(was, now).flatMap((key) => now.facts.get(key) ?? was.facts.get(key) ?? []);
  if (facts.some(({ property }) => property === 'RefVariables')) return [];
  return facts.flatMap(({ key, type, property, rule }) => (rule.local || givesValue(type, property) ? key : []));
}

/** Whether a variable holds a pool's setting, or all that an init block fills does. */
function isOnlyForPools(model: Model, id: string): boolean {
  return holdsPoolSetting(model, id) && fillingsOf(model, id).every(({ user }) => holdsPoolSetting(model, user.id));
}

/** The largest part of these objects that nothing else uses. */
function unusedAmong(objects: ModelObject[], model: Model): ModelObject[] {
  const ids = new Set(objects.map(({ id }) => id));
  const unused = objects.filter(({ id }) =>
    [...usesOfValue(model, id), ...model.usesOf(id)].every(({ user }) => ids.has(user.id)),
  );
  return unused.length === objects.length ? objects : unusedAmong(unused, model);
}

/** The pool or the variable that was deleted, and whose name a new one has taken. */
function replacedBy(object: ModelObject, original: Model, ours: Model): ModelObject | undefined {
  const nameIn = (model: Model, id: string) => refTo(id, model).name.toLowerCase();
  const name = nameIn(ours, object.id);
  const former = original.ofType(object.type).find(({ id }) => nameIn(original, id) === name && !ours.outline(id));
  return former && original.object(former.id);
}

/** Whether a setting only names the master's variable by its new name, which does not make it local. */
function followsRename(whole: Model, ours: Model, pool: ModelObject, key: string): boolean {
  const [was, resolve] = [whole.object(pool.id), resolverFor(whole)];
  const spellings = (was?.facts.get(key)?.mentions ?? []).flatMap((mention) => {
    const name = ours.outline(resolve(mention) ?? '')?.name;
    return name === undefined ? [] : [[mention, { name, block: undefined, formerBlocks: [] }] as const];
  });
  return spellings.length > 0 && withMentions(textOf(was, key) ?? '', new Map(spellings)) === textOf(pool, key);
}
