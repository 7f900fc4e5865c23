import type {
  MergeStatus,
  ProposalEntry,
  ProposalInfo,
  Protection,
  UnmetRequirements,
  User,
} from '../../../client-sdk/index.ts';
import { counted, hasRole, lapsedApprovalsText, lines, summaryVerdict } from '../../../client-sdk/index.ts';
import { MudError, unique, uniqueBy } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import type { ProposalContent } from '../../storage/state/proposal-contents.ts';
import type { Proposal } from '../../storage/state/proposals.ts';
import type { State } from '../../storage/state/state.ts';
import { projectsIn } from '../access.ts';

type ProposalRight = ProposalInfo['may'][number];

/** One of a proposal's projects, or null for everything, with its leads other than the author. */
type ProjectLeads = Omit<UnmetRequirements['approvals'][number], 'count'>;

/** How long a declined proposal stays among those that wait for its author. */
const DECLINE_WAITS_MS = 14 * 24 * 3600_000;

const RIGHT_PHRASES: Record<ProposalRight, string> = {
  comment: 'comment on it',
  approve: 'approve or decline it',
  decide: 'decide its conflicts',
  publish: 'publish it',
  withdraw: 'withdraw it',
};

/** Who may do what to a proposal, and what it lacks. Roles, leads and protection count as they are now. */
export class Review {
  readonly proposal: Proposal;
  readonly content: ProposalContent;
  readonly entries: ProposalEntry[];
  readonly #state: State;
  readonly #projects: ProjectLeads[];
  readonly #protection: Protection | undefined;
  #standing: MergeStatus | undefined;

