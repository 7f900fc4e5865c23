/** Connection settings that are a developer's own set-up: they stay in the checkout, and out of the master. */
import { describeProperty } from '../diff/describe.ts';
import { withMentions } from '../format/mentions.ts';
import { typesWith } from '../format/table.ts';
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

const LOCAL_TYPES = typesWith(({ local }) => local);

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
  const localKeys = (one: ModelObject | undefined, other: ModelObject) =>
    (one ? differingKeys(one, other) : [])
      .filter((key) => (one?.facts.get(key) ?? other.facts.get(key))?.rule.local)
      .filter((key) => !followsRename(whole, ours, other, key));
  const pools = paths
    .flatMap((path) => [...(ours.file(path)?.objects.values() ?? [])])
    .filter(({ type }) => hasLocalSettings(type));
  const settings = pools.flatMap((pool) =>
    localKeys(whole.object(pool.id) ?? original.object(pool.id), pool).map((key) => ({ pool, key })),
  );
  const draft = new Draft(ours);
  for (const pool of pools) {
    // A pool that the master has is no new one, whatever the client says its original is.
    const was = original.object(pool.id) ?? head.object(pool.id);
    for (const key of localKeys(was, pool)) draft.update(pool.id, (object) => withFactOf(object, key, was));
  }
  return {
    shared: ours.with(save(draft, original)),
    withheld: settings.flatMap(({ pool, key }) => {
      const fact = pool.facts.get(key) ?? (whole.object(pool.id) ?? original.object(pool.id))?.facts.get(key);
      return fact ? { object: refTo(pool.id, ours), ...describeProperty(fact, ours) } : [];
    }),
    reapply(repository) {
      const local = new Draft(repository);
      for (const { pool, key } of settings) local.update(pool.id, (object) => withFactOf(object, key, pool));
      return save(local, ours);
    },
  };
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
