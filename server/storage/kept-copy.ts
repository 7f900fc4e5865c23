/** The copy that an import merged, as its commit holds it. The next import from the same source starts from it. */
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeBundle, encodeBundle } from '../../client-sdk/index.ts';
import type { Rewritten } from '../../merge-engine/index.ts';
import { damagedMaster } from './git-history.ts';
import { KEPT_COPY_FILE } from './record.ts';
import type { Versions } from './versions.ts';

export async function encodeKeptCopy({ files, ids }: Rewritten): Promise<Buffer> {
  const bundle = await encodeBundle(
    { ids: [...ids] },
    [...files].map(([path, bytes]) => ({ path, bytes })),
  );
  return Buffer.isBuffer(bundle) ? bundle : buffer(bundle);
}

export async function readKeptCopy({ git, history }: Versions, version: number): Promise<Rewritten> {
  const damaged = () => damagedMaster(git, `the copy that version ${version} imported cannot be read`);
  const found = await git.reader.find(`${history.commitOf(version)}:${KEPT_COPY_FILE}`);
  if (!found) throw damaged();
  const bundle = await decodeBundle(Readable.from([found.bytes]), damaged);
  const files = new Map<string, Uint8Array | null>();
  // Each is copied, since a view would take its whole underlying buffer to a worker.
  for await (const { path, bytes } of bundle.files) files.set(path, bytes && new Uint8Array(bytes));
  return { files, ids: new Map((bundle.message as { ids: [string, string][] }).ids) };
}
