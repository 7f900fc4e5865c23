import { existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';
import * as engine from '../../merge-engine/index.ts';
import { remove, rename } from '../folder/disk.ts';
import { isFolder } from '../folder/layout.ts';
import { type Progress, refuseExisting } from '../folder/output.ts';
import { topFoldersOf } from './find-root.ts';
import { openCatalog } from './folder.ts';

export interface FixOptions {
  /** The model that the items were saved with, and the one that they are to work with. */
  from: engine.Repository;
  to: engine.Repository;
  /** A new or empty folder, outside the catalog. */
  output: string;
  /** Whether names that still work through an alias are rewritten too, so that the aliases can go. */
  withoutAliases?: boolean | undefined;
  onProgress?: Progress | undefined;
}

export interface CatalogFix {
  output: string;
  itemCount: number;
  /** The items that were written below `output`. */
  written: (engine.ItemRef & Pick<engine.ItemFix, 'rewritten'>)[];
  /** The items with names that a person must mend. Such an item may also have been written. */
  manual: (engine.ItemRef & Pick<engine.ItemFix, 'left'>)[];
  damaged: engine.DamagedItem[];
}

/** Writes the items that renames, moves and swaps concern into a new folder. They appear there at the end. */
export function fixCatalog(folder: string, { from, to, output, onProgress, ...options }: FixOptions): CatalogFix {
  const source = openCatalog(folder);
  const target = outputFolder(output, source.root);
  const { items, damaged } = engine.readCatalog(source, onProgress);
  const fixer = new engine.CatalogFixer(from, to, options);
  const result: CatalogFix = { output, itemCount: items.length, written: [], manual: [], damaged };
  const partial = `${target}.${process.pid}.partial`;
  try {
    mkdirSync(partial, { recursive: true });
    for (const { file, path, kind } of items.filter(({ names }) => names.some(fixer.concerns))) {
      const { bytes, rewritten, left } = fixer.fix(source.read(file), file);
      if (left.length > 0) result.manual.push({ file, path, kind, left });
      if (!bytes) continue;
      mkdirSync(dirname(join(partial, file)), { recursive: true });
      writeFileSync(join(partial, file), bytes);
      result.written.push({ file, path, kind, rewritten });
    }
    if (!existsSync(target)) rename(partial, target);
    else for (const top of readdirSync(partial)) rename(join(partial, top), join(target, top));
    return result;
  } finally {
    remove(partial);
  }
}

/** The real path of the output, which must be new or empty, and outside the catalog. */
function outputFolder(output: string, root: string): string {
  if (!isFolder(output) || readdirSync(output).length > 0) refuseExisting(output, 'folder');
  const target = realPathOf(resolve(output));
  const isInside = (top: string) => {
    const path = relative(realpathSync(join(root, top)), target);
    return path.split(sep)[0] !== '..' && !isAbsolute(path);
  };
  if (topFoldersOf(root).some(isInside))
    throw new MudError(
      'input/output-in-catalog',
      `${output} is inside the catalog, which mud never changes.`,
      'Name a new folder outside it.',
      { path: output },
    );
  return target;
}

/** The real path of a folder that need not exist yet. */
function realPathOf(path: string): string {
  return existsSync(path) || dirname(path) === path
    ? realpathSync(path)
    : join(realPathOf(dirname(path)), basename(path));
}
