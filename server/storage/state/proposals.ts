import { randomUUID } from 'node:crypto';
import type { ProposalAction, ProposalEntry, ProposalInfo } from '../../../client-sdk/index.ts';
import type { NoOpEdit } from '../../../merge-engine/index.ts';
import { Tables, type Value } from '../database.ts';
import type { AttributedDecision } from './pending-merges.ts';

export interface Proposal
  extends Pick<ProposalInfo, 'master' | 'number' | 'branch' | 'author' | 'status' | 'revision'> {
  /** A UUID. Unlike the number, it is never reused after the database is restored from a backup. */
  id: string;
  checkout: string;
  /** Whether the checkout's edits are made on top of the proposal. A discard or a direct publish ends that. */
  isHeld: boolean;
  /** The first version of the branch that has the proposal, once it is published. */
  landed: number | null;
  decisions: AttributedDecision[];
  /** The edits that some merge of this content has left out, so that a reviewer may not have been shown them. */
  noOpEdits: NoOpEdit[];
}

type Row = Omit<Proposal, 'isHeld' | 'decisions' | 'noOpEdits'> & {
  is_held: number;
  decisions: string;
  dormant: string;
};

/** Proposals, and all that is done to each, in order. Approvals and verdicts are entries of one revision. */
export class Proposals extends Tables {
  /** Adds a proposal, with no revision yet. Its number is above `inGit` too, which a restored database may lack. */
  add(given: Pick<Proposal, 'master' | 'branch' | 'author' | 'checkout'>, inGit: number): Proposal {
    const id = randomUUID();
    this.database.run(
      `INSERT INTO proposals
       SELECT :id, :master, max(coalesce(max(number), 0), :inGit) + 1, :branch, :author, :checkout,
         'open', 0, TRUE, NULL, '[]', '[]'
       FROM proposals WHERE master = :master`,
      { ...given, id, inGit },
    );
    return this.withId(id) as Proposal;
  }

  save({ id, status, revision, isHeld, landed, decisions, noOpEdits }: Proposal): void {
    this.database.run(
      `UPDATE proposals SET status = :status, revision = :revision, is_held = :isHeld, landed = :landed,
       decisions = :decisions, dormant = :noOpEdits WHERE id = :id`,
      {
        id,
        status,
        revision,
        isHeld: Number(isHeld),
        landed,
        decisions: JSON.stringify(decisions),
        noOpEdits: JSON.stringify(noOpEdits),
      },
    );
  }

  withId(id: string): Proposal | undefined {
    return this.#where('id = ?', id)[0];
  }

  find(master: string, number: number): Proposal | undefined {
    return this.#where('master = ? AND number = ?', master, number)[0];
  }

  /** A master's proposals with one of these statuses, newest first. */
  list(master: string, statuses: Proposal['status'][]): Proposal[] {
    return this.#where('master = ? AND status IN (SELECT value FROM json_each(?))', master, JSON.stringify(statuses));
  }

  /** A checkout's proposals, newest first. */
  fromCheckout(checkout: string): Proposal[] {
    return this.#where('checkout = ?', checkout);
  }

  /** Records that a checkout's edits are no longer made on top of its proposals. */
  detachFromCheckout(checkout: string): void {
    this.database.run('UPDATE proposals SET is_held = FALSE WHERE checkout = ? AND is_held', checkout);
  }

  /** What users have done to a proposal, oldest first. */
  entriesOf({ id }: Proposal): ProposalEntry[] {
    return this.database
      .all<Omit<ProposalEntry, keyof ProposalAction> & { act: string }>(
        'SELECT id, time, user, revision, act FROM proposal_entries WHERE proposal = ? ORDER BY id',
        id,
      )
      .map(({ act, ...entry }) => ({ ...entry, ...JSON.parse(act) }));
  }

  nextEntryId({ id }: Proposal): number {
    return (this.database.column<number>('SELECT count(*) FROM proposal_entries WHERE proposal = ?', id)[0] ?? 0) + 1;
  }

  /** Saves the proposal as an act leaves it, with an entry for that act. */
  saveWithEntry(proposal: Proposal, user: string, act: ProposalAction): ProposalEntry {
    return this.database.transaction(() => {
      const entry = {
        id: this.nextEntryId(proposal),
        time: new Date().toISOString(),
        user,
        revision: proposal.revision,
      };
      this.save(proposal);
      this.database.run('INSERT INTO proposal_entries VALUES (:proposal, :id, :time, :user, :revision, :act)', {
        ...entry,
        proposal: proposal.id,
        act: JSON.stringify(act),
      });
      return { ...entry, ...act };
    });
  }

  #where(condition: string, ...values: Value[]): Proposal[] {
    return this.database
      .all<Row>(`SELECT * FROM proposals WHERE ${condition} ORDER BY number DESC`, ...values)
      .map(({ is_held, decisions, dormant, ...row }) => ({
        ...row,
        isHeld: is_held === 1,
        decisions: JSON.parse(decisions),
        noOpEdits: JSON.parse(dormant),
      }));
  }
}
