/** Picks: the changes of some versions, copied to another branch as one version. */
import { firstLine, type Input, MAIN, MOST_PICKS } from '../../../client-sdk/index.ts';
import { isDefined, MudError, unique, uniqueBy } from '../../../merge-engine/basics.ts';
import type { Master } from '../../storage/master.ts';
import type { Handler } from '../context.ts';
import { hashOf } from '../fingerprints.ts';
import { previewOrMake } from '../new-version.ts';
import { EMPTY_REPORT } from '../reports.ts';
import { lackingIn, matching, type Picked } from './find-picks.ts';
import { refuseIfMoved, refuseIfOtherAnalyses, refuseIfOtherInput } from './moved.ts';
import { describeRevertOrPick, planReplayAt, refuseFirstVersion, type VersionDescription } from './plan-replay.ts';

export const pickVersion: Handler<'pickVersion'> = async (input, context) => {
  const master = context.masters.get(input.master);
  const [branch, { graph }, { shown }] = [master.branch(input.into), master.versions.history, input];
  const [grep, { from = MAIN }] = [input.grep?.trim(), input];
  const named = namedIn(master, { ...input, grep });
  const made = await previewOrMake(context, branch, input, async (head) => {
    refuseIfMoved(master, branch.name, { shown: shown?.head, now: head });
    const found = grep ? matching(master, grep, from) : [];
    const lacking = grep || input.withNeeded ? lackingIn(master, head, from) : () => [];
    const asked = inOrder([...lacking(found, 'message'), ...named]);
    // Conflicts hide what the later picks need, so a preview that has stopped binds only what was asked for.
    const fingerprint = hashOf(asked.map(({ version }) => version));
    refuseIfOtherInput(shown?.fingerprint, fingerprint, 'Other versions would be picked than those that were shown.');
    for (let picked = asked; ; ) {
      const versions = picked.map(({ version }) => version);
      const [version = found[0]?.version ?? head, earlier] = [versions.at(-1), versions.slice(0, -1)];
      const planned =
        picked.length > 0
          ? await planReplayAt(
              context,
              branch,
              head,
              { kind: 'pick', version, earlier },
              input,
              await describe(master, picked),
            )
          : { report: { ...EMPTY_REPORT, head }, needs: [], stoppedAt: undefined, writes: [], isStopped: false };
      const needs = planned.needs.map((each) => master.version(each));
      const more = input.withNeeded
        ? needs.filter((each) => each.parents.length > 0 && !versions.includes(each.version))
        : [];
      if (more.length > 0) {
        picked = inOrder([...lacking(more, 'needed'), ...picked]);
        continue;
      }
      refuseIfOtherAnalyses(shown?.analyses, planned.report);
      return { ...planned, needs, picked, source: version, fingerprint };
    }
  });
  const { report, version, source, picked, needs, stoppedAt, writes, fingerprint } = made;
  const isNews = [writes, report.changes, report.conflicts, report.decisions].some(({ length }) => length > 0);
  const had = graph.ancestryOf(branch.head);
  const isEmptyAndNew = picked.some((each) => each.changeCount === 0 && !graph.contains(had, each.version));
  const incoming = isNews || isEmptyAndNew ? picked.length : 0;
  return {
    ...report,
    version,
    source,
    into: branch.name,
    incoming,
    reverted: [],
    needs,
    picked,
    stoppedAt,
    fingerprint,
  };
};

/** The versions that a request names. */
function namedIn(master: Master, { version, versions = [], grep, shown }: Input<'pickVersion'>): Picked[] {
  const refs = [version, ...versions].filter(isDefined);
  if (refs.length === 0 && !grep)
    throw new MudError(
      'input/nothing-to-pick',
      'No version is named.',
      'Name some, or give a text from their messages.',
    );
  return refs.map((ref) => {
    const named = master.version(ref);
    refuseFirstVersion(named);
    if (refs.length === 1 && shown?.fingerprint === undefined)
      refuseIfMoved(master, String(ref), { shown: shown?.source, now: named.version });
    return { ...named, reason: 'named' };
  });
}

function inOrder(picked: Picked[]): Picked[] {
  const ordered = uniqueBy(picked, ({ version }) => String(version)).sort((one, other) => one.version - other.version);
  if (ordered.length <= MOST_PICKS) return ordered;
  throw new MudError(
    'input/too-many-picks',
    `That would pick ${ordered.length} versions, and the most is ${MOST_PICKS}.`,
    'Pick fewer at a time, or merge their branch.',
    { count: ordered.length, most: MOST_PICKS },
  );
}

async function describe(master: Master, picked: Picked[]): Promise<VersionDescription> {
  const each = await Promise.all(picked.map((version) => describeRevertOrPick('Pick', master, version)));
  const versions = picked.map(({ version }) => version);
  const messages = picked.map(({ version, message }) => `${version}: ${firstLine(message)}`);
  return {
    message:
      picked.length > 1
        ? [`Pick versions ${versions.join(', ')}`, '', ...messages].join('\n')
        : (each[0]?.message ?? ''),
    projects: unique(each.flatMap(({ projects }) => projects)),
    projectIds: unique(each.flatMap(({ projectIds }) => projectIds)),
    picks: versions.at(-1),
    pickedVersions: picked.length > 1 ? versions : undefined,
    // A later merge must know what the branch had alike, and what it decided against.
    keepIfEmpty: ({ decisions }, made) => made.some(({ outcome }) => outcome !== 'omitted' || decisions.length > 0),
  };
}
