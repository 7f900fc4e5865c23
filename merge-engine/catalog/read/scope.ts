/** Which subject area a name in Logical SQL belongs to. */
import { unique } from '../../collections.ts';
import type { CatalogName } from '../name.ts';

/** What a query reads from: a subject area or a table in one, a physical table, a subquery, or a data set. */
export interface FromEntry {
  kind: 'presentation' | 'physical' | 'subquery' | 'data set';
  parts: string[];
  alias?: string | undefined;
}

/** The entries of the nearest query or criteria. `outer` are those of the queries around it. */
export interface Scope {
  entries: FromEntry[];
  outer?: Scope | undefined;
}

export const NO_SCOPE: Scope = { entries: [] };

/** How a name is to be read. `skipped` of its first parts are an alias, and no part of the model's name. */
export type Reading = Omit<CatalogName, 'parts'> & { skipped?: number };

export function isDataSet(part: string | undefined): boolean {
  return /^XSA\s*\(/i.test(part ?? '');
}

export function scopeOfSubjectArea(name: string): Scope {
  return { entries: [{ kind: isDataSet(name) ? 'data set' : 'presentation', parts: [name] }] };
}

/** The one subject area of a scope, or `null` if it has none or several. */
export function subjectAreaOf({ entries }: Scope): string | null {
  const [only = null, other] = subjectAreasAmong(entries);
  return other === undefined ? only : null;
}

function subjectAreasAmong(entries: FromEntry[]): string[] {
  return unique(entries.flatMap(({ kind, parts }) => (kind === 'presentation' ? parts.slice(0, 1) : [])));
}

/** The ways to read the name of a column or a level. There is none for a column of a subquery. */
export function readingsOf(parts: string[], role: 'column' | 'level', scope: Scope): Reading[] {
  const { entries } = scope;
  const has = (kind: FromEntry['kind']) => entries.some((entry) => entry.kind === kind);
  const dataSet: Reading = { role: 'data set', certainty: 'possible', within: [] };
  if (isDataSet(parts[0])) return [dataSet];
  const aliased = parts.length > 1 ? entryCalled(parts[0] ?? '', scope) : undefined;
  if (aliased?.kind === 'subquery') return [];
  if (aliased?.kind === 'data set') return [dataSet];
  if (aliased) {
    const { kind, parts: within } = aliased;
    return [{ role: kind === 'physical' ? kind : role, certainty: 'if found', within, skipped: 1 }];
  }
  if (has('physical')) return physicalReadings(parts, entries);
  // A formula may also name a level by its logical dimension, and a column alone if no other has its name.
  const certainty = role === 'level' || parts.length === 1 ? 'if found' : 'certain';
  if (parts.length > 2) return [{ role, certainty, within: [subjectAreaOf(scope)] }];
  const areas = subjectAreasAmong(entries);
  if (areas.length === 0) {
    if (has('data set')) return [dataSet];
    return has('subquery') ? [] : [{ role, certainty: 'possible', within: [null] }];
  }
  const isAlone = areas.length === 1 && entries.every(({ kind }) => kind === 'presentation');
  // A query's `FROM` may also name a table of the connection's default subject area.
  const mayBeTable = scope.outer !== undefined && areas[0]?.toLowerCase() === parts[0]?.toLowerCase();
  return areas.map((area) => ({ role, certainty: isAlone && !mayBeTable ? certainty : 'if found', within: [area] }));
}

function physicalReadings(parts: string[], entries: FromEntry[]): Reading[] {
  if (parts.length > 2) return [{ role: 'physical', certainty: 'if found', within: [] }];
  return entries
    .filter(({ kind }) => kind === 'physical')
    .map((table) => ({ role: 'physical', certainty: 'if found', within: table.parts, skipped: parts.length - 1 }));
}

/** The entry that has an alias, in this query or one around it. */
export function entryCalled(alias: string, scope: Scope | undefined): FromEntry | undefined {
  const own = scope?.entries.find((entry) => entry.alias?.toLowerCase() === alias.toLowerCase());
  return own ?? (scope?.outer && entryCalled(alias, scope.outer));
}
