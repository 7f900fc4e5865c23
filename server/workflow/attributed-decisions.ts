/** Decisions on conflicts, as the server keeps them: each with who took it. */
import { conflictById, type Input, type User } from '../../client-sdk/index.ts';
import { MudError, uniqueBy } from '../../merge-engine/basics.ts';
import type { Conflict } from '../../merge-engine/index.ts';
import type { AttributedDecision } from '../storage/state/pending-merges.ts';

const MOST_NAMED = 10;

/** Attributes decisions to the user. Refuses one on a conflict that has changed, and one that the user may not take. */
export function acceptDecisions(
  taken: Input<'decide'>['decisions'],
  known: Conflict[],
  user: User,
): AttributedDecision[] {
  return taken.map((given) => {
    const conflict = conflictById(known, given.id);
    const { id, fingerprint } = conflict;
    if ((given.fingerprint ?? fingerprint) !== fingerprint)
      throw new MudError(
        'input/conflict-changed',
        `Conflict ${id} has changed since it was shown.`,
        'Look at it again.',
        { id },
      );
    const outside = 'take' in given.choice ? conflict.choices[given.choice.take].outside.map(({ name }) => name) : [];
    if (outside.length > 0 && user.role !== 'admin') throw outsideSubsetError(conflict, outside);
    return { id, fingerprint, choice: given.choice, by: user.name, byAdministrator: user.role === 'admin' };
  });
}

function outsideSubsetError({ id, kind }: Conflict, outside: string[]): MudError {
  const reach = kind === 'access' ? 'lifts a restriction that lies' : 'deletes or alters objects';
  const more = outside.length > MOST_NAMED ? ` and ${outside.length - MOST_NAMED} more` : '';
  return new MudError(
    'forbidden/choice-outside-subset',
    `That choice in conflict ${id} ${reach} outside your subset: ${outside.slice(0, MOST_NAMED).join(', ')}${more}.`,
    'Take the other side, or ask an administrator to decide it for you.',
    { id, outside },
  );
}

export function conflictKey({ id, fingerprint }: Pick<Conflict, 'id' | 'fingerprint'>): string {
  return id + fingerprint;
}

/** Joins lists of decisions. Of two on one conflict, the later counts. */
export function latestDecisions<T extends Pick<Conflict, 'id' | 'fingerprint'>>(...decisions: T[][]): T[] {
  return uniqueBy(decisions.flat(), conflictKey);
}
