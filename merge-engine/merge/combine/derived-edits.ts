/** The edits that follow from a merge without anyone having to decide them. */

import { unique } from '../../collections.ts';
import { refreshMappingCopies } from '../../edit/mapping-copies.ts';
import { followRenames } from '../../edit/rename.ts';
import type { Draft } from '../../model/draft.ts';
import { childLevelsOf, shortcutsFrom } from '../../model/meaning/chains.ts';
import { withoutFacts } from '../../model/object.ts';
import type { Sides } from '../sides.ts';
import { SIDES } from '../three-way.ts';
import { completeAliases } from './alias-columns.ts';

export function applyDerivedEdits(sides: Sides, result: Draft): void {
  const { ours, theirs } = sides.given;
  followRenames(result, [ours, theirs], sides.whole);
  dropShortcuts(sides, result);
  completeAliases(sides, result);
  refreshMappingCopies(result, [theirs, ours]);
}

/** Drops one side's direct link between two levels if the other side has put a level between them. */
function dropShortcuts({ given }: Sides, result: Draft): void {
  const owners = result.touched.flatMap((id) =>
    childLevelsOf(result, id).length > 0 ? (result.outline(id)?.parent ?? []) : [],
  );
  for (const { id } of unique(owners).flatMap((owner) => result.nestedIn(owner))) {
    const unintended = shortcutsFrom(result, id).filter(
      (next) => !SIDES.some((side) => shortcutsFrom(given[side], id).includes(next)),
    );
    if (unintended.length > 0)
      result.update(id, (level) =>
        withoutFacts(level, ({ rule, entry = '' }) => rule.chain === true && unintended.includes(entry)),
      );
  }
}
