import type { BundledFile, Files } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { duplicateId, type Outline } from '../../merge-engine/index.ts';
import { type ParsedBatch, parseInBatches } from '../jobs/indexer.ts';
import { newRecord } from '../storage/record.ts';
import type { Operation } from './context.ts';

export const addMaster: Operation<'addMaster'> = async ({ name }, context) => {
  const { masters, jobs, user, audit } = context;
  const paths = new Set<string>();
  const master = await masters.add(name, (versions) => {
    const record = newRecord({ version: 1, kind: 'import', author: user.name, message: `Import ${name}` });
    return versions.commit(record, withUniqueIds(parseInBatches(jobs, withUniquePaths(context.files, paths))));
  });
  audit('add master', name);
  return { ...master.info, files: paths.size };
};

/** Two paths that differ only in letter case would be one file in a checkout on Windows. */
async function* withUniquePaths(files: Files, seen: Set<string>): AsyncGenerator<BundledFile> {
  for await (const file of files) {
    if (!file.bytes) continue;
    if (seen.has(file.path.toLowerCase()))
      throw new MudError('input', `${file.path} is there twice, apart from letter case.`, 'Rename or delete one.');
    seen.add(file.path.toLowerCase());
    yield file;
  }
  if (seen.size === 0)
    throw new MudError('input', 'The repository has no files.', 'Name the folder that holds oracle/bi/server/base.');
}

/** Objects are matched by id, so no later merge could tell two with one id apart. */
async function* withUniqueIds(batches: AsyncIterable<ParsedBatch>): AsyncGenerator<ParsedBatch> {
  const homes = new Map<string, string>();
  for await (const batch of batches) {
    for (const [path, ids] of batch.ids) {
      for (const [place, id] of ids.entries()) {
        const home = homes.get(id);
        homes.set(id, path);
        if (home === undefined) continue;
        const outlines: Outline[] = JSON.parse(batch.entries.get(path)?.outlines ?? '[]');
        throw duplicateId(`"${outlines[place]?.name}"`, id, [home, path]);
      }
    }
    yield batch;
  }
}
