/** Finds a repository's files in a folder, and ignores everything else. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve, sep } from 'node:path';
import { isKnownType, MudError, type OtherFormat, otherFormat } from '../../merge-engine/basics.ts';
import { BASE_FOLDER, checkedPath } from '../protocol/paths.ts';
import { belongsByContent, belongsByName, isTypeFolder } from './repository-files.ts';

export function baseIn(folder: string): string {
  return join(folder, ...BASE_FOLDER);
}

export function isCheckout(folder: string): boolean {
  return existsSync(join(folder, '.mud', 'state.json'));
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Whether a path is that of a binary repository, which need not exist. */
export function isRpd(path: string): boolean {
  return /\.rpd$/i.test(path) && !isFolder(path);
}

/** Returns the location on disk of a repository path that is known to be valid. */
export function fileIn(base: string, path: string): string {
  return base + sep + path.replace('/', sep);
}

/** Returns the `base` folder, given the folder above `oracle`, `base` itself, or any in between. */
export function findBase(source: string): string {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (isRpd(source)) throw otherFormat('rpd', source);
  if (!stats)
    throw new MudError('input/missing-path', `${source} does not exist.`, 'Check the path.', { path: source });
  const below = BASE_FOLDER.map((_, depth) => join(source, ...BASE_FOLDER.slice(depth))).find((candidate) =>
    existsSync(candidate),
  );
  if (below) return below;
  if (basename(resolve(source)).toLowerCase() === 'base' || readdirSync(source).some(isKnownType)) return source;
  const format = otherFormatIn(source);
  if (format) throw otherFormat(format, source);
  throw new MudError(
    'input/no-repository',
    `${source} holds no MDS XML repository.`,
    'Name the folder that holds oracle/bi/server/base.',
    { path: source },
  );
}

const SMML_LAYERS = ['physical', 'logical', 'presentation'];

function otherFormatIn(folder: string): OtherFormat | undefined {
  if (isFolder(join(folder, 'content', 'datamodel'))) return 'bar';
  const layers = SMML_LAYERS.map((layer) => join(folder, layer)).filter(isFolder);
  return layers.some((layer) => readdirSync(layer).some((name) => name.endsWith('.json'))) ? 'smml' : undefined;
}

/** Returns the repository's file paths, sorted, or none if `base` is missing. A `known` path is accepted unread. */
export function listFiles(base: string, known?: (path: string) => boolean): string[] {
  const pathsIn = (folder: string) => {
    if (!statSync(base + sep + folder, { throwIfNoEntry: false })?.isDirectory()) return [];
    const belongs = (name: string) =>
      known?.(`${folder}/${name}`) || isRepositoryFile(folder, name, () => readIfFile(join(base, folder, name)));
    const names = readdirSync(base + sep + folder).sort();
    return names.filter(belongs).map((name) => `${folder}/${name}`);
  };
  return existsSync(base) ? readdirSync(base).filter(isTypeFolder).sort().flatMap(pathsIn) : [];
}

/** Like `listFiles`, but throws on a path that is not valid on every system. Use it before sending or merging. */
export function listPortableFiles(base: string): string[] {
  return listFiles(base).map(checkedPath);
}

export function isRepositoryFile(folder: string, name: string, read: () => Buffer | undefined): boolean {
  return belongsByName(folder, name) ?? belongsByContent(folder, name, read());
}

function readIfFile(path: string): Buffer | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined;
}
