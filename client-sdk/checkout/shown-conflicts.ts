import { readFileSync } from 'node:fs';
import type { EditedFiles } from '../../merge-engine/index.ts';
import { remove, replaceOwnFile } from '../folder/disk.ts';
import type { ServerConflict } from '../protocol/schemas/resources.ts';

export type ShownConflict = Pick<ServerConflict, 'id' | 'fingerprint' | 'object' | 'summary'>;

type Shown = Record<'conflicts' | 'decisions', ShownConflict[]>;

/** A file that caches a pending merge's conflicts as the user last saw them. It may be lost: the server has them. */
export class ShownConflicts {
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  get open(): ShownConflict[] {
    return this.#read().conflicts;
  }

  /** Saves the conflicts and decisions that are about to be shown, and returns them unchanged. */
  remember<T extends Shown>(pending: T, editsHash?: string): T {
    const brief = (all: ShownConflict[]) =>
      all.map(({ id, fingerprint, object, summary }) => ({ id, fingerprint, object, summary }));
    const shown = { conflicts: brief(pending.conflicts), decisions: brief(pending.decisions) };
    try {
      if (shown.conflicts.length + shown.decisions.length === 0) remove(this.#path);
      else replaceOwnFile(this.#path, JSON.stringify({ ...shown, editsHash: editsHash ?? this.#read().editsHash }));
    } catch {
      // The request has succeeded, so failing to cache its result must not be reported as a failure.
    }
    return pending;
  }

  /** The same where only some are shown. The others stay as they were last seen. */
  rememberSome<T extends Record<keyof Shown, ServerConflict[]>>(
    pending: T,
    isShown: (each: ServerConflict) => boolean,
  ): T {
    const { conflicts, decisions } = this.#read();
    const seen = new Map([...decisions, ...conflicts].map((each) => [each.id, each]));
    const asSeen = (each: ServerConflict) => (isShown(each) ? each : (seen.get(each.id) ?? each));
    this.remember({ conflicts: pending.conflicts.map(asSeen), decisions: pending.decisions.map(asSeen) });
    return pending;
  }

  /** Saves the conflicts and decisions that a merge of these edits has met. */
  async rememberFor(edits: EditedFiles, pending: Shown): Promise<void> {
    const isPending = pending.conflicts.length + pending.decisions.length > 0;
    isPending ? this.remember(pending, await hashOf(edits)) : this.forget();
  }

  /** Whether the saved conflicts were found with other edits than these. */
  async areOutdatedBy(edits: EditedFiles): Promise<boolean> {
    const { editsHash } = this.#read();
    return editsHash !== undefined && editsHash !== (await hashOf(edits));
  }

  forget(): void {
    this.remember({ conflicts: [], decisions: [] });
  }

  /** Adds the shown fingerprint to each decision, so that the server refuses it if the conflict has changed. */
  withFingerprints<T extends { id: string; fingerprint?: string | undefined }>(decisions: T[]): T[] {
    const shown = this.#read();
    const all = [...shown.conflicts, ...shown.decisions];
    return decisions.map((decision) => ({
      ...decision,
      fingerprint: decision.fingerprint ?? all.find(({ id }) => id.startsWith(decision.id.toLowerCase()))?.fingerprint,
    }));
  }

  #read(): Shown & { editsHash?: string | undefined } {
    try {
      const { conflicts, decisions, editsHash } = JSON.parse(readFileSync(this.#path, 'utf8'));
      return { conflicts: [...conflicts], decisions: [...decisions], editsHash };
    } catch {
      return { conflicts: [], decisions: [] };
    }
  }
}

/** Loads `node:crypto`, which a status without conflicts does without. */
async function hashOf(edits: EditedFiles): Promise<string> {
  return (await import('../protocol/edits-hash.ts')).hashOfEdits(edits);
}
