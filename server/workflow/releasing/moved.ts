import { analysesVerdict, firstFew, firstLine, type Report } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import type { Master } from '../../storage/master.ts';

const MOST_NAMED = 5;

/** Throws if a branch or a tag is no longer at the version that the user was shown, and names what has come since. */
export function refuseIfMoved(
  master: Master,
  name: string,
  { shown, now }: { shown?: number | undefined; now: number },
) {
  if (shown === undefined || shown === now) return;
  const newer = master.versions.history.between(master.version(shown).version, now);
  const list = newer.map(({ version, author, message }) => `version ${version} by ${author}: ${firstLine(message)}`);
  throw new MudError(
    'input/moved-since-shown',
    [`${name} has moved from version ${shown} to ${now} since it was shown.`, ...firstFew(list, MOST_NAMED)].join(
      '\n  ',
    ),
    'Nothing was done. Look at it again.',
    { name, shown, now, versions: newer.map(({ version }) => version) },
  );
}

/** Throws if a change concerns other saved analyses than its preview showed. */
export function refuseIfOtherAnalyses(shown: string | undefined, { analyses }: Report): void {
  if (shown === undefined || !analyses || shown === analyses.fingerprint) return;
  throw new MudError(
    'input/other-analyses-than-shown',
    `This concerns other saved analyses than its preview showed. ${analysesVerdict(analyses)}`,
    'Nothing was done. Look at it again.',
  );
}

/** Throws if a request would merge another copy, or other versions, than its preview did. */
export function refuseIfOtherInput(shown: string | undefined, now: string, cause: string): void {
  if (shown !== undefined && shown !== now)
    throw new MudError('input/other-input-than-shown', cause, 'Nothing was done. Look at it again.');
}
