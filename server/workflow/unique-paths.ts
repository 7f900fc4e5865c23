import type { BundledFile, Files } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';

/** Passes files on, and refuses two paths that differ only in letter case: on Windows they would be one file. */
export async function* withUniquePaths(files: Files): AsyncGenerator<BundledFile> {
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
}
