/** Connection settings that are a developer's own set-up: they stay in the checkout, and out of the master. */
import { holdsPoolSetting, usesOfValue, VALUE, VARIABLE } from '../connections/variables.ts';
import { describeProperty } from '../diff/describe.ts';
import { withMentions } from '../format/mentions.ts';
import { propertyRule, typesWith } from '../format/table.ts';
import type { Withheld } from '../merge/report/merge-report.ts';
import { Draft } from '../model/draft.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { differingKeys, type ModelObject, textOf, withFactOf } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { save } from '../save/save.ts';

export interface Withholding {
  /** Ours without its local settings. */
  shared: Repository;
  withheld: Withheld[];
  /** The files that put the local settings back into a repository. */
  reapply(repository: Repository): Map<string, Uint8Array | null>;
}

const LOCAL_TYPES = [...typesWith(({ local }) => local), VARIABLE];

export function hasLocalSettings(type: string | undefined): boolean {
  return LOCAL_TYPES.includes(type ?? '');
}

/** Takes the local settings out of ours: those that differ from what the master handed out, which `whole` has. */
export function withhold(
  original: Repository,
  ours: Repository,
  paths: string[],
  { whole, head }: Record<'whole' | 'head', Model>,
): Withholding {
  const isLocal = ({ id, type }: ModelObject, key: string) =>
    type === VARIABLE
      ? key === VALUE && [whole, head].some((master) => holdsPoolSetting(master, id))
      : propertyRule(type, key).local;
  const localKeys = (was: ModelObject | undefined, now: ModelObject) =>
    was ? differingKeys(was, now).filter((key) => isLocal(was, key) && !followsRename(whole, ours, now, key)) : [];
  const objects = paths
    .flatMap((path) => [...(ours.file(path)?.objects.values() ?? [])])
    .filter(({ type }) => hasLocalSettings(type));
  const draft = new Draft(ours);
  const settings = objects.flatMap((object) => {
    // An object that the master has is no new one, whatever the client says its original is.
    const was = original.object(object.id) ?? head.object(object.id) ?? replacedBy(object, original, ours);
    for (const key of localKeys(was, object)) draft.update(object.id, (each) => withFactOf(each, key, was));
    const handedOut = whole.object(object.id) ?? (original.outline(was?.id ?? '') && was);
    return localKeys(handedOut, object).map((key) => ({
      object,
      key,
      fact: object.facts.get(key) ?? handedOut?.facts.get(key),
    }));
  });
  const own = objects.filter(
    ({ id }) => !original.outline(id) && !head.outline(id) && isOnlyReadLocally(id, ours, draft),
  );
  for (const { id } of own) draft.remove(id);
  return {
    shared: ours.with(save(draft, original)),
    withheld: [...settings, ...own.map((object) => ({ object, fact: object.facts.get(VALUE) }))].flatMap(
      ({ object, fact }) => (fact ? { object: refTo(object.id, ours), ...describeProperty(fact, ours) } : []),
    ),
    reapply(repository) {
      const local = new Draft(repository);
      for (const { object, key } of settings) local.update(object.id, (each) => withFactOf(each, key, object));
      for (const object of own) local.put(object);
      return save(local, ours);
    },
  };
}

/** The pool or the variable that was deleted, and whose name a new one has taken. */
function replacedBy(object: ModelObject, original: Model, ours: Model): ModelObject | undefined {
  const nameIn = (model: Model, id: string) => refTo(id, model).name.toLowerCase();
  const name = nameIn(ours, object.id);
  const former = original.ofType(object.type).find(({ id }) => nameIn(original, id) === name && !ours.outline(id));
  return former && original.object(former.id);
}

/** Whether a variable is there only for settings that are withheld, and so is a part of them. */
function isOnlyReadLocally(id: string, ours: Model, shared: Model): boolean {
  return holdsPoolSetting(ours, id) && usesOfValue(shared, id).length + shared.usesOf(id).length === 0;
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
