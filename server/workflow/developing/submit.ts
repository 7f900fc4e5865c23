/** Handles a checkout's submitted work: a preview, a merge, a publish, a proposal or a refresh. */
import {
  analysesVerdict,
  effectsVerdict,
  type Files,
  hashOfEdits,
  type Input,
  isStopped,
  type Output,
  readSentWork,
  type SentWork,
} from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import type { CheckoutDelivery } from '../../jobs/delivery.ts';
import type { Branch } from '../../storage/branch.ts';
import type { OpenCheckout } from '../../storage/state/checkouts.ts';
import type { AttributedDecision, MergeRequest, PublishRequest } from '../../storage/state/pending-merges.ts';
import { checkoutFor, endLeasesWithoutRights, requireWorkRights } from '../access.ts';
import { latestDecisions } from '../attributed-decisions.ts';
import { type Context, DEFAULT_LOCK_WAIT, type Handlers } from '../context.ts';
import { fingerprintOf, hashOf } from '../fingerprints.ts';
import { makeVersion, type PlannedVersion } from '../new-version.ts';
import { announceWithdrawal } from '../reviewing/proposal.ts';
import { propose } from '../reviewing/propose.ts';
import { refuseIfProtected } from '../reviewing/protection.ts';
import { announceCheckout, branchOf, filesOf, requireHandedOut } from './checkouts.ts';
import { type Merged, mergeCheckout } from './merging.ts';

type Submitted = Input<'submitWork'>;
type PublishAction = Extract<Submitted['action'], { kind: 'publish' }>;
type Reply = { message: Output<'submitWork'>; files: Files };

export const SUBMITTING = {
  async submitWork(input, context) {
    const { id } = checkSubmit(input, context);
    const sent = await readSentWork(context.files);
    const submitting = context.checkoutQueues.run(id, () => new Submission(input, sent, context).run());
    // A lease cannot be ended while work runs under it.
    return submitting.catch((error: unknown) => {
      endLeasesWithoutRights(context);
      throw error;
    });
  },

  /** Tells whether a publish request made a version. It waits for the checkout's queue, so that its answer is final. */
  findPublish: ({ checkout: id, request }, context) =>
    context.checkoutQueues.run(id, async () => {
      const { versions } = context.masters.get(checkoutFor(context, id, 'owner').master);
      context.abandonedPublishes.set(request, true);
      await versions.catchUp();
      return { version: versions.history.versionOfRequest(id, request) ?? null };
    }),
} satisfies Handlers;

class Submission {
  readonly #input: Submitted;
  readonly #sent: SentWork;
  readonly #context: Context;
  readonly #branch: Branch;

  constructor(input: Submitted, sent: SentWork, context: Context) {
    this.#input = input;
    this.#sent = sent;
    this.#context = context;
    this.#branch = branchOf(context, this.#checkout());
  }

  async run(): Promise<Reply> {
    const { action, checkout } = this.#input;
    const { user, signal } = this.#context;
    this.#branch.lock.renew(checkout);
    if (action.kind === 'refresh') return this.#refresh(action);
    if (action.kind === 'publish') return this.#publish(action);
    if (action.kind === 'propose') return this.#propose(action.message);
    if (action.kind === 'preview' || this.#isProtected) return this.#preview();
    const requester = { user: user.name, purpose: action.kind, checkout };
    return this.#branch.locked(requester, { seconds: action.wait ?? DEFAULT_LOCK_WAIT, signal }, async (handle) => {
      const merged = await this.#merge('report');
      this.#checkout();
      handle.assertHeld();
      handle.end(this.#isProtected ? 'release' : 'keep');
      return this.#previewOf(merged);
    });
  }

