import type { Decided, SentWork } from '../../../client-sdk/index.ts';
import type { Change, Scope } from '../../../merge-engine/index.ts';
import { Tables } from '../database.ts';
import type { PublishRequest } from './pending-merges.ts';
import { rowsOf, workFrom } from './work-rows.ts';

/** What a merge needs of a proposal's checkout, besides the files. It lets a proposal outlive that checkout. */
export interface ProposalContent {
  message: string;
  request: PublishRequest;
  /** The last version that the checkout had been handed, and its commit: a restored master gives numbers out again. */
  handedOut: number;
  commit: string;
  /** The checkout's scope and its projects' names. Both are undefined for a checkout of everything. */
  scope: Scope | undefined;
  projects: string[] | undefined;
  /** The checkout's `refreshDecisions`, under the name by which they are stored. */
  carried: Decided[];
}

/** Names a revision of a proposal. */
export interface RevisionKey {
  id: string;
  revision: number;
}

/** SQL: selects a revision's content. A revision that only adds the author's decisions has that of the one before. */
const CONTENT_OF = `proposal = :id
  AND revision = (SELECT max(revision) FROM proposal_contents WHERE proposal = :id AND revision <= :revision)`;

/** What each revision of a proposal holds. Nothing here is ever changed or deleted. */
export class ProposalContents extends Tables {
  add({ id, revision }: RevisionKey, content: ProposalContent, changes: Change[], sent: SentWork): void {
    const texts = [content, changes].map((value) => JSON.stringify(value));
    this.database.run('INSERT INTO proposal_contents VALUES (?, ?, ?, ?)', id, revision, ...texts);
    for (const { path, before, after } of rowsOf(sent))
      this.database.run('INSERT INTO proposal_files VALUES (?, ?, ?, ?, ?)', id, revision, path, before, after);
  }

  of(key: RevisionKey): ProposalContent {
    return this.#read('content', key);
  }

  /** What a revision would have changed in its branch when it was proposed. */
  changesOf(key: RevisionKey): Change[] {
    return this.#read('changes', key);
  }

  workOf({ id, revision }: RevisionKey): SentWork {
    const sql = `SELECT path, before, after FROM proposal_files WHERE ${CONTENT_OF}`;
    return workFrom(this.database.all(sql, { id, revision }));
  }

  #read<T>(column: 'content' | 'changes', { id, revision }: RevisionKey): T {
    const sql = `SELECT ${column} FROM proposal_contents WHERE ${CONTENT_OF}`;
    return JSON.parse(this.database.column<string>(sql, { id, revision })[0] ?? '');
  }
}
