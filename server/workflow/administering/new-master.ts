/** A new master: its first version, and any history that comes with it. */
import { setImmediate } from 'node:timers/promises';
import { type BundledFile, type Files, type Input, MAIN } from '../../../client-sdk/index.ts';
import { groupBy, MudError, unique } from '../../../merge-engine/basics.ts';
import { duplicateId } from '../../../merge-engine/index.ts';
import { type ParsedBatch, parseInBatches } from '../../jobs/indexer.ts';
import { refOf } from '../../storage/git/refs.ts';
import type { VersionFiles } from '../../storage/index/files.ts';
import type { Versions } from '../../storage/versions.ts';
import type { Context, Handler } from '../context.ts';
import { withUniquePaths } from '../unique-paths.ts';
import { RefNames } from './ref-names.ts';

type PastVersion = NonNullable<Input<'addMaster'>['history']>[number];

export const addMaster: Handler<'addMaster'> = async ({ name, history, refs = [] }, context) => {
  const { masters, jobs, user, audit } = context;
  const own = { author: user.name, time: new Date().toISOString(), message: `Import ${name}` };
  const [first = own, ...later] = (history ?? []).map((each) => ({ ...each, time: new Date(each.time).toISOString() }));
  const names = new RefNames(refs);
  const renamed = names.renamed.length > 0 ? [...names.renamed] : undefined;
  const master = await masters.add(name, async (versions) => {
    const files = new FilesByVersion(context.files);
    await addFirstVersion(context, versions, first, files.of(1));
    for (const [index, past] of later.entries()) {
      const branch = past.branch === undefined ? MAIN : names.of('branch', past.branch);
      await addLaterVersion(context, versions, { ...past, branch }, files.of(index + 2));
    }
    files.assertAllTaken();
    const wanted = new Map(refs.map(({ kind, name, version }) => [refOf(kind, names.of(kind, name)), version]));
    for (const { name } of versions.listRefs('branch'))
      if (name !== MAIN && !wanted.has(refOf('branch', name))) await versions.removeRef(refOf('branch', name));
    for (const [ref, version] of wanted) await versions.addRef(ref, version, () => requireVersion(versions, version));
    // A thread that has read the new index must let go of it before it is moved.
    if (later.length > 0) await jobs.heavy.stopIdle();
  });
  audit('add master', name);
  return { ...master.info, files: master.versions.files.at(master.branch().head).count(), renamed };
};

async function addFirstVersion(
  { jobs }: Context,
  versions: Versions,
  { author, time, message }: PastVersion,
  files: Files,
) {
  const declared: Int32Array[] = [];
  const batches = collectIds(declared, parseInBatches(jobs, withUniquePaths(files)));
  const version = await versions.commit(
    { branch: MAIN, parent: 0 },
    { author, time, message, kind: 'import' },
    batches,
  );
  if (declared.length === 0)
    throw new MudError(
      'input/empty-repository',
      'The repository has no files.',
      'Name the folder that holds oracle/bi/server/base.',
    );
  await refuseDuplicateIds(declared, versions.files.at(version));
}

/** Adds a version whose files are those that differ from its first parent's. */
async function addLaterVersion(
  { jobs }: Context,
  versions: Versions,
  { branch, parents = [], ...past }: PastVersion & { branch: string },
  files: Files,
) {
  const [parent = versions.history.newest, merged] = parents;
  for (const each of parents) requireVersion(versions, each);
  const ref = refOf('branch', branch);
  if ((versions.refs.get(ref) ?? parent) !== parent)
    throw new MudError(
      'input/invalid-request',
      `Version ${versions.history.newest + 1} is of the branch ${branch}, whose newest version is not its first parent.`,
      'Give it a branch of its own.',
    );
  if (!versions.refs.has(ref)) await versions.addRef(ref, parent, () => {});
  const changed = new Map<string, Uint8Array | null>();
  for await (const { path, bytes } of files) changed.set(path, bytes);
  const changeset = await jobs.run(
    'changesetFor',
    { version: parent, files: changed },
    { git: versions.git, isHeavy: true },
  );
  const merges = merged && versions.history.summaryOf(merged)?.branch;
  await versions.commit(
    { branch, parent },
    {
      ...past,
      kind: merged ? 'merge' : 'publish',
      merged,
      merges: merges || undefined,
      changes: changeset?.changes ?? [],
    },
    changeset ? [changeset] : [],
  );
  if (versions.git.needsRepack) await versions.repack();
}

function requireVersion({ history }: Versions, version: number): void {
  if (version > history.newest)
    throw new MudError(
      'input/invalid-request',
      `The history names a version ${version} that it does not have yet.`,
      'List parents first.',
    );
}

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
