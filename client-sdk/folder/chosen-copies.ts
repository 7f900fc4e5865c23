/** Finds a list of old copies, and the copies, in a folder chosen in a browser. */
import { MudError, otherFormat } from '../../merge-engine/basics.ts';
import type { BlobFile, BlobPart } from '../protocol/bundles/frames.ts';
import { copiesInList, copyWithOtherIds } from '../text/copy-list.ts';
import type { DateOrder } from '../text/typed-dates.ts';
import { findRepositoryFiles } from './chosen-folder.ts';

/** The versions of the copies that the folder's one CSV file lists, and the files in which each differs from the last. */
export async function chosenCopies(chosen: BlobFile[], order?: DateOrder) {
  const [list, second] = chosen.filter(({ path }) => /^[^/]+\/[^/]+\.csv$/i.test(path));
  if (!list || second)
    throw new MudError(
      'input/no-copy-list',
      `The folder has ${second ? 'several CSV files' : 'no CSV file'}.`,
      'Choose the folder that holds the copies, with one list of them.',
    );
  const copies = copiesInList(await bytesOf(list.content), list.path, order);
  const files: BlobPart[] = [];
  let last = new Map<string, Blob>();
  for (const [index, copy] of copies.entries()) {
    const current = new Map((await filesBelow(chosen, copy.path)).map(({ path, content }) => [path, content]));
    const [part, gone] = [String(index + 1), [...last.keys()].filter((path) => !current.has(path))];
    const earlier = copies[index - 1];
    if (earlier && gone.length * 2 > last.size) throw copyWithOtherIds(earlier);
    for (const path of gone) files.push({ path, part, content: null });
    for (const [path, content] of current)
      if (!(await isSame(content, last.get(path)))) files.push({ path, part, content });
    last = current;
  }
  return { history: copies.map(({ author, time, message }) => ({ author, time, message })), files };
}

/** The repository in a folder below the chosen one. */
function filesBelow(chosen: BlobFile[], folder: string): Promise<BlobFile[]> {
  if (/\.rpd$/i.test(folder)) throw otherFormat('rpd', folder);
  const parts = folder.split('/').filter((part) => part !== '' && part !== '.');
  const below = chosen.flatMap(({ path, content }) => {
    const own = path.split('/').slice(1);
    const isBelow = parts.every((part, depth) => own[depth]?.toLowerCase() === part.toLowerCase());
    return isBelow ? { path: own.slice(parts.length - 1).join('/'), content } : [];
  });
  if (below.length > 0) return findRepositoryFiles(below);
  throw new MudError('input/missing-path', `${folder} is not in the chosen folder.`, 'Check the path.', {
    path: folder,
  });
}

async function bytesOf(content: Blob): Promise<Uint8Array> {
  return new Uint8Array(await content.arrayBuffer());
}

async function isSame(one: Blob, other: Blob | undefined): Promise<boolean> {
  if (one.size !== other?.size) return false;
  const [these, those] = await Promise.all([bytesOf(one), bytesOf(other)]);
  return these.every((byte, place) => byte === those[place]);
}
