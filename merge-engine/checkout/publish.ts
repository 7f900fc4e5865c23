import type { Catalog } from '../catalog/item.ts';
import { isError } from '../check/check.ts';
import { groupBy, unique } from '../collections.ts';
import { keepOwnNames } from '../edit/rename.ts';
import { MudError } from '../errors.ts';
import { typeRule } from '../format/table.ts';
import { restoreHiddenEntries } from '../merge/combine/hidden-entries.ts';
import { massDeletionIn } from '../merge/match/mass-deletion.ts';
import { planMerge } from '../merge/plan.ts';
import { type MergeReport, reportOf, reportWithEffects } from '../merge/report/merge-report.ts';
import type { Draft } from '../model/draft.ts';
import type { FileChanges } from '../model/files/snapshot.ts';
import { isFactTable } from '../model/meaning/joins.ts';
import { rootOf } from '../model/model.ts';
import type { Repository } from '../model/repository.ts';
import { commentEdits } from '../save/keep-comments.ts';
import { save } from '../save/save.ts';
import type { MemberKind } from '../subset/members.ts';
import { entryOf, withMember } from '../subset/projects.ts';
import { boundaryOf, refuseEditsOutsideSubset, refuseResultOutsideSubset } from './boundary.ts';
import { garbledTextWarnings } from './garbled.ts';
import {
  type CheckoutMergeInput,
  nextScope,
  type ParsedEdits,
  parseEdits,
  type Scope,
  subsetFor,
  viewFor,
} from './input.ts';
import { outdatedAliasWarnings } from './outdated-aliases.ts';
import { refuseReplacedIds } from './replaced-ids.ts';
import { refuseUngrantedPasswords } from './secrets.ts';
import { findStaleSave } from './stale-save.ts';
import { refuseBrokenSettings } from './withheld.ts';

/** What a checkout should hold next. */
export interface CheckoutContent {
  scope: Scope | undefined;
  /** The version that `original` is cut from. */
  master: Repository;
  original: Repository;
  /** The files that differ from the original in the folder. */
  local: FileChanges;
}

interface PublishOptions {
  allowMassDelete: boolean;
  catalog?: Catalog | undefined;
}

export interface PublishPlan {
  report: MergeReport;
  /** The master's changed files. Undefined while conflicts or errors stand in the way. */
  files?: FileChanges;
  next?: CheckoutContent;
}

/** Plans a publish. A stale save comes first: what it puts back may be outside by now, or look like a mass deletion. */
export function planPublish(work: CheckoutMergeInput, options: PublishOptions): PublishPlan {
  return planAfterStaleSave(work, parseEdits(work), (read) => planEdits(work, read, options));
}

/** Asks about a stale save, if there is one, and then plans with the edits that the decision leaves. */
export function planAfterStaleSave(
  work: CheckoutMergeInput,
  read: ParsedEdits,
  planWith: (read: ParsedEdits) => PublishPlan,
): PublishPlan {
  const stale = findStaleSave(work, read);
  if (!stale) return planWith(read);
  if (stale.status === 'open')
    return { report: reportOf({ status: 'conflicts', conflicts: [stale.conflict], decided: [] }, read.withheld) };
  const plan = planWith(stale.rewound ? parseEdits({ ...work, edits: stale.rewound }) : read);
  if (stale.status === 'harmless') return plan;
  return { ...plan, report: { ...plan.report, decisions: [stale.decided, ...plan.report.decisions] } };
}

function planEdits(
  work: CheckoutMergeInput,
  read: ParsedEdits,
  { allowMassDelete, catalog }: PublishOptions,
): PublishPlan {
  const { whole, head, lastWith, lastNamed, decisions } = work;
  const { original, ours, deltas, withheld, reapply } = read;
  refuseReplacedIds(read);
  refuseBrokenSettings(original, ours, withheld);
  const boundary = work.scope && boundaryOf(work, work.scope);
  if (boundary) refuseEditsOutsideSubset(boundary, read);
  const deletion = massDeletionIn(original, deltas);
  if (deletion && !allowMassDelete) {
    const { deleted, held } = deletion;
    const hint = 'If that is an accident, put the files back. If it is meant, allow the deletion.';
    throw new MudError(
      'input/mass-delete',
      `This would delete ${deleted} of the checkout's ${held} files from the master.`,
      hint,
      { deleted, held },
    );
  }
  const plan = planMerge({
    original,
    ours,
    theirs: head,
    deltas,
    subset: boundary && { ...boundary, whole },
    lastWith,
    lastNamed,
    decisions,
  });
  if (plan.status === 'conflicts' || plan.findings.some(isError)) return { report: reportOf(plan, withheld) };
  const { result } = plan;
  keepOwnNames(result);
  if (boundary) refuseResultOutsideSubset(boundary, result);
  const findings = [
    ...plan.findings,
    ...garbledTextWarnings(deltas, ours),
    ...(boundary ? outdatedAliasWarnings(result, boundary.isOutside) : []),
  ];
  restoreWhatWasHidden(result, work, plan.created);
  if (work.scope) joinProject(result, work.scope, plan.created);
  const isOutside = (id: string, path: string) =>
    [id, head.file(path)?.outlines[0]?.id ?? id].some((each) => boundary?.isOutside(each));
  const files = save(result, ours, commentEdits(original, ours, [...work.edits.keys()], { isOutside }));
  const master = files.size > 0 ? head.with(files) : head;
  const scope = work.scope && scopeWithCreated(plan.created, nextScope(work, work.scope, []), master);
  refuseUngrantedPasswords(work, master, scope);
  const subset = viewFor(master, scope);
  return {
    report: reportWithEffects({ ...plan, findings }, { ownProjects: work.scope?.projects, catalog }, withheld),
    files,
    next: { scope, master, original: subset, local: reapply(subset) },
  };
}

/** Restores the hidden entries of objects that the master deleted, a refresh kept, and this publish adds again. */
function restoreWhatWasHidden(result: Draft, { scope, lastWith }: CheckoutMergeInput, created: string[]): void {
  for (const [whole, ids] of scope ? groupBy(created, lastWith) : [])
    if (whole)
      restoreHiddenEntries(
        { whole, original: viewFor(whole, scope), theirs: result, lastWith: () => undefined },
        new Set(ids),
      );
}

const KINDS_JOINING_PROJECT: MemberKind[] = ['facts', 'subjectAreas', 'variables', 'initBlocks'];

/** Adds new fact tables, subject areas, variables and init blocks to the checkout's first project. */
function joinProject(result: Draft, scope: Scope, created: string[]): void {
  const project = scope.projects.find((id) => result.outline(id));
  for (const id of created) {
    const kind = KINDS_JOINING_PROJECT.find((each) => entryOf(each).type === result.outline(id)?.type);
    if (project !== undefined && kind && (kind !== 'facts' || isFactTable(result, id)))
      result.update(project, (object) => withMember(object, kind, id, result));
  }
}

/** Pins created objects, so that they stay in the checkout. Most nested ones come with their owner, and need no pin. */
function scopeWithCreated(created: string[], scope: Scope, master: Repository): Scope {
  const withPinned = (ids: string[]) => ({ ...scope, pinned: unique([...scope.pinned, ...ids]) });
  const standalone = created.filter(
    (id) => master.outline(id)?.file !== undefined || typeRule(rootOf(master, id)?.type ?? '').extent === 'in-part',
  );
  const subset = subsetFor(master, withPinned(standalone));
  return withPinned([...standalone, ...created.filter((id) => !subset.has(id))]);
}
