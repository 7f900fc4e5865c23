/** What became of a checkout's merge, publish, proposal or refresh. */
import type { Checkout } from '../checkout/checkout.ts';
import type { Outcome } from '../checkout/submit.ts';
import { conflictsPage, proposalPage } from '../protocol/pages.ts';
import { changeList, MOST_LISTED, type Unfolding } from './changes.ts';
import { REOPEN } from './checkouts.ts';
import { conflictReport, OF_CHECKOUT } from './conflicts.ts';
import { counted, indented, lines, paragraphs } from './layout.ts';
import { whatItNeeds } from './proposal-report.ts';
import { remarks } from './reports.ts';

export type Step = 'preview' | 'merge' | 'publish' | 'propose' | 'refresh';

interface Words {
  stopped: string;
  done: string;
  last?: string | false;
}

export function outcomeText(
  step: Step,
  outcome: Outcome,
  checkout: Checkout['info'],
  { unfold, needsPerson }: Unfolding & { needsPerson: boolean },
): string {
  const { conflicts, changes, skipped } = outcome;
  const { stopped, done, last } = WORDS[step](outcome, checkout.url);
  const cause =
    conflicts.length > 0
      ? `${counted(conflicts.length, 'conflict')} to decide`
      : 'the errors above must be mended first';
  return paragraphs(
    conflictReport(conflicts, OF_CHECKOUT, 'mud resolve'),
    conflicts.length > 0 &&
      `Or decide side by side, after \`mud open\` has signed you in: ${conflictsPage(checkout.url, checkout)}`,
    !needsPerson && lines(done, changeList(changes, { most: MOST_LISTED, unfold })),
    remarks(outcome),
    skipped.length > 0 &&
      lines(
        'These files were saved meanwhile, so the folder was not brought up to date. They are as you saved them:',
        indented(lines(skipped)),
        'Next: mud refresh',
      ),
    lines(needsPerson && `${stopped}: ${cause}.`, last),
  );
}

const WORDS: Record<Step, (outcome: Outcome, server: string) => Words> = {
  preview: ({ changes }) => ({
    stopped: 'This cannot be published yet',
    done: changes.length > 0 ? 'Publishing would change:' : 'There is nothing to publish.',
  }),

  merge: (outcome, server) => ({
    ...WORDS.preview(outcome, server),
    last: 'You hold the lock. Next: `mud publish -m TEXT`, or `mud abort`.',
  }),

  publish: ({ version, checkoutVersion, rewritten }) => ({
    stopped: 'Nothing was published',
    done:
      version === null
        ? `There was nothing to publish. The checkout is at version ${checkoutVersion}.`
        : `Published version ${version}.`,
    last: rewritten > 0 && `${counted(rewritten, 'file')} in the folder changed. ${REOPEN}`,
  }),

  propose({ proposal }, server) {
    const stopped = 'Nothing was proposed';
    if (!proposal)
      return {
        stopped,
        done: 'There is nothing to propose: the branch has all that this folder has. An open proposal stays as it is.',
      };
    const { number, revision } = proposal;
    const sent =
      revision === 1
        ? `Opened proposal ${number}`
        : `Sent revision ${revision} of proposal ${number}, in place of revision ${revision - 1}`;
    const last = lines(whatItNeeds(proposal), `Its page: ${proposalPage(server, proposal)}`);
    return { stopped, done: `${sent}. It would change:`, last };
  },

  refresh({ checkoutVersion, changes, skipped, rewritten }) {
    const arriving = skipped.length > 0 ? ' These are waiting in the master:' : ' From the master:';
    return {
      stopped: 'The checkout is unchanged',
      done: `The checkout is at version ${checkoutVersion}.${changes.length > 0 ? arriving : ''}`,
      last: rewritten > 0 && REOPEN,
    };
  },
};
