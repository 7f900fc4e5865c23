/** Who can read a column's data, by every way to it. */
import { compareText, reachable, unique } from '../collections.ts';
import { DependencyGraph } from '../dependencies/graph.ts';
import { MudError } from '../errors.ts';
import { DATABASE } from '../format/physical.ts';
import { PRESENTATION_COLUMN } from '../format/presentation.ts';
import { layerOf } from '../format/table.ts';
import { type Model, typeOf, withAncestors, withDescendants } from '../model/model.ts';
import { type ObjectRef, objectInWords, refTo } from '../model/names.ts';
import { affectedPrincipals } from './affected.ts';
import { principalRef } from './gain.ts';
import { EVERYONE, shownBy } from './grants.ts';
import { Policy } from './policy.ts';
import { type Access, accessDescriber } from './readable.ts';

const HOWS = ['itself', 'mapping', 'formula'] as const;

/** A presentation column that has a column's data. */
export interface Way {
  column: ObjectRef;
  /** The logical column that it shows. */
  shows: ObjectRef;
  /** Whether that is the column asked about, is mapped to its physical column, or is worked out from one of those. */
  how: (typeof HOWS)[number];
  /** Everyone without a setting of their own, then each role and user that has one on any of the ways. */
  readers: ({ who: ObjectRef } & Access)[];
}

export interface ColumnReaders {
  object: ObjectRef;
  ways: Way[];
  /** Who can send SQL straight to a database with the data. A default is never certain: see `Policy.optionsOf`. */
  direct: { who: ObjectRef; database: ObjectRef; isCertain: boolean }[];
}

/** The readers of a column, or of all the columns in a table or another container. */
export function readersOf(model: Model, id: string): ColumnReaders {
  const [graph, policy, object] = [new DependencyGraph(model), new Policy(model), refTo(id, model)];
  const columns = [...withDescendants(model, [id])].filter((each) => graph.isColumn(each));
  if (columns.length === 0)
    throw new MudError(
      'input/not-a-column',
      `The ${objectInWords(object)} is no column, and holds none.`,
      'Name a column, or a table.',
      { id },
    );
  const layer = (each: string) => layerOf(typeOf(model, each));
  const asked = new Set(columns.map((each) => shownBy(model.outline(each)) ?? each));
  // A formula over one column has that one's data. One over several has data of its own.
  const sameData = (each: string) =>
    graph.inputsOf(each).filter((input, _, all) => layer(input) === 'physical' || all.length === 1);
  const withData = graph.withOutputs(reachable(asked, sameData));
  const shown = [...withData]
    .filter((each) => typeOf(model, each) === PRESENTATION_COLUMN)
    .map((each) => refTo(each, model));
  const principals = principalsOn(
    policy,
    shown.map((column) => column.id),
  );
  const accessOf = accessDescriber(policy);
  const isMapped = (column: string) =>
    graph.inputsOf(column).some((input) => layer(input) === 'physical' && withData.has(input));
  const ways = shown
    .sort((one, other) => compareText(one.name, other.name))
    .map((column): Way => {
      const logical = shownBy(model.outline(column.id)) ?? '';
      return {
        column,
        shows: refTo(logical, model),
        how: asked.has(logical) ? 'itself' : isMapped(logical) ? 'mapping' : 'formula',
        readers: principals.map((who) => ({ who, ...accessOf(who.id, column.id) })),
      };
    });
  const tops = [...graph.withInputs(asked)].flatMap((each) => withAncestors(model, each).slice(-1));
  return {
    object,
    ways: ways.sort((one, other) => HOWS.indexOf(one.how) - HOWS.indexOf(other.how)),
    direct: unique(tops)
      .filter(({ type }) => type === DATABASE)
      .flatMap((database) => directReaders(policy, database.id)),
  };
}

function directReaders(policy: Policy, database: string): ColumnReaders['direct'] {
  return principalsOn(policy, [database]).flatMap((who) => {
    const setting = policy.databaseSetting(who.id, 'direct', database);
    const may = setting === 'allowed' || (setting === 'default' && policy.optionsOf(database) !== 0);
    return may ? { who, database: refTo(database, policy.model), isCertain: setting === 'allowed' } : [];
  });
}

function principalsOn(policy: Policy, ids: string[]): ObjectRef[] {
  const named = affectedPrincipals(ids.map((id) => ({ policy, id })))
    .filter((who) => who !== EVERYONE)
    .map((who) => principalRef(who, policy.model))
    .sort((one, other) => compareText(`${one.type} ${one.name}`, `${other.type} ${other.name}`));
  return [principalRef(EVERYONE), ...named];
}
