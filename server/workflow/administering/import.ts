import { setImmediate } from 'node:timers/promises';
import { type BundledFile, type Files, MAIN } from '../../../client-sdk/index.ts';
import { groupBy, MudError, unique } from '../../../merge-engine/basics.ts';
import { duplicateId } from '../../../merge-engine/index.ts';
import { type ParsedBatch, parseInBatches } from '../../jobs/indexer.ts';
import type { VersionFiles } from '../../storage/index/files.ts';
import type { Handler } from '../context.ts';

export const addMaster: Handler<'addMaster'> = async ({ name, history }, context) => {
  const { masters, jobs, user, audit } = context;
  const own = { author: user.name, time: new Date().toISOString(), message: `Import ${name}` };
  const [first = own, ...later] = (history ?? []).map((each) => ({ ...each, time: new Date(each.time).toISOString() }));
  const master = await masters.add(name, async (versions) => {
    const files = new FilesByVersion(context.files);
    const declared: Int32Array[] = [];
    const batches = collectIds(declared, parseInBatches(jobs, withUniquePaths(files.of(1))));
    let head = await versions.commit({ branch: MAIN, parent: 0 }, { ...first, kind: 'import' }, batches);
    await refuseDuplicateIds(declared, versions.files.at(head));
    for (const commit of later) {
      const changed = new Map<string, Uint8Array | null>();
      for await (const { path, bytes } of files.of(head + 1)) changed.set(path, bytes);
      const changeset = await jobs.run(
        'changesetFor',
        { version: head, files: changed },
        { git: versions.git, isHeavy: true },
      );
      head = await versions.commit(
        { branch: MAIN, parent: head },
        { ...commit, kind: 'publish', changes: changeset?.changes ?? [] },
        changeset ? [changeset] : [],
      );
      if (versions.git.needsRepack) await versions.repack();
    }
    files.assertAllTaken();
    // A thread that has read the new index must let go of it before it is moved.
    if (later.length > 0) await jobs.heavy.stopIdle();
  });
  audit('add master', name);
  return { ...master.info, files: master.versions.files.at(master.branch().head).count() };
};

/** One stream of files, in the order of their versions, taken a version at a time. */
class FilesByVersion {
  readonly #files: Iterator<BundledFile> | AsyncIterator<BundledFile>;
  #next: IteratorResult<BundledFile> | undefined;

  constructor(files: Files) {
    this.#files = Symbol.asyncIterator in files ? files[Symbol.asyncIterator]() : files[Symbol.iterator]();
  }

  async *of(version: number): AsyncGenerator<BundledFile> {
    this.#next ??= await this.#files.next();
    for (; !this.#next.done && Number(this.#next.value.part ?? 1) === version; this.#next = await this.#files.next())
      yield this.#next.value;
  }

  assertAllTaken(): void {
    if (this.#next?.done) return;
    throw new MudError(
      'input/invalid-request',
      `${this.#next?.value.path} is of no version, or out of order.`,
      "Send each version's files together, oldest first.",
    );
  }
}

/** Passes files on, and refuses two paths that differ only in letter case: on Windows they would be one file. */
async function* withUniquePaths(files: Files): AsyncGenerator<BundledFile> {
  const seen = new Set<string>();
  for await (const file of files) {
    if (!file.bytes) continue;
    if (seen.has(file.path.toLowerCase()))
      throw new MudError(
        'input/duplicate-path',
        `${file.path} is there twice, apart from letter case.`,
        'Rename or delete one.',
        { path: file.path },
      );
    seen.add(file.path.toLowerCase());
    yield file;
  }
  if (seen.size === 0)
    throw new MudError(
      'input/empty-repository',
      'The repository has no files.',
      'Name the folder that holds oracle/bi/server/base.',
    );
}

async function* collectIds(declared: Int32Array[], batches: AsyncIterable<ParsedBatch>): AsyncGenerator<ParsedBatch> {
  for await (const batch of batches) {
    declared.push(batch.declared);
    yield batch;
  }
}

/**
 * Refuses two objects with one id, which no later merge could tell apart. The ids of a large master would fill the
 * memory, so only those are compared whose id hashes repeat.
 */
async function refuseDuplicateIds(declared: Int32Array[], files: VersionFiles): Promise<void> {
  const idHashes = new Int32Array(declared.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const some of declared) {
    idHashes.set(some, filled);
    filled += some.length;
  }
  for (const idHash of unique(idHashes.sort().filter((each, index) => each === idHashes[index - 1]))) {
    await setImmediate();
    for (const [id, [first, second]] of groupBy(files.declaring(idHash), ({ outline }) => outline.id))
      if (first && second) throw duplicateId(`"${second.outline.name}"`, id, [first.path, second.path]);
  }
}