  /** Merges without the lock. A stopped proposal stays one, since that is the command that its owner must repeat. */
  async #preview(): Promise<Reply> {
    const stopped = this.#context.state.merges.of(this.#input.checkout)?.request;
    const isProposed = this.#isProtected || (stopped?.into === 'master' && stopped.isProposed === true);
    return this.#previewOf(await this.#merge('report', { ...publishRequestOf(this.#input), isProposed }));
  }

  #previewOf({ report }: Merged): Reply {
    const fingerprint = isStopped(report) ? undefined : `${this.#fingerprintOfEdits}.${fingerprintOf(report)}`;
    return {
      message: { report: { ...report, ...(this.#isProtected && { isProtected: true }) }, fingerprint },
      files: [],
    };
  }

  /** Throws if these edits were previewed, and would now do something else. By default, other edits are not bound. */
  #requireAsPreviewed({ fingerprint = '', onlyPreviewed }: PublishAction, { report, head }: Merged): void {
    const [edits, previewed] = fingerprint.split('.');
    if (onlyPreviewed && edits !== this.#fingerprintOfEdits)
      throw new MudError(
        'input/preview-outdated',
        'The folder has been saved since the preview, so nobody has seen what these edits do.',
        'Nothing was published. Preview it again.',
        { head },
      );
    if (edits !== this.#fingerprintOfEdits || previewed === fingerprintOf(report)) return;
    throw new MudError(
      'input/preview-outdated',
      `Publishing would no longer do what the preview showed: the branch has moved, a conflict was decided anew, or it concerns other saved analyses.${report.effects ? ` On version ${head}: ${effectsVerdict(report.effects)}` : ''}${report.analyses ? ` ${analysesVerdict(report.analyses)}` : ''}`,
      'Nothing was published. Preview it again.',
      { head },
    );
  }

  get #fingerprintOfEdits(): string {
    return hashOf([hashOfEdits(this.#sent.edits), this.#input.withConnections === true]);
  }

  get #isProtected(): boolean {
    const { master, branch } = this.#checkout();
    return this.#context.state.protections.of(master, branch) !== undefined;
  }

  async #refresh({ include = [] }: { include?: string[] | undefined }): Promise<Reply> {
    const merged = await this.#merge('deliver');
    const { report, head: version, delivery } = merged;
    if (!delivery) return reportOnly(merged);
    const { scope } = delivery;
    const checkout = this.#checkout();
    this.#context.state.checkouts.advance(checkout.id, {
      version,
      // A proposal that was published meanwhile has pinned what it created.
      scope: scope && { ...scope, pinned: unique([...scope.pinned, ...(checkout.scope?.pinned ?? [])]) },
      refreshDecisions: latestDecisions(checkout.refreshDecisions, report.decisions),
    });
    if (unique(include).length > (report.alreadyIncluded?.length ?? 0))
      this.#context.audit('include', `${include.join(', ')} in checkout ${this.#input.checkout}`);
    return this.#deliver(merged, delivery);
  }

  async #publish(action: PublishAction): Promise<Reply> {
    const { message, request, wait } = action;
    const { abandonedPublishes, state } = this.#context;
    const { checkout: id } = this.#input;
    const { merged, version: made } = await makeVersion(this.#context, this.#branch, {
      wait,
      checkout: id,
      confirm: () => this.#checkout(),
      plan: async () => {
        if (abandonedPublishes.has(request))
          throw new MudError('input/publish-abandoned', 'This publish was given up.', 'Publish again.');
        const merged = await this.#merge('deliver');
        if (merged.changeset) this.#requireAsPreviewed(action, merged);
        return {
          merged,
          isStopped: !merged.delivery,
          next: merged.changeset && this.#plannedVersion(merged, message, request),
        };
      },
    });
    const { report, delivery, head } = merged;
    if (!delivery) return reportOnly(merged);
    if (made === null) {
      state.checkouts.advance(id, { version: head, scope: delivery.scope, refreshDecisions: [] });
      state.checkouts.setEdits(id, []);
    }
    const version = made ?? this.#branch.versions.history.versionOfRequest(id, request) ?? null;
    const withdrawnProposal = made === null ? undefined : announceWithdrawal(this.#context, id, made);
    return this.#deliver(
      { ...merged, report: { ...report, version, withdrawnProposal }, head: made ?? head },
      delivery,
    );
  }

  /** Proposes the edits. It takes no lock, and ends the lease of an earlier `merge`. */
  async #propose(message: string): Promise<Reply> {
    const request = { ...publishRequestOf(this.#input), isProposed: true };
    const merge = (remembered: AttributedDecision[]) => this.#merge('report', request, remembered);
    const { report, proposal } = await propose(this.#context, () => this.#checkout(), {
      message,
      request,
      sent: this.#sent,
      merge,
    });
    if (proposal) {
      this.#branch.lock.endLease(this.#input.checkout);
      announceCheckout(this.#context, this.#checkout());
    }
    return { message: { report, proposal }, files: [] };
  }

  #plannedVersion({ report, changeset, scope, projects }: Merged, message: string, request: string): PlannedVersion {
    const checkout = this.#checkout();
    return {
      kind: 'publish',
      message,
      projects,
      projectIds: checkout.scope?.projects ?? [],
      originalVersion: this.#input.version,
      source: { checkout: checkout.id, request, scope },
      decisions: latestDecisions(checkout.refreshDecisions, report.decisions),
      changeset,
      report,
    };
  }

  /** Runs the merge. One that meets conflicts is stored, so that they can be listed and decided from anywhere. */
  async #merge(
    kind: 'report' | 'deliver',
    request = requestOf(this.#input),
    remembered: AttributedDecision[] = [],
  ): Promise<Merged & { decisions: AttributedDecision[] }> {
    const { merges } = this.#context.state;
    const checkout = this.#checkout();
    const [sent, earlier] = [this.#sent, merges.of(checkout.id)];
    // A refresh that did not reach the folder meets its conflicts again.
    const fromRefreshes = checkout.refreshDecisions.map(({ id, fingerprint, choice, by }) => ({
      id,
      fingerprint,
      choice,
      by,
    }));
    const decisions = latestDecisions(remembered, earlier?.decisions ?? fromRefreshes);
    const aim = { kind, holds: this.#input.holds ?? {} };
    const merged = await mergeCheckout(this.#context, checkout, { request, ...sent, decisions, aim });
    const { conflicts, decisions: decided } = merged.report;
    if (merged.delivery) this.#context.state.checkouts.renameProjects(checkout.id, merged.projects);
    if (!merged.delivery && (earlier || conflicts.length > 0)) {
      merges.save(this.#checkout().id, { request, conflicts, decided, decisions }, sent);
      announceCheckout(this.#context, checkout);
    }
    return { ...merged, decisions };
  }

  #deliver({ report, head: version, projects }: Merged, delivery: CheckoutDelivery): Reply {
    const { state } = this.#context;
    const checkout = state.checkouts.find(this.#input.checkout);
    if (checkout) announceCheckout(this.#context, checkout);
    return {
      message: { report, update: { version, projects, files: delivery.hashes } },
      files: filesOf(this.#branch, delivery),
    };
  }

  /** The checkout, checked anew. Call it after each wait, in which a grant may be revoked or the checkout closed. */
  #checkout(): OpenCheckout {
    return checkSubmit(this.#input, this.#context);
  }
}

function checkSubmit({ checkout: id, version, action, withConnections }: Submitted, context: Context): OpenCheckout {
  const checkout = requireWorkRights(context, id, 'owner');
  if (action.kind === 'publish') refuseIfProtected(context, checkout);
  if (withConnections && action.kind !== 'refresh' && context.state.accounts.get(checkout.user).role !== 'admin')
    throw new MudError(
      'forbidden/connections-not-allowed',
      'Only an administrator may publish connection settings.',
      'Publish without them: your settings then stay in your checkout.',
    );
  requireHandedOut(context, checkout, version);
  return checkout;
}

function requestOf(input: Submitted): MergeRequest {
  const { action, version } = input;
  return action.kind === 'refresh'
    ? { into: 'checkout', version, include: action.include ?? [] }
    : publishRequestOf(input);
}

function publishRequestOf({ version, withConnections = false, allowMassDelete = false }: Submitted): PublishRequest {
  return { into: 'master', version, withConnections, allowMassDelete };
}

function reportOnly({ report }: Merged): Reply {
  return { message: { report }, files: [] };
}
