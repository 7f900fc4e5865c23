/** Picks: the changes of some versions, copied to another branch as one version. */
import {
  firstLine,
  type Input,
  MAIN,
  MOST_PICKS,
  pickedIn,
  type ReplayOutcome,
  type Version,
  type VersionRef,
} from '../../../client-sdk/index.ts';
import { isDefined, MudError, type NonEmpty, unique, uniqueBy } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import { standingAt } from '../../storage/index/standing.ts';
import type { Master } from '../../storage/master.ts';
import type { Handler } from '../context.ts';
import { hashOf } from '../fingerprints.ts';
import { previewOrMake } from '../new-version.ts';
import { EMPTY_REPORT } from '../reports.ts';
import { refuseIfMoved, refuseIfOtherAnalyses, refuseIfOtherInput } from './moved.ts';
import { describeRevertOrPick, planReplayAt, refuseFirstVersion, type VersionDescription } from './plan-replay.ts';

type Picked = NonNullable<ReplayOutcome['picked']>[number];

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

/**
 * The versions of `from` whose messages have a text, newest first. A merge counts only if it was made there, and brought
 * no version with the text: its message is then all that names them.
 */
function matching(master: Master, text: string, from: VersionRef): NonEmpty<Version> {
  const [{ history }, source] = [master.versions, master.version(from).version];
  const all = history
    .list({ text, among: { of: history.graph.ancestryOf(source) } }, -1, 0)
    .filter(({ parents, message }) => parents.length > 0 && hasAsWord(message, text));
  const own = history.graph.firstParentsOf(source);
  const standsAlone = ({ version, parents: [parent = 0] }: Version) =>
    history.graph.contains(own, version) &&
    !history.between(parent, version).some(({ kind, message }) => kind !== 'merge' && hasAsWord(message, text));
  const [newest, ...others] = all.filter((each) => each.kind !== 'merge' || standsAlone(each));
  if (newest) return [newest, ...others];
  throw new MudError(
    'not-found/no-matching-version',
    `No version of ${from} has "${text}" as a whole word in its message.`,
    'Check the text, and the branch to pick from.',
    { text, from },
  );
}

/**
 * A function that adds to some versions what has undone them in `from`, and leaves out what the branch has: to pick that
 * again would undo what it has done since.
 */
function lackingIn(master: Master, head: number, from: VersionRef) {
  const { history } = master.versions;
  const [inTarget, inSource] = [standingAt(history, head), standingAt(history, master.version(from).version)];
  const isHad = (version: number) => {
    const standing = inTarget(version);
    return standing !== undefined && (standing.isHeld || inSource(version)?.isHeld === false);
  };
  const isLacking = (each: Version) => !isHad(each.version) && !(each.kind === 'pick' && pickedIn(each).every(isHad));
  return (versions: Version[], reason: Picked['reason']): Picked[] => {
    const reverts = versions.flatMap(({ version }): Picked | [] => {
      const { isHeld = true, by } = inSource(version) ?? {};
      return isHeld ? [] : { ...master.version(by), reason: 'revert' };
    });
    return [...reverts, ...versions.map((each) => ({ ...each, reason }))].filter(
      (each) => each.reason === 'needed' || isLacking(each),
    );
  };
}

/** Whether a message has a text that no letter or digit continues, so that BI-12 does not find BI-123. */
function hasAsWord(message: string, text: string): boolean {
  const isOfWord = (character = '') => /[\p{L}\p{N}]/u.test(character);
  const [whole, wanted] = [caseFolded(message), caseFolded(text)];
  for (let start = whole.indexOf(wanted); start >= 0; start = whole.indexOf(wanted, start + 1)) {
    const [before, after] = [whole[start - 1], whole[start + wanted.length]];
    if (!(isOfWord(before) && isOfWord(wanted[0])) && !(isOfWord(after) && isOfWord(wanted.at(-1)))) return true;
  }
  return false;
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
