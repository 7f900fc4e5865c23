import { uniqueBy } from '../../merge-engine/basics.ts';
import type { Lock, LockHolder, Overlap, Report, Version } from '../protocol/schemas/resources.ts';
import { MAIN, pickedIn } from '../protocol/versions.ts';
import { findingList, type UnfoldOption } from './changes.ts';
import { effectsText, withoutBreaks } from './effects.ts';
import { gainNotice } from './gains.ts';
import { lines, localTime, named, paragraphs } from './layout.ts';
import { baseSentence } from './replays.ts';
import { type Notice, noticeText, type Sentence, sentenceText } from './sentences.ts';

/** The rest of a merge's report, besides its changes, conflicts and decisions. */
export function mergeRemarks(report: Omit<Report, 'conflicts' | 'decisions'>, options: UnfoldOption): string {
  const { version, changes, findings, withheld, unlisted, gains, effects, analyses, alreadyIncluded = [] } = report;
  const tense = version === null ? 'planned' : 'done';
  return paragraphs(
    effects
      ? changes.length > 0 && effectsText({ effects, analyses }, tense, options)
      : noticeText(gainNotice(gains, tense)),
    findingList(effects ? withoutBreaks(findings) : findings),
    withheldList(withheld),
    lines(alreadyIncluded.map((object) => `${named(object)} was in the checkout already.`)),
    unlistedList(unlisted),
  );
}

/** The notice of the entries in projects, permissions and levels that a merge drops without asking. */
export function unlistedNotice(unlisted: Report['unlisted']): Notice {
  const items = unlisted.map(({ object, from, list }) => [{ object }, `, from the ${list} of `, { object: from }]);
  return { tone: 'info', title: 'Also left out of lists', items };
}

export function unlistedList(unlisted: Report['unlisted']): string {
  return noticeText(unlistedNotice(unlisted));
}

/** How a change came to a branch from another, as in `brought by the merge in version 9`. */
export function broughtByText(
  { kind, version }: Pick<Version, 'kind' | 'version'>,
  outcome: 'brought' | 'rejected',
): string {
  return `${outcome} by the ${kind} in version ${version}`;
}

export function withheldNotice(withheld: Report['withheld']): Notice {
  return {
    tone: 'info',
    title: 'Withheld, as your own connection settings, which stay in this folder and are not published',
    items: uniqueBy(withheld, ({ object, label }) => `${object.id} ${label}`).map(({ object, label }) => [
      `${label} of `,
      { object },
    ]),
  };
}

/** The notice of the connection settings that an import leaves out. */
export function leftOutNotice(withheld: Report['withheld']): Notice {
  return { ...withheldNotice(withheld), title: 'Left out, as the copy’s own connection settings' };
}

export function withheldList(withheld: Report['withheld']): string {
  const hint = withheld.length > 0 && 'An administrator can pass --with-connections.';
  return lines(noticeText(withheldNotice(withheld)), hint);
}

/** What a version was made from: a checkout, or another version. Empty for the first version or an edit of a project. */
export function originSentence(made: Version): Sentence {
  const { originalVersion, projects, reverts, picks, imported, merges, parents: [first, merged] = [] } = made;
  if (reverts) return ['Undoes ', { version: reverts }, '.'];
  if (picks)
    return ['A pick of', ...pickedIn(made).flatMap((version, index) => [index ? ', ' : ' ', { version }]), '.'];
  if (imported) return [`An import of ${imported.name}, which started from `, ...baseSentence(imported.base), '.'];
  if (first && merged)
    return ['A merge of ', { version: merged }, merges ? ` (${merges})` : '', ' into ', { version: first }, '.'];
  if (!originalVersion) return [];
  return [`From a checkout of ${projects.join(', ') || 'everything'} at `, { version: originalVersion }, '.'];
}

/** The warning that someone else works on an object that was changed in this checkout. */
export function overlapSentence({ object, user, version }: Overlap): Sentence {
  if (version === undefined) return [`${user} is editing `, { object }, ' too.'];
  return [`${user} changed `, { object }, ` too, in version ${version}.`];
}

/** The projects of a checkout, or "everything" for the whole master. */
export function projectsText(projects: string[] | null | undefined): string {
  return projects?.join(', ') ?? 'everything';
}

export function holderName({ user, purpose }: LockHolder): string {
  return user ?? (purpose === 'maintenance' ? 'the server' : 'another program');
}

/** Who holds a lock, why, and for how long, worded to follow "locked by". */
export function holderSentence(holder: LockHolder): Sentence {
  const { purpose, since, expires } = holder;
  const why = purpose === 'unknown' ? '' : purpose === 'maintenance' ? ' for maintenance' : ` for a ${purpose}`;
  const lease = expires ? ['; the lease ends ', { deadline: expires }] : [];
  return [`${holderName(holder)}${why} since `, { time: since }, ...lease];
}

export function holderText(holder: LockHolder, when = localTime): string {
  return sentenceText(holderSentence(holder), when);
}

export function queueText({ queue }: Lock): string {
  return queue.length > 0 ? `Waiting, in order: ${queue.map(holderName).join(', ')}.` : 'Nobody is waiting.';
}

export function lockText(holder: Lock['holder'], branch = MAIN): string {
  const subject = branch === MAIN ? 'The master' : `The branch ${branch}`;
  return holder ? `${subject} is locked by ${holderText(holder)}.` : `${subject} is free.`;
}

export const MEND_BY_HAND = 'The merged model has these errors. Next: mend them, then `git add` and `git commit`.';
