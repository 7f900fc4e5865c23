/** Merges an outside copy into a branch's newest version. */
import type { Catalog } from '../catalog/item.ts';
import { type Finding, isError } from '../check/check.ts';
import { withhold } from '../checkout/withheld.ts';
import { PROJECT } from '../format/others.ts';
import { joinTwins, withIdsOf } from '../history/twins.ts';
import { deltasIn, filesDiffering, type VersionPair } from '../history/version-pair.ts';
import type { Conflict } from '../merge/conflict.ts';
import { takeIds } from '../merge/match/equalize.ts';
import type { Twins } from '../merge/match/twins.ts';
import { type PlanInput, planMerge } from '../merge/plan.ts';
import { type MergeReport, reportOf, reportWithEffects } from '../merge/report/merge-report.ts';
import { changedPaths, type FileChanges } from '../model/files/snapshot.ts';
import type { Repository } from '../model/repository.ts';
import { save } from '../save/save.ts';
import { withoutEnvironment } from './environment.ts';
import type { Rewritten } from './match.ts';
import type { ImportSides } from './sides.ts';

interface ImportOptions extends Pick<PlanInput, 'decisions' | 'prefer' | 'lastWith' | 'lastNamed'> {
  /** The twins that merges and picks have found, since the base may be of another branch. */
  twins: readonly Twins[];
  /** Whether the errors that the copy has by itself are only warnings. */
  acceptErrors: boolean;
  /** Whether to work out what a later import needs of this copy. */
  keepsCopy: boolean;
  catalog?: Catalog | undefined;
}

interface ImportPlan {
  report: MergeReport;
  /** How many of the report's errors the copy has by itself. */
  ownErrorCount: number;
  /** Whether the copy means anything else than its base. */
  hasChanges: boolean;
  /** The changed files, or undefined while conflicts or errors stand in the way. */
  files?: FileChanges;
  /** The copy, as changed files of the new version. */
  kept?: Rewritten | undefined;
}

/** Plans an import. `start` is the version whose files the original changes. */
export function planImport(
  sides: ImportSides,
  start: Repository,
  head: Repository,
  options: ImportOptions,
): ImportPlan {
  const { twins, acceptErrors, keepsCopy, catalog, ...choices } = options;
  const from = start.with(sides.original);
  const given: VersionPair = { from, to: from.with(sides.ours.files), paths: [...sides.ours.files.keys()] };
  const joined = joinTwins(twins, [given.from, given.to, head]);
  const pair = withIdsOf(head, given, joined);
  const deltas = deltasIn(pair);
  // Grants and checkouts hang on a project, and no outside copy knows of them.
  const projects = deltas.flatMap(({ id, before, after }) => (before?.type === PROJECT && !after ? { id } : []));
  const disputed = [...projects, ...sides.disputed];
  const plan = planMerge({ ...choices, original: pair.from, ours: pair.to, theirs: head, deltas, disputed });
  const outcome = { ownErrorCount: 0, hasChanges: deltas.length > 0 };
  if (plan.status === 'conflicts') return { ...outcome, report: reworded(reportOf(plan, sides.withheld)) };

  const keyOf = ({ rule, object, message }: Finding) => `${rule} ${object.id} ${message}`;
  const emergent = new Set(plan.emergent.map(keyOf));
  const isOwnError = (finding: Finding) => isError(finding) && !emergent.has(keyOf(finding));
  const findings = plan.findings.map((each) => (acceptErrors && isOwnError(each) ? accepted(each) : each));
  if (findings.some(isError)) {
    const report = reworded(reportOf({ ...plan, findings }, sides.withheld));
    return { ...outcome, report, ownErrorCount: findings.filter(isOwnError).length };
  }
  const report = reworded(reportWithEffects({ ...plan, findings }, { catalog }, sides.withheld));
  const files = save(plan.result, pair.to);
  if (!keepsCopy) return { ...outcome, report, files };
  const earlier = joined.flatMap((ids) => {
    const [own, now] = [given.to, pair.to].map((copy) => ids.find((id) => copy.outline(id)));
    return own && now && own !== now ? [[own, now] as const] : [];
  });
  const kept = keptCopy(pair.to, head.with(files), plan.twins);
  return {
    ...outcome,
    report,
    files,
    kept: { ...kept, ids: [new Map(earlier), kept.ids].reduce(chained, sides.ours.ids) },
  };
}

/** A copy as the next import's original: with the master's ids for twins, and with the master's connections or none. */
function keptCopy(copy: Repository, result: Repository, twins: readonly Twins[]): Rewritten {
  const ids = new Map(twins.filter(([, their]) => result.outline(their)));
  const matched = copy.with(takeIds(copy, ids, result));
  const paths = changedPaths(result.snapshot, matched.snapshot);
  const { shared } = withoutEnvironment(
    matched,
    result,
    [],
    withhold(result, matched, paths, { whole: result, head: result }),
  );
  return { files: filesDiffering(result, shared, paths), ids };
}

/** The ids that objects have after two changes of ids. */
function chained(first: Rewritten['ids'], then: Rewritten['ids']): Rewritten['ids'] {
  const taken = new Set(first.values());
  return new Map([
    ...[...then].filter(([id]) => !taken.has(id)),
    ...[...first].map(([id, now]) => [id, then.get(now) ?? now] as const),
  ]);
}

function accepted(finding: Finding): Finding {
  return {
    ...finding,
    severity: 'warning',
    message: `${finding.message} The copy has this error, and it was accepted.`,
  };
}

function reworded(report: MergeReport): MergeReport {
  const withSummary = <Found extends Conflict>(conflict: Found): Found =>
    conflict.kind === 'deletion' && conflict.object.type === PROJECT && conflict.ours === 'deleted'
      ? { ...conflict, summary: 'the copy does not have it, and its grants and checkouts would end with it' }
      : conflict;
  return { ...report, conflicts: report.conflicts.map(withSummary), decisions: report.decisions.map(withSummary) };
}