  constructor(state: State, proposal: Proposal) {
    const { master, branch, author } = proposal;
    this.proposal = proposal;
    this.content = state.contents.of(proposal);
    this.entries = state.proposals.entriesOf(proposal);
    this.#state = state;
    this.#protection = state.protections.of(master, branch);
    this.#projects = projectsIn(this.content)?.map(({ id, name: project }) => ({
      project,
      leads: state.grants.leadsOf(master, id).filter((name) => name !== author && canDevelop(state.accounts.get(name))),
    })) ?? [{ project: null, leads: [] }];
  }

  /** Takes the proposal's merge status into account. Until then, an approval counts whatever access it widens. */
  setStanding(standing: MergeStatus | undefined): this {
    this.#standing = standing;
    return this;
  }

  /** Who has approved the current revision, with the wider access that it gives now. */
  get approvers(): string[] {
    const now = this.#standing?.widerAccess ?? [];
    const counting = this.#approvals.filter(({ widerAccess = now }) => now.every((way) => widerAccess.includes(way)));
    return unique(counting.map(({ user }) => user));
  }

  get lapsedApprovers(): string[] {
    const { approvers } = this;
    return unique(this.#approvals.map(({ user }) => user)).filter((name) => !approvers.includes(name));
  }

  /** The last verdict of each test on the current revision. While it is open, each lapses with its giver's right. */
  get verdicts(): ProposalInfo['verdicts'] {
    const all = this.#currentEntries.flatMap((entry) =>
      entry.kind === 'tested' ? { test: entry.test, passed: entry.passed, text: entry.text, by: entry.user } : [],
    );
    const counts = ({ by }: { by: string }) => this.proposal.status !== 'open' || canGiveVerdict(this.#user(by));
    // A failure that has lapsed does not bring back the pass before it.
    const last = uniqueBy(
      all.filter((each) => !each.passed || counts(each)),
      ({ test }) => caseFolded(test),
    );
    return last.filter(counts);
  }

  get lacking(): UnmetRequirements {
    const { approvals = 0, tests = [] } = this.#protection ?? {};
    const { approvers } = this;
    const short = this.#projects.map((each) => ({
      project: each.project,
      count: approvals - approvers.filter((name) => canApproveFor(this.#user(name), each)).length,
      leads: each.leads.filter((name) => !approvers.includes(name)),
    }));
    return {
      approvals: short.filter(({ count }) => count > 0),
      tests: tests.filter((test) => !this.#verdictOn(test)?.passed),
    };
  }

  rightsOf(user: User): ProposalRight[] {
    if (!canDevelop(user)) return [];
    if (this.proposal.status !== 'open') return ['comment'];
    const [isAuthor, mayApprove] = [user.name === this.proposal.author, this.#mayApprove(user)];
    const held: Record<ProposalRight, boolean> = {
      comment: true,
      approve: mayApprove,
      decide: isAuthor || mayApprove,
      publish: isAuthor || mayApprove,
      withdraw: isAuthor || user.role === 'admin',
    };
    return (Object.keys(held) as ProposalRight[]).filter((right) => held[right]);
  }

  require(right: ProposalRight, user: User): void {
    if (this.rightsOf(user).includes(right)) return;
    const { number, author } = this.proposal;
    this.requireOpen();
    const leads = right === 'withdraw' ? [] : this.#projects.flatMap((each) => each.leads);
    const others = [...unique([...(right === 'approve' ? [] : [author]), ...leads]), 'an administrator'].join(' or ');
    const cause = user.name === author ? 'is your own, so you may not' : `is ${author}'s, and ${user.name} may not`;
    throw new MudError(
      'forbidden/review-not-allowed',
      `Proposal ${number} ${cause} ${RIGHT_PHRASES[right]}.`,
      `Ask ${others}.`,
      { proposal: number, right },
    );
  }

  requireOpen(): void {
    const { number, status } = this.proposal;
    if (status === 'open') return;
    const hint = status === 'published' ? 'The history has its version.' : 'Its author can propose again.';
    throw new MudError('input/proposal-closed', `Proposal ${number} has been ${status}.`, hint, {
      proposal: number,
      status,
    });
  }

  /** Throws unless the proposal is at the revision that the user was shown. Without `shown`, any revision will do. */
  requireRevision(shown: number | undefined): void {
    const { number, revision } = this.proposal;
    if (shown === undefined || shown === revision) return;
    throw new MudError(
      'input/proposal-revised',
      `Proposal ${number} is at revision ${revision}, and this was meant for revision ${shown}.`,
      'Look at it again, or export it again for a test.',
      { proposal: number, revision, shown },
    );
  }

  /** Throws unless the proposal would still do what the user was shown. Without `shown`, anything will do. */
  requireFingerprint(shown: string | undefined): void {
    const { fingerprint, effects, head } = this.#standing ?? {};
    if (shown === undefined || shown === fingerprint) return;
    const { number } = this.proposal;
    throw new MudError(
      'input/proposal-changed',
      `Proposal ${number} would no longer do what was shown: it was revised, a conflict was decided, its branch has moved, or it concerns other saved analyses.${effects ? ` On version ${head}: ${summaryVerdict(effects)}` : ''}`,
      'Nothing was done. Look at it again.',
      { proposal: number, head },
    );
  }

  requireComplete(): void {
    const { approvals, tests } = this.lacking;
    const needs = [
      ...approvals.map(
        ({ project, count }) => `${counted(count, 'more approval')}${project ? ` for "${project}"` : ''}`,
      ),
      ...tests.map((test) => `a pass of the test ${test}${this.#verdictOn(test) ? ', which it has failed' : ''}`),
    ];
    if (needs.length === 0) return;
    const { number, revision } = this.proposal;
    const message = lines(
      `Revision ${revision} of proposal ${number} needs ${needs.join(', and ')}.`,
      lapsedApprovalsText(this),
    );
    if (approvals.length === 0) {
      const hint = 'Mend what a test finds and propose again, or wait for its verdict.';
      throw new MudError('forbidden/verdict-needed', message, hint, { proposal: number, tests });
    }
    const leads = unique(approvals.flatMap((each) => each.leads));
    const hint = `Ask ${[...leads, 'an administrator'].join(' or ')} to approve it.`;
    throw new MudError('forbidden/approval-needed', message, hint, { proposal: number, leads, tests });
  }

  /** What the proposal waits for a user to do. Without its merge status, it is taken to merge cleanly. */
  waitsFor(user: User): ProposalInfo['waitsFor'] {
    if (this.proposal.status !== 'open') return this.#hasDeclineFor(user) ? 'mending' : null;
    const { state = 'clean', otherProjects = [] } = this.#standing ?? {};
    if (user.name !== this.proposal.author) {
      if (this.wantsReviewBy(user)) return 'review';
      return this.projectsAwaitingReadingBy(user).some((led) => otherProjects.some(({ id }) => id === led))
        ? 'reading'
        : null;
    }
    const { approvals, tests } = this.lacking;
    if ((state !== 'clean' && state !== 'empty') || tests.some((test) => this.#verdictOn(test))) return 'mending';
    return approvals.length + tests.length > 0 || this.#awaitsFirstReview ? null : 'publishing';
  }

  /** Whether the proposal was declined lately, and `user`, its author, has neither answered nor proposed again. */
  #hasDeclineFor(user: User): boolean {
    const { id, author, status, checkout } = this.proposal;
    if (status !== 'declined' || user.name !== author) return false;
    const last = this.entries.findLast((entry) => entry.kind === 'declined' || entry.user === author);
    const isRecent = last?.kind === 'declined' && Date.now() - Date.parse(last.time) < DECLINE_WAITS_MS;
    return isRecent && this.#state.proposals.fromCheckout(checkout)[0]?.id === id;
  }

  /** Whether the proposal needs this user's review, whatever its merge status. */
  wantsReviewBy(user: User): boolean {
    if (!this.#mayApprove(user) || this.approvers.includes(user.name)) return false;
    return this.#awaitsFirstReview || this.lacking.approvals.some((each) => canApproveFor(user, each));
  }

  /** The ids of the other projects that a user leads, until they have commented on this revision or approved it. */
  projectsAwaitingReadingBy(user: User): string[] {
    const hasAnswered = this.#currentEntries.some(
      ({ kind, user: by }) => by === user.name && (kind === 'commented' || kind === 'approved'),
    );
    const own = this.content.scope?.projects ?? [];
    const led =
      canDevelop(user) && !hasAnswered ? this.#state.grants.projectsLedBy(this.proposal.master, user.name) : [];
    return led.filter((id) => !own.includes(id));
  }

  /** Whether the proposal is unapproved on an unprotected branch, where it was still proposed to be looked at. */
  get #awaitsFirstReview(): boolean {
    return !this.#protection && this.approvers.length === 0;
  }

  /** The current revision's approvals. While it is open, each lapses with its giver's right to give it. */
  get #approvals() {
    const all = this.#currentEntries.filter((entry) => entry.kind === 'approved');
    return this.proposal.status === 'open' ? all.filter(({ user }) => this.#mayApprove(this.#user(user))) : all;
  }

  get #currentEntries(): ProposalEntry[] {
    return this.entries.filter(({ revision }) => revision === this.proposal.revision);
  }

  #verdictOn(test: string) {
    return this.verdicts.find((verdict) => caseFolded(verdict.test) === caseFolded(test));
  }

  #mayApprove(user: User): boolean {
    return (
      user.name !== this.proposal.author && canDevelop(user) && this.#projects.some((each) => canApproveFor(user, each))
    );
  }

  #user(name: string): User {
    return this.#state.accounts.get(name);
  }
}

function canDevelop({ role, disabled }: User): boolean {
  return !disabled && hasRole(role, 'developer');
}

function canGiveVerdict({ role, disabled }: User): boolean {
  return !disabled && role === 'admin';
}

function canApproveFor({ name, role }: User, { leads }: ProjectLeads): boolean {
  return role === 'admin' || leads.includes(name);
}
