/** Copies that were changed outside mud: how they differ from a deployment, and their merge into a branch. */
import { defaultNameOf, type ImportOutcome, isStopped } from '../../../client-sdk/index.ts';
import { uniqueBy } from '../../../merge-engine/basics.ts';
import { encodeKeptCopy } from '../../storage/kept-copy.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Handler, Handlers } from '../context.ts';
import { hashOf } from '../fingerprints.ts';
import { type Plan, previewOrMake } from '../new-version.ts';
import { refuseIfMoved, refuseIfOtherAnalyses, refuseIfOtherInput } from '../releasing/moved.ts';
import { attributeReport, EMPTY_REPORT } from '../reports.ts';
import { withUniquePaths } from '../unique-paths.ts';
import { baseOf, type Import, importsFrom, type RequestedBase, refuseUsedBase } from './base.ts';
import { sidesOf } from './sides.ts';

type Planned = Plan & { outcome: Omit<ImportOutcome, 'version'> };

const importCopy: Handler<'importCopy'> = async (input, context) => {
  const { masters, state, jobs, user } = context;
  const { copy, decisions = [], prefer, shown, dryRun = false, withConnections = false } = input;
  const master = masters.get(input.master);
  const [branch, { git, history }] = [master.branch(input.into), master.versions];
  const environment =
    input.environment === undefined ? undefined : state.environments.get(master.name, input.environment);
  const name = input.name ?? defaultNameOf({ ...input, environment: environment?.name });
  const connections = (id: number) =>
    uniqueBy(
      [...state.environments.connectionsOf(id), ...state.environments.connectionsOf(id, 'marked')],
      (each) => each.id,
    );

  const requestAt = (head: number) => {
    refuseIfMoved(master, branch.name, { shown: shown?.head, now: head });
    const base = baseOf(context, master, head, input, { name, environment });
    const baseFingerprint = hashOf(base.kind === 'outside' ? base : recorded(base));
    const fingerprint = hashOf([copy, baseFingerprint, withConnections]);
    refuseIfOtherInput(shown?.fingerprint, fingerprint, 'The copy or its base is not the one that was shown.');
    const earlier = importsFrom(context, master, head, { name, environment });
    const repeated = earlier.slice(0, 1).find(({ imported }) => imported.fingerprint === fingerprint);
    if (!repeated) refuseUsedBase(earlier, baseFingerprint);
    const { equalize = false, allowMassDelete = false } = input;
    const request = {
      copy,
      base,
      head,
      equalize,
      allowMassDelete,
      withConnections,
      environment: environment && connections(environment.id),
    };
    return { request, fingerprint, baseFingerprint, repeated };
  };

  const plan = async (head: number): Promise<Planned> => {
    const { request, fingerprint, baseFingerprint, repeated } = requestAt(head);
    const known = { ...EMPTY_REPORT, head, into: branch.name, name, fingerprint, hasChanges: false, ownErrorCount: 0 };
    if (repeated) return { outcome: { ...known, base: repeated.imported.base, importedIn: repeated.version } };
    const { sides, open, decided } = await sidesOf(context, master, request, { decisions, prefer });
    const base = recorded(request.base);
    const renames = decided.map((each) => ({ ...each, by: user.name }));
    if (open.length > 0)
      return { isStopped: true, outcome: { ...known, base, hasChanges: true, conflicts: open, decisions: renames } };
    const { changeset, kept, hasChanges, ownErrorCount, ...planned } = await jobs.run(
      'mergeImport',
      {
        sides,
        start: base.version ?? head,
        head,
        decisions,
        prefer,
        acceptErrors: input.acceptErrors ?? false,
        keepsCopy: !dryRun,
        catalog: catalogAddressOf(context, master.name),
      },
      { git, isHeavy: true },
    );
    const merged = attributeReport(planned.report, {
      history,
      head,
      original: base.version ?? 1,
      deciderOf: () => user.name,
    });
    const report = { ...merged, decisions: [...renames, ...merged.decisions] };
    refuseIfOtherAnalyses(shown?.analyses, report);
    const next = hasChanges && {
      kind: 'import' as const,
      message: input.message ?? `Import ${name} into ${branch.name}`,
      imported: { name, environment: environment?.name, base, fingerprint, baseFingerprint },
      keptCopy: kept && (await encodeKeptCopy(kept)),
      changeset,
      report,
    };
    return {
      isStopped: isStopped(report),
      next: next || undefined,
      outcome: { ...known, ...report, base, hasChanges, ownErrorCount },
    };
  };

  // The sides are made before the lock is taken, which is then held only for their merge.
  const early = requestAt(branch.head);
  if (!early.repeated) await sidesOf(context, master, early.request, { decisions, prefer });
  const { outcome, version } = await previewOrMake(context, branch, input, plan);
  return { ...outcome, version };
};

function recorded(base: RequestedBase): Import['imported']['base'] {
  return base.kind === 'outside' ? { kind: base.kind } : { kind: base.kind, version: base.version };
}

export const IMPORTS = {
  addCopy: (_, { copies, files }) => copies.add(withUniquePaths(files)),

  importCopy,

  async findDrift({ copy, equalize = false, ...input }, { masters, state, copies, jobs }) {
    const master = masters.get(input.master);
    const environment = state.environments.get(master.name, input.environment);
    const [version, connections] = [
      master.deployedIn(environment),
      state.environments.connectionsOf(environment.id, 'marked'),
    ];
    const job = { copy: copies.get(copy), version, connections, equalize };
    const { changes, effects } = await jobs.run('drift', job, { git: master.versions.git, isHeavy: true });
    return { environment: environment.name, version, changes, effects };
  },
} satisfies Handlers;
