import { type BundledFile, type Files, isStopped } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import type { FileChanges } from '../../../merge-engine/index.ts';
import type { Master } from '../../storage/master.ts';
import type { Context, Handler } from '../context.ts';
import { mergeProposal } from '../reviewing/merge-preview.ts';
import { reviewOf } from '../reviewing/proposal.ts';

/** A version, and the files that are to differ from it. */
interface ExportContent {
  version: number;
  changes: FileChanges;
  proposal?: { number: number; revision: number };
}

/** The path and hash of each file of a version, unless that is too large to send. */
export async function hashesToExport(
  master: Master,
  version: number,
  { guard }: Context,
): Promise<[path: string, hash: string][]> {
  const all = await master.versions.files.at(version).allInSlices();
  const size = all.reduce((sum, file) => sum + file.size, 0);
  await guard.admit('maxTransferSize', `Version ${version} of ${master.name}`, size);
  return all.map(({ path, hash }) => [path, hash]);
}

/** The branch as it would be after a proposal or, if that is published, as it was. */
async function afterProposal(context: Context, master: Master, number: number): Promise<ExportContent> {
  const review = reviewOf(context, { master: master.name, proposal: number });
  const { revision, landed } = review.proposal;
  const proposal = { number, revision };
  if (landed !== null) return { version: landed, changes: new Map(), proposal };
  const merged = await mergeProposal(context, review.proposal, 'commit');
  if (!isStopped(merged.report))
    return { version: merged.head, changes: merged.changeset?.files ?? new Map(), proposal };
  const cause = merged.report.conflicts.length > 0 ? 'has conflicts with' : 'would bring errors into';
  throw new MudError(
    'input/proposal-not-mergeable',
    `Proposal ${number} ${cause} version ${merged.head}, so there is nothing to export yet.`,
    'See them in the proposal.',
    { proposal: number },
  );
}

async function inEnvironment(
  { state, jobs }: Context,
  master: Master,
  name: string,
  { version, changes }: ExportContent,
) {
  const { id, name: environment } = state.environments.get(master.name, name);
  const connections = state.environments.connectionsOf(id);
  const { files, warnings } = await jobs.run(
    'deployment',
    { version, changes, environment, connections },
    { git: master.versions.git },
  );
  if (changes.size === 0)
    state.environments.recordExport(id, master.versions.history.commitOf(version) ?? '', connections);
  return { environment, changes: new Map([...changes, ...files]), warnings };
}

async function* followedBy(files: Files, more: BundledFile[]) {
  yield* files;
  yield* more;
}

export const exportMaster: Handler<'exportMaster'> = async (input, context) => {
  const master = context.masters.get(input.master);
  if (input.proposal !== undefined && input.at !== undefined)
    throw new MudError(
      'input/invalid-request',
      'A proposal is exported on the newest version of its own branch.',
      'Name no version.',
    );
  const content: ExportContent =
    input.proposal === undefined
      ? { version: master.version(input.at).version, changes: new Map() }
      : await afterProposal(context, master, input.proposal);
  const { version, proposal } = content;
  const deployed =
    input.environment === undefined ? undefined : await inEnvironment(context, master, input.environment, content);
  const { environment, changes = content.changes, warnings } = deployed ?? {};
  const kept = (await hashesToExport(master, version, context)).filter(([path]) => !changes.has(path));
  const written = [...changes].flatMap(([path, bytes]) => (bytes ? { path, bytes } : []));
  const also = [proposal && `with proposal ${proposal.number}`, environment && `for ${environment}`];
  context.audit('export', [`version ${version} of ${master.name}`, ...also].filter(Boolean).join(', '));
  return {
    message: { master: master.name, version, files: kept.length + written.length, environment, proposal, warnings },
    files: followedBy(master.versions.git.readAll(kept), written),
  };
};
