/** Hashes of what a person was shown, by which a later request can tell whether it still holds. */
import { hash } from 'node:crypto';
import type { Report } from '../../client-sdk/index.ts';
import { conflictKey } from './attributed-decisions.ts';

export function hashOf(value: unknown): string {
  return hash('sha256', JSON.stringify(value)).slice(0, 16);
}

/** A hash of what a merge does. It leaves out the sizes of subject areas, which any new column there alters. */
export function fingerprintOf({ changes, conflicts, decisions, effects }: Report): string {
  return hashOf([
    changes,
    conflicts.map(conflictKey),
    decisions.map((decision) => [conflictKey(decision), decision.choice]),
    effects && { ...effects, results: effects.results.map(({ shares: _, ...result }) => result) },
  ]);
}

/** A hash of the access that a merge widens, or may widen. Undefined if there is none, or that is not known. */
export function fingerprintOfWiderAccess({ effects }: Report): string | undefined {
  const { gains = [], security = [] } = effects ?? {};
  return gains.length + security.length > 0 ? hashOf([gains, security]) : undefined;
}
