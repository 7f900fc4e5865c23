/** The sides of an import, with the renames that have been decided. */

import { MudError } from '../../../merge-engine/basics.ts';
import type { DecidedConflict, Decision, ImportSides, Rewritten, Side } from '../../../merge-engine/index.ts';
import type { SidesJob } from '../../jobs/imports.ts';
import { readKeptCopy } from '../../storage/kept-copy.ts';
import type { Master } from '../../storage/master.ts';
import type { Versions } from '../../storage/versions.ts';
import { conflictKey } from '../attributed-decisions.ts';
import type { Context } from '../context.ts';
import { hashOf } from '../fingerprints.ts';
import type { RequestedBase } from './base.ts';

export interface SidesRequest extends Omit<SidesJob, 'copy' | 'base' | 'separate'> {
  copy: string;
  base: RequestedBase;
}

/**
 * Makes the sides, and applies the decisions on renames. A preference accepts them if it is for the copy. One for the
 * master leaves them open, since to turn a rename down replaces an object of the master.
 */
export async function sidesOf(
  context: Context,
  master: Master,
  request: SidesRequest,
  { decisions, prefer }: { decisions: Decision[]; prefer: Side | undefined },
) {
  const choices = new Map(decisions.map((decision) => [conflictKey(decision), decision.choice]));
  // To turn one rename down can put others on offer.
  for (let separate: string[] = []; ; ) {
    const sides = await cachedSides(context, master, request, separate);
    const decided = sides.renames.flatMap((conflict): DecidedConflict | [] => {
      const choice = choices.get(conflictKey(conflict)) ?? (prefer === 'ours' ? { take: prefer } : undefined);
      if (choice && !('take' in choice))
        throw new MudError(
          'input/choice-not-offered',
          `Conflict ${conflict.id} takes no value or name.`,
          'Take a side.',
          { id: conflict.id, accepts: conflict.accepts },
        );
      return choice ? { ...conflict, choice } : [];
    });
    const more = decided.flatMap(({ id, choice }) =>
      'take' in choice && choice.take === 'theirs' && !separate.includes(id) ? id : [],
    );
    const decidedIds = new Set(decided.map(({ id }) => id));
    if (more.length === 0) return { sides, decided, open: sides.renames.filter(({ id }) => !decidedIds.has(id)) };
    separate = [...separate, ...more].sort();
  }
}

function cachedSides(
  { importSides, copies, jobs }: Context,
  { versions }: Master,
  { copy, base, ...request }: SidesRequest,
  separate: string[],
): Promise<ImportSides> {
  // Each use keeps the copies for longer, and one that has gone is noticed before anything is decided on it.
  const own = copies.get(copy);
  if (base.kind === 'outside') copies.get(base.copy);
  const make = async () => {
    const from = base.kind === 'outside' ? { copy: copies.get(base.copy) } : await storedBase(versions, base);
    return jobs.run(
      'importSides',
      { ...request, copy: own, base: from, separate },
      { git: versions.git, isHeavy: true },
    );
  };
  return importSides.forceFetch(hashOf([versions.git.storeId, copy, base, request, separate]), { context: make });
}

async function storedBase(
  versions: Versions,
  { kind, version, rival: name }: Extract<RequestedBase, { version: number }>,
) {
  const kept = kind === 'import' || name !== undefined ? await readKeptCopy(versions, version) : undefined;
  const rivalOf = (files: Rewritten['files'] = new Map()) =>
    name === undefined ? undefined : { files, version, name };
  return kind === 'import' ? { version, kept, rival: rivalOf() } : { version, rival: rivalOf(kept?.files) };
}
