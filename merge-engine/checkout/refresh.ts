import { remembered, unique } from '../collections.ts';
import { compare } from '../diff/changes.ts';
import type { Delta } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { planMerge } from '../merge/plan.ts';
import { reportOf } from '../merge/report/merge-report.ts';
import { nestingListOf, parentsByPlace } from '../model/meaning/nesting.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import { refTo } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import { commentEdits } from '../save/keep-comments.ts';
import { save } from '../save/save.ts';
import { boundaryOf, editsOutsideSubset, idsReachedBy, refuseEditsOutsideSubset } from './boundary.ts';
import { findIncludable } from './include.ts';
import {
  type CheckoutMergeInput,
  nextScope,
  type ParsedEdits,
  parseEdits,
  type Scope,
  subsetFor,
  viewFor,
} from './input.ts';
import { type PublishPlan, planAfterStaleSave } from './publish.ts';
import { refuseUngrantedPasswords } from './secrets.ts';

/**
 * Merges the master into a checkout. The merge is with the new subset, not the whole master, so its result is the
 * folder's new content. `include` names objects to add to the subset. The report's changes are those that arrive.
 */
export function planRefresh(given: CheckoutMergeInput, include: readonly string[], newPaths?: string[]): PublishPlan {
  const { head } = given;
  if (!given.scope && include.length > 0)
    throw new MudError(
      'input/nothing-to-include',
      'This checkout holds everything already.',
      'Refresh it to get newer objects.',
    );
  const included = include.map((name) => findIncludable(head, name));
  const widened = given.scope && { ...nextScope(given, given.scope, included), edited: given.scope.edited ?? [] };
  // The original is still the narrower subset, while the boundary already admits what is included.
  const work = { ...given, withConnections: false };
  const boundary = widened && boundaryOf(work, widened);
  const planWith = (read: ParsedEdits) => {
    if (boundary) refuseEditsOutsideSubset(boundary, read);
    return planEdits(work, read, widened, newPaths);
  };
  const read = parseEdits(work);
  // A stale save can wait for the publish, unless it would be refused for reaching outside the subset.
  const plan =
    boundary && editsOutsideSubset(boundary, read).length > 0
      ? planAfterStaleSave(work, read, planWith)
      : planWith(read);
  const alreadyIncluded = unique(included).flatMap((id) => (read.original.outline(id) ? refTo(id, head) : []));
  return alreadyIncluded.length > 0 ? { ...plan, report: { ...plan.report, alreadyIncluded } } : plan;
}

function planEdits(
  given: CheckoutMergeInput,
  read: ParsedEdits,
  widened: Scope | undefined,
  newPaths?: string[],
): PublishPlan {
  const { head, decisions } = given;
  const { original, ours, deltas, withheld, reapply } = read;
  const scope = widened && withEdited(widened, read, head);
  refuseUngrantedPasswords(given, head, scope);
  const theirs = viewFor(head, scope);
  const views = new Map<Repository, Repository>();
  const lastWith = (id: string) => {
    const last = given.lastWith(id);
    return last && remembered(views, last, () => viewFor(last, scope));
  };
  const plan = planMerge({ original, ours, theirs, deltas, lastWith, decisions });
  if (plan.status === 'conflicts') return { report: reportOf(plan, withheld) };
  const merged = save(plan.result, ours, commentEdits(original, ours, [...given.edits.keys()]));
  const local = new Map([...merged, ...reapply(theirs.with(merged))]);
  const changes = compare(viewFor(given.whole, given.scope), theirs, scope ? undefined : newPaths).filter(
    ({ kind, object }) => kind !== 'deleted' || !plan.result.outline(object.id),
  );
  return {
    report: { ...reportOf(plan, withheld), changes, findings: plan.findings, gains: [] },
    next: { scope, master: head, original: theirs, local },
  };
}

/** Widens a scope by what the local edits touch, which must stay even if the projects no longer need it. */
function withEdited({ edited: _, ...scope }: Scope, { original, ours, deltas }: ParsedEdits, head: Repository): Scope {
  const needed = subsetFor(head, scope);
  const resolve = resolverFor(head);
  const touched = unique(
    deltas.flatMap((delta) => [delta.id, ...idsReachedBy(delta, resolve), ...newParentsIn(original, ours, delta)]),
  );
  return { ...scope, edited: touched.filter((id) => head.outline(id) && !needed.has(id)) };
}

/** The tables under which an edit of a subject area has nested a folder by its place. */
function newParentsIn(original: Repository, ours: Repository, { id, after }: Delta): string[] {
  if (nestingListOf(after?.type) === undefined) return [];
  const former = parentsByPlace(original, id);
  return [...parentsByPlace(ours, id)].flatMap(([folder, parent]) => (former.get(folder) === parent ? [] : parent));
}
