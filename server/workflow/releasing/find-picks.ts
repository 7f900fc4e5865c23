/** Finds the versions for a pick: by a text in their messages, and with the reverts that belong to them. */
import { firstLine, pickedIn, type ReplayOutcome, type Version, type VersionRef } from '../../../client-sdk/index.ts';
import { MudError, type NonEmpty } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import { standingAt } from '../../storage/index/standing.ts';
import type { Master } from '../../storage/master.ts';

export type Picked = NonNullable<ReplayOutcome['picked']>[number];

/**
 * The versions of `from` whose messages have a text, newest first. A merge counts only if it was made there, and brought
 * no version with the text: its message is then all that names them. A pick that only lists some with the text among
 * its versions stands for those.
 */
export function matching(master: Master, text: string, from: VersionRef): NonEmpty<Version> {
  const [{ history }, source] = [master.versions, master.version(from).version];
  const all = history
    .list({ text, among: { of: history.graph.ancestryOf(source) } }, -1, 0)
    .filter(({ parents, message }) => parents.length > 0 && hasAsWord(message, text));
  const own = history.graph.firstParentsOf(source);
  const standsAlone = ({ version, parents: [parent = 0] }: Version) =>
    history.graph.contains(own, version) &&
    !history.between(parent, version).some(({ kind, message }) => kind !== 'merge' && hasAsWord(message, text));
  const meantBy = (each: Version): Version[] => {
    if (each.kind === 'merge') return standsAlone(each) ? [each] : [];
    const listed = each.pickedVersions && !hasAsWord(firstLine(each.message), text) ? each.pickedVersions : [];
    const withText = listed.map((version) => master.version(version)).filter(({ message }) => hasAsWord(message, text));
    return withText.length > 0 ? withText.reverse().flatMap(meantBy) : [each];
  };
  const [newest, ...others] = all.flatMap(meantBy);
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
export function lackingIn(master: Master, head: number, from: VersionRef) {
  const { history } = master.versions;
  const [inTarget, inSource] = [standingAt(history, head), standingAt(history, master.version(from).version)];
  const isHad = (version: number) => {
    const standing = inTarget(version);
    return standing !== undefined && (standing.isHeld || inSource(version)?.isHeld === false);
  };
  const isLacking = (each: Version) => !isHad(each.version) && !(each.kind === 'pick' && pickedIn(each).every(isHad));
  const isOnlyOf = (revert: Version, version: number): boolean =>
    revert.reverts === version ||
    (revert.kind === 'pick' && pickedIn(revert).every((each) => isOnlyOf(master.version(each), version)));
  return (versions: Version[], reason: Picked['reason']): Picked[] => {
    const reverts = versions.flatMap(({ version }): Picked | [] => {
      const { isHeld = true, by = version } = inSource(version) ?? {};
      if (isHeld) return [];
      const revert = master.version(by);
      if (isLacking(revert) && !isOnlyOf(revert, version)) throw undoneWithOthers(version, by, from);
      return { ...revert, reason: 'revert' };
    });
    return [...reverts, ...versions.map((each) => ({ ...each, reason }))].filter(
      (each) => each.reason === 'needed' || isLacking(each),
    );
  };
}

function undoneWithOthers(version: number, by: number, from: VersionRef): MudError {
  return new MudError(
    'input/undone-with-others',
    `That would pick version ${version}, which version ${by} has undone in ${from}, along with other work.`,
    'Name the versions to pick by their numbers.',
    { version, by },
  );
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
