/** What a checkout may take in from outside its projects. Fact tables come only by a grant. */
import { MudError } from '../errors.ts';
import { LOGICAL_TABLE } from '../format/logical.ts';
import { PROJECT } from '../format/others.ts';
import { typesWhere } from '../format/table.ts';
import { bestMatches, findObject } from '../model/find.ts';
import { hasMeasures } from '../model/meaning/columns.ts';
import { isDimensionTable, isFactTable } from '../model/meaning/joins.ts';
import { refTo } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';

const INCLUDABLE = typesWhere(({ isIncludable }) => isIncludable);

export function isIncludable(type: string): boolean {
  return INCLUDABLE.includes(type);
}

/** The id of the object that a name means. Throws if that is a fact table. */
export function findIncludable(master: Repository, name: string): string {
  // A name that a logical table shares with another object means the other.
  const others = INCLUDABLE.filter((type) => type !== LOGICAL_TABLE);
  const object = findObject(master, name, bestMatches(master, name, others).length > 0 ? others : INCLUDABLE);
  if (object.type !== LOGICAL_TABLE || !mayHoldFacts(master, object.id)) return object.id;
  const fact = refTo(object.id, master);
  throw new MudError(
    'forbidden/fact-not-includable',
    `${fact.name} is a fact table.`,
    'Fact tables come with projects. Ask an administrator to add it to yours, or to grant you one that has it.',
    { id: fact.id, name: fact.name },
  );
}

/** Whether a table is a fact table by its joins, or by any two of: measures, a project's list, and being no dimension table. */
function mayHoldFacts(master: Repository, id: string): boolean {
  const signs = [hasMeasures(master, id), master.usesOf(id, PROJECT).length > 0, !isDimensionTable(master, id)];
  return isFactTable(master, id) || signs.filter(Boolean).length >= 2;
}
