/** What a checkout may take in from outside its projects. Fact tables come only by a grant. */
import { unique } from '../collections.ts';
import { MudError } from '../errors.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import { PROJECT } from '../format/others.ts';
import { typesWhere } from '../format/table.ts';
import { bestMatches, findObject } from '../model/find.ts';
import { hasMeasures } from '../model/meaning/columns.ts';
import { isDimensionTable, isFactTable } from '../model/meaning/joins.ts';
import { typeOf } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import { type Scope, subsetFor } from './input.ts';

const INCLUDABLE = typesWhere(({ isIncludable }) => isIncludable);

export function isIncludable(type: string): boolean {
  return INCLUDABLE.includes(type);
}

/** The id of the object that a name means. Where a logical table shares it with one other object, it means the other. */
export function findIncludable(master: Repository, name: string): string {
  const [only, second] = bestMatches(master, name, INCLUDABLE).filter(({ type }) => type !== LOGICAL_TABLE);
  return (only && !second ? only : findObject(master, name, INCLUDABLE)).id;
}

/** A scope with more objects. Throws if one of them is a fact table, or needs one. */
export function scopeWith(master: Repository, scope: Scope, included: string[]): Scope {
  const widened = { ...scope, pinned: unique([...scope.pinned, ...included]) };
  if (!included.some((id) => typeOf(master, id) === LOGICAL_TABLE)) return widened;
  const had = subsetFor(master, scope);
  const fact = [...subsetFor(master, widened).keys()].find((id) => !had.has(id) && mayHoldFacts(master, id));
  if (fact === undefined) return widened;
  const { name } = refTo(fact, master);
  throw new MudError(
    'forbidden/fact-not-includable',
    included.includes(fact) ? `${name} is a fact table.` : `That would bring the fact table ${name} along.`,
    'Fact tables come with projects. Ask an administrator to add it to yours, or to grant you one that has it.',
    { id: fact, name },
  );
}

/** Whether an object is a fact table, or has measures and is not known to be only a dimension table. */
function mayHoldFacts(master: Repository, id: string): boolean {
  if (typeOf(master, id) !== LOGICAL_TABLE) return false;
  if (isFactTable(master, id)) return true;
  return hasMeasures(master, id) && (!isDimensionTable(master, id) || master.usesOf(id, PROJECT).length > 0);
}
