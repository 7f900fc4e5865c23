/** Finds the repository in a folder chosen in a browser, which provides all its files as one flat list. */
import {
  ITEM_HEAD_SIZE,
  isKnownType,
  MudError,
  mayBeItem,
  otherFormat,
  startsAsItem,
} from '../../merge-engine/basics.ts';
import type { BlobFile } from '../protocol/bundles/frames.ts';
import { BASE_FOLDER, checkedPath } from '../protocol/paths.ts';
import { belongsByContent, belongsByName, HEAD_SIZE, isTypeFolder } from './repository-files.ts';

/** Returns the files that `readRepository` would read in the folder. Each given path starts with the folder's name. */
export async function findRepositoryFiles(files: BlobFile[]): Promise<BlobFile[]> {
  const base = findBaseAmong(files.map(({ path }) => path));
  const found: BlobFile[] = [];
  for (const { path, content } of files) {
    const [folder = '', name, deeper] = path.slice(base.length).split('/');
    if (!path.toLowerCase().startsWith(base.toLowerCase()) || !isTypeFolder(folder) || !name || deeper) continue;
    const start = async () => new Uint8Array(await content.slice(0, HEAD_SIZE).arrayBuffer());
    if (belongsByName(folder, name) ?? belongsByContent(folder, name, await start()))
      found.push({ path: checkedPath(`${folder}/${name}`), content });
  }
  return found;
}

/** Whether the folder also holds a catalog of saved analyses. */
export async function holdsCatalog(files: BlobFile[]): Promise<boolean> {
  for (const { path, content } of files) {
    if (!/\/shared\//i.test(path) || !mayBeItem(path.split('/').at(-1) ?? '')) continue;
    if (startsAsItem(new Uint8Array(await content.slice(0, ITEM_HEAD_SIZE).arrayBuffer()))) return true;
  }
  return false;
}

function findBaseAmong(paths: string[]): string {
  const chosen = paths[0]?.split('/')[0] || 'The folder';
  const candidates = BASE_FOLDER.map((_, depth) => `${[chosen, ...BASE_FOLDER.slice(depth)].join('/')}/`);
  const below = candidates.find((base) => paths.some((path) => path.toLowerCase().startsWith(base.toLowerCase())));
  if (below) return below;
  if (paths.some((path) => isKnownType(path.split('/')[1] ?? ''))) return `${chosen}/`;
  const binary = paths.find((path) => /\.rpd$/i.test(path));
  if (binary) throw otherFormat('rpd', binary);
  throw new MudError(
    'input/no-repository',
    `${chosen} holds no MDS XML repository.`,
    'Choose the folder that holds oracle/bi/server/base.',
    { path: chosen },
  );
}
