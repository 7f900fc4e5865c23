/** Matches given connections to the master's pools and variables, so that an environment can store them by id. */

import type { Warning } from '../check/check.ts';
import { groupBy } from '../collections.ts';
import { POOL, VARIABLE } from '../connections/variables.ts';
import { MudError } from '../errors.ts';
import { mentionOf } from '../format/mentions.ts';
import { typeInWords } from '../format/table.ts';
import { quoted } from '../formula/tokens.ts';
import { Fact } from '../model/fact.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, objectInWords, refTo } from '../model/names.ts';
import {
  type Connection,
  type GivenConnections,
  type GivenObject,
  mentionsOfPool,
  OTHER,
  type Settings,
  settingsBy,
  settingsIn,
} from './connections.ts';
import { digestsOf, isPlaceholder, NAMED_IN_QUERIES, type OtherSettings } from './other-settings.ts';

interface Match<Entry> {
  entry: Entry;
  object: ObjectRef;
  by: 'id' | 'name' | undefined;
}

/** The connections to store, with warnings. A setting that is not given comes from `held`, never from the master. */
export function adoptConnections(given: GivenConnections, model: Model, held: Connection[]) {
  const pools = matchEntries(given.pools, POOL, model, (name) => name);
  const variables = matchEntries(given.variables, VARIABLE, model, quoted);
  const all = [...pools, ...variables];
  if (!all.some(({ by }) => by))
    throw new MudError(
      'input/no-matching-pools',
      `The source has none of the master's connection pools${all[0] ? `: it has ${all[0].object.name}, for one` : ''}.`,
      'Name a repository or a list of this master, or the version that has those pools.',
    );
  const givenIds = new Map(variables.map(({ entry, object }) => [mentionOf(entry.name), object.id]));
  const heldPools = new Map(held.flatMap((each) => (each.type === POOL ? [[each.id, each.values] as const] : [])));
  const resolve = resolverFor(model);
  const others = otherSettingsIn(given, model);
  const connections = [
    ...pools.map(({ entry, object }): Connection => {
      const earlier = heldPools.get(object.id);
      const settings = settingsBy(
        (setting) =>
          (isPlaceholder(entry[setting]) ? '' : entry[setting]) ??
          earlier?.[setting] ??
          emptyOrRefuse(setting, object, model),
      );
      const reads = mentionsOfPool(settings).flatMap((mention) => {
        const id = givenIds.get(mention) ?? resolve(mention);
        return id === undefined ? [] : [[mention, id] as const];
      });
      const own = others.get(object.id)?.others ?? withAppServer(earlier?.others, entry.appServerName);
      return { ...object, type: POOL, values: { ...settings, reads: Object.fromEntries(reads), others: own } };
    }),
    ...variables.map(
      ({ entry, object }): Connection => ({
        ...object,
        type: VARIABLE,
        values: { value: isPlaceholder(entry.value) ? '' : entry.value },
      }),
    ),
    ...[...others.values()].flatMap(({ object, others }): Connection | [] =>
      object.type === POOL ? [] : { ...object, type: OTHER, values: { others } },
    ),
  ];
  refuseContradictions(connections);
  const warnings = all.flatMap(({ object, by }): Warning | [] =>
    by === 'id' ? [] : { object, message: by ? BY_NAME : UNKNOWN },
  );
  return { connections, warnings };
}

const BY_NAME = 'The source does not give its id, so it was found by its name.';
const UNKNOWN = 'This version does not have it. Its values are kept for one that does.';

/** Finds each entry's object by id, or else by name among the objects that no entry has by id. */
function matchEntries<Entry extends GivenObject>(
  entries: Entry[],
  type: string,
  model: Model,
  qualified: (name: string) => string,
): Match<Entry>[] {
  const objects = model.ofType(type).map(({ id }) => refTo(id, model));
  const byId = new Map(objects.map((object) => [object.id.toLowerCase(), object]));
  const taken = new Set(entries.map(({ id }) => id?.toLowerCase()));
  const free = objects.filter(({ id }) => !taken.has(id.toLowerCase()));
  return entries.map((entry): Match<Entry> => {
    const name = qualified(entry.name);
    const same = byId.get(entry.id?.toLowerCase() ?? '');
    if (same) return { entry, object: same, by: 'id' };
    const [namesake, second] = free.filter((object) =>
      `.${object.name.toLowerCase()}`.endsWith(`.${name.toLowerCase()}`),
    );
    if (namesake && !second) return { entry, object: namesake, by: 'name' };
    if (entry.id !== undefined) return { entry, object: { id: entry.id, type, name }, by: undefined };
    throw new MudError(
      'input/unmatched-connection',
      `The master has ${second ? 'more than one' : 'no'} ${typeInWords(type)} ${name}.`,
      'Give its "uid" in the list, or correct its name.',
      { type, name },
    );
  });
}

/** The value of a setting that nobody gave: empty if the master's is empty too. Otherwise it throws. */
function emptyOrRefuse(setting: keyof Settings, pool: ObjectRef, model: Model): string {
  if (settingsIn(model, pool.id)[setting] === '') return '';
  throw new MudError(
    'input/missing-setting',
    `The source gives no ${setting} for the connection pool ${pool.name}.`,
    `Add "${setting}" to its entry. For none, write "".`,
    { setting, pool: pool.name },
  );
}

function refuseContradictions(connections: Connection[]): void {
  for (const [first, ...others] of groupBy(connections, ({ id }) => id).values())
    if (others.some(({ values }) => JSON.stringify(values) !== JSON.stringify(first.values)))
      throw new MudError(
        'input/contradictory-connections',
        `The source has ${objectInWords(first)} twice, with different values.`,
        'Delete the entry that is wrong.',
        { id: first.id, name: first.name },
      );
}

/** The other settings that the source gives, by the master's id. One that nothing matches stays unknown. */
function otherSettingsIn({ others = [] }: GivenConnections, model: Model) {
  const matches = [...groupBy(others, ({ type }) => type)].flatMap(([type, entries]) =>
    matchEntries(
      entries.map((entry) => ({ ...entry, id: entry.id ?? '' })),
      type,
      model,
      (name) => name,
    ),
  );
  const found = new Map<string, { object: ObjectRef; others: OtherSettings }>();
  for (const { entry, object, by } of matches)
    if (by) found.set(object.id, { object, others: { digests: entry.digests, isWhole: true } });
  // Where each side has a schema that the other lacks, that may be one schema under two names.
  for (const type of NAMED_IN_QUERIES.filter((each) => matches.some(({ object, by }) => !by && object.type === each)))
    for (const { id } of model.ofType(type))
      if (!found.has(id))
        found.set(id, { object: refTo(id, model), others: { digests: { '@name': '' }, isWhole: false } });
  return found;
}

/** Adds the one other setting that Oracle's list has. */
function withAppServer(earlier: OtherSettings | undefined, name: string | undefined): OtherSettings | undefined {
  if (name === undefined) return earlier;
  const given = { '@appServerName': '', ...digestsOf([new Fact(POOL, '@appServerName', name)]) };
  return { isWhole: false, ...earlier, digests: { ...earlier?.digests, ...given } };
}
