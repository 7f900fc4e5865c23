/** The places where conflicts wait for decisions: on the server for a checkout or a proposal, or else in a file. */
import { existsSync } from 'node:fs';
import { MudError } from '../../merge-engine/basics.ts';
import type { Choice } from '../../merge-engine/index.ts';
import type { Checkout } from '../checkout/checkout.ts';
import { ShownConflicts } from '../checkout/shown-conflicts.ts';
import type { MudClient } from '../client/client.ts';
import { configFile } from '../client/credentials.ts';
import type { GitMerge } from '../git/strategy.ts';
import { conflictById } from '../protocol/conflict-ids.ts';
import type { ServerConflict } from '../protocol/schemas/resources.ts';
import { findingList } from '../text/changes.ts';
import { OUTDATED_CONFLICTS } from '../text/checkouts.ts';
import type { ListedConflict } from '../text/conflict-sheet.ts';
import { summaryVerdict } from '../text/effects.ts';
import { MEND_BY_HAND } from '../text/reports.ts';
import { checkoutLabels, FOLDER_LABELS, type SideLabels } from '../text/side-labels.ts';
import { unknownCheckout } from './context.ts';
import { DecisionsFile } from './decisions-file.ts';
import { shownTo } from './shown.ts';
import { warn } from './terminal.ts';

/** A decision on a conflict, which is given by its id or the start of that. */
export interface StoreDecision {
  id: string;
  fingerprint?: string;
  choice: Choice;
}

export interface ConflictStore {
  sideLabels: SideLabels;
  /** The command that resolves a conflict of this store. */
  command: string;
  /** What the user does once no conflict is open. */
  nextStep: string;
  /** Lists the open conflicts and the decided ones, since a decision can be changed. `isShown` says which the user gets to see. */
  list(
    isShown?: (conflict: ServerConflict) => boolean,
  ): Promise<{ conflicts: ServerConflict[]; decisions: ListedConflict[] }>;
  decide(decisions: StoreDecision[]): Promise<{ conflicts: ServerConflict[] }>;
}

export function checkoutConflicts(checkout: Checkout): ConflictStore {
  return {
    sideLabels: checkoutLabels(checkout.info.branch),
    command: 'mud resolve',
    nextStep: 'Repeat the command that stopped, such as `mud publish`, `mud propose` or `mud refresh`.',
    async list() {
      const pending = await checkout.conflicts();
      // A file that cannot be read has been saved since, too.
      const { areConflictsOutdated } = await checkout.status().catch(() => ({ areConflictsOutdated: true }));
      if (areConflictsOutdated) warn(`Warning: ${OUTDATED_CONFLICTS} Repeat the command that stopped.`);
      return pending;
    },
    decide: (decisions) => checkout.resolve(decisions),
  };
}

/** The conflicts of someone else's checkout, which an administrator can decide without its folder. */
export async function remoteConflicts(client: MudClient, checkout: string): Promise<ConflictStore> {
  const list = () => client.call('listConflicts', { checkout });
  const { user, branch } = (await list().catch(unknownCheckout(checkout))).checkout;
  const shown = shownConflictsOf(checkout);
  return {
    sideLabels: checkoutLabels(branch, user),
    command: `mud resolve --checkout ${checkout}`,
    nextStep: `Ask ${user} to repeat the command that stopped.`,
    list: async (isShown = () => true) => shown.rememberSome(await list(), isShown),
    decide: async (decisions) =>
      shown.remember(await client.call('decide', { checkout, decisions: shown.withFingerprints(decisions) })),
  };
}

export async function proposalConflicts(
  { client, master }: { client: MudClient; master: string },
  proposal: number,
): Promise<ConflictStore> {
  const { proposal: info, conflicts, decisions } = await client.call('getProposal', { master, proposal });
  const shown = shownConflictsOf(`proposal ${proposal} of ${info.master}, opened ${Date.parse(info.opened)}`);
  const nextStep = `\`mud proposal publish ${proposal}\`. After a decision by its author, it needs its approvals and tests again.`;
  const store: ConflictStore = {
    sideLabels: checkoutLabels(info.branch, info.author),
    command: `mud resolve --proposal ${proposal}`,
    nextStep,
    list: async (isShown = () => true) => shown.rememberSome({ conflicts, decisions }, isShown),
    async decide(taken) {
      const input = { master, proposal, decisions: shown.withFingerprints(taken) };
      const decided = shown.remember(await client.call('decideProposal', input));
      const effects = decided.proposal.standing?.effects;
      if (effects)
        store.nextStep = `${nextStep}\nAs decided: ${summaryVerdict(effects)} See \`mud proposal show ${proposal}\`.`;
      const records = await shownTo({ client, master });
      if (records.effects(proposal, decided.proposal.revision)) records.saveEffects(decided.proposal);
      return decided;
    },
  };
  return store;
}

function shownConflictsOf(name: string): ShownConflicts {
  return new ShownConflicts(configFile('conflicts', `${encodeURIComponent(name)}.json`));
}

export function fileConflicts(path: string): ConflictStore {
  if (!existsSync(path))
    throw new MudError(
      'input/missing-decisions-file',
      `${path} does not exist.`,
      'Run `mud merge3`, `revert`, `pick`, `import` or `branch merge` with this --decisions first.',
      { path },
    );
  const file = new DecisionsFile(path);
  return {
    sideLabels: file.sideLabels,
    command: file.resolveCommand,
    nextStep: 'Run the command that wrote the file again, with the same --decisions.',
    list: async () => ({ conflicts: file.open, decisions: file.decided }),
    async decide(decisions) {
      file.decide(decisions);
      return { conflicts: file.open };
    },
  };
}

/** The conflicts that `git merge -s mud` left. Each decision is applied to the working tree at once. */
export function gitConflicts(gitMerge: GitMerge): ConflictStore {
  const file = new DecisionsFile(gitMerge.decisionsFile);
  return {
    sideLabels: FOLDER_LABELS,
    command: 'mud resolve',
    nextStep:
      "The model's files are staged. If you edited any by hand, run `mud check`. Then go on as `git status` says, as with `git commit`.",
    async decide(taken) {
      const all = [...file.open, ...file.decided];
      const decisions = taken.map(({ id, choice }) => ({ ...conflictById(all, id), choice }));
      const { conflicts, decided, errors } = gitMerge.decide([...decisions, ...file.decided]);
      file.record(decided, conflicts);
      if (conflicts.length === 0 && errors.length > 0) this.nextStep = `${findingList(errors)}\n${MEND_BY_HAND}`;
      return { conflicts };
    },
    list: async () => ({ conflicts: file.open, decisions: file.decided }),
  };
}
