/** Hashes of what a person was shown, by which a later request can tell whether it still holds. */
import { hash } from 'node:crypto';
import type { Report } from '../../client-sdk/index.ts';
import { groupBy } from '../../merge-engine/basics.ts';
import { conflictKey } from './attributed-decisions.ts';

/** Hashes a value. An object counts by its id, so that someone's renaming of it, or of its table, alters nothing. */
export function hashOf(value: unknown): string {
  function withoutNames(this: object, key: string, field: unknown) {
    return key === 'formerName' || (key === 'name' && 'id' in this) ? undefined : field;
  }
  return hash('sha256', JSON.stringify(value, withoutNames)).slice(0, 16);
}

/** A hash of what a merge does. It leaves out the sizes of subject areas, which any new column there alters. */
export function fingerprintOf({ changes, conflicts, decisions, effects, analyses }: Report): string {
  return hashOf([
    changes.map((change) => hashOf(change)).sort(),
    conflicts.map(conflictKey),
    decisions.map((decision) => [conflictKey(decision), decision.choice]),
    effects && { ...effects, results: effects.results.map(({ shares: _, ...result }) => result) },
    ...(analyses?.fingerprint ? [analyses.fingerprint] : []),
  ]);
}

/**
 * A hash of each way in which a merge widens access, or may: the gains on one object, and each change behind them.
 * A gain does not say how many more rows a filter lets through, and so the new values count too.
 */
export function widerAccessIn({ changes, effects }: Report): string[] | undefined {
  const { gains = [], security = [] } = effects ?? {};
  if (gains.length + security.length === 0) return undefined;
  const readByFilters = gains.flatMap(({ reason }) => (reason?.kind === 'filter' ? reason.objects : []));
  const causes = new Set([...security.map(({ object }) => object), ...readByFilters].map(({ id }) => id));
  const values = changes
    .filter(({ layer, object }) => layer === 'security' || causes.has(object.id))
    .map(({ properties }) => properties.map(({ after }) => after));
  return [...groupBy(gains, ({ object }) => object.id).values(), ...security, ...values].map(hashOf);
}
