import { isDeepStrictEqual } from 'node:util';
import { counted, protectionText } from '../../../client-sdk/index.ts';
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
    const needs = [counted(approvals, 'approval'), ...tests].join(', ');
    auditAndAnnounce(context, master, 'protect branch', `${name} of ${master.name}: ${needs}`);
    return { name, approvals, tests };
  },

  unprotectBranch(input, context) {
    const master = context.masters.get(input.master);
    const { name } = master.branch(input.name);
    context.state.protections.remove(master.name, name);
    auditAndAnnounce(context, master, 'unprotect branch', `${name} of ${master.name}`);
    return { name };
  },
} satisfies Handlers;
