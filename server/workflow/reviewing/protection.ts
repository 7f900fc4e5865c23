import { isDeepStrictEqual } from 'node:util';
import { counted, type Protection, protectionText } from '../../../client-sdk/index.ts';
import { MudError, uniqueBy } from '../../../merge-engine/basics.ts';
import { branchTitle } from '../../storage/branch.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import type { Handlers, Services } from '../context.ts';
import { auditAndAnnounce } from '../releasing/names.ts';

export function refuseIfProtected({ state }: Services, { master, branch }: { master: string; branch: string }): void {
  if (!state.protections.of(master, branch)) return;
  throw new MudError(
    'forbidden/branch-protected',
    `${branchTitle(master, branch)} is protected, and takes work only after a review.`,
    'Propose your changes for one.',
  );
}

function needsText({ approvals, tests }: Protection): string {
  return [counted(approvals, 'approval'), ...tests].join(', ');
}

export const PROTECTION = {
  /** Protects a branch. Omitted settings stay, so that adding a test cannot lower the approvals unnoticed. */
  protectBranch(input, context) {
    const { protections } = context.state;
    const master = context.masters.get(input.master);
    const { name, lock } = master.branch(input.name);
    const now = protections.of(master.name, name) ?? null;
    if (input.shown !== undefined && !isDeepStrictEqual(input.shown, now))
      throw new MudError(
        'input/protection-changed',
        `The protection of ${name} has changed since it was shown. It is now: ${now ? protectionText(now) : 'none'}.`,
        'Nothing was done. Look at it again.',
        { branch: name },
      );
    const before = now ?? { approvals: 1, tests: [] };
    const [approvals, tests] = [input.approvals ?? before.approvals, uniqueBy(input.tests ?? before.tests, caseFolded)];
    protections.set(master.name, name, { approvals, tests });
    // A merge's lease only waits for a publish, which can no longer come.
    lock.endLease(lock.state.holder?.checkout ?? '');
    const [was, needs] = [now ? needsText(now) : 'not protected', needsText({ approvals, tests })];
    if (needs !== was)
      auditAndAnnounce(context, master, 'protect branch', `${name} of ${master.name}: ${needs}; was ${was}`);
    return { name, approvals, tests };
  },

  unprotectBranch(input, context) {
    const master = context.masters.get(input.master);
    const { name } = master.branch(input.name);
    const was = context.state.protections.of(master.name, name);
    context.state.protections.remove(master.name, name);
    if (was) auditAndAnnounce(context, master, 'unprotect branch', `${name} of ${master.name}; was ${needsText(was)}`);
    return { name };
  },
} satisfies Handlers;
