import {
  type Change,
  checkEdits,
  compare,
  deltasBetween,
  type EditedFiles,
  type FileChanges,
  type Finding,
  type Patch,
  type PatchPlan,
  patchBetween,
  planPatch,
  planUndo,
  Repository,
  RepositoryFile,
  snapshotOf,
  undoneUpdates,
  type Withheld,
  withhold,
} from '../../merge-engine/index.ts';
import type { Store } from './store.ts';

/** A checkout's original and edited repositories, with the operations that need no server. */
export class LocalWork {
  readonly original: Repository;
  readonly current: Repository;
  readonly #paths: string[];
  readonly #isSubset: boolean;

  constructor({ state, pack }: Store, edits: EditedFiles) {
    const files = Object.entries(state.files).flatMap(([path, { original }]) =>
      original ? new RepositoryFile(path, { read: () => pack.read(original) }) : [],
    );
    this.original = new Repository(snapshotOf(files));
    this.current = this.original.with(new Map([...edits].map(([path, { after }]) => [path, after])));
    this.#paths = [...edits.keys()];
    this.#isSubset = state.projects !== null;
  }

  changes(): Change[] {
    return compare(this.original, this.current, this.#paths);
  }

  withheld(): Withheld[] {
    const { original, current } = this;
    return withhold(original, current, this.#paths, { whole: original, head: original }).withheld;
  }

  undoneUpdates(updates: Iterable<EditedFiles>): EditedFiles[] {
    return undoneUpdates(updates, deltasBetween(this.original, this.current, this.#paths));
  }

  /** The problems that the edits bring into the subset. */
  findings(): Finding[] {
    const ids = [this.original, this.current].flatMap((side) =>
      this.#paths.flatMap((path) => side.file(path)?.outlines ?? []),
    );
    return checkEdits(this.original, this.current, new Set(ids.map(({ id }) => id)));
  }

  patch(withPasswords: boolean | undefined): Patch {
    return patchBetween(this.original, this.current, { withPasswords, paths: this.#paths, isSubset: this.#isSubset });
  }

  apply(patch: Uint8Array, name: string): PatchPlan {
    return planPatch(this.current, patch, name);
  }

  undo(name: string): { files: FileChanges; changes: Change[] } {
    return planUndo(this.original, this.current, name);
  }
}
