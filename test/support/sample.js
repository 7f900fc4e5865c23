import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Repository } from '../../merge-engine/index.ts';

export const SAMPLE_FOLDER = fileURLToPath(new URL('../../fixtures/sample', import.meta.url));

/** The bytes of every `<Type>/<file>.xml` in a base folder, by that path. */
export function filesIn(base) {
  const types = readdirSync(base, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const paths = types.flatMap((type) => readdirSync(join(base, type.name)).map((file) => `${type.name}/${file}`));
  return new Map(paths.sort().map((path) => [path, readFileSync(join(base, path))]));
}

/** The files in a folder that holds `oracle`. */
export function filesUnder(folder) {
  return filesIn(join(folder, 'oracle/bi/server/base'));
}

/** The repository in a folder that holds `oracle`. */
export function repositoryIn(folder) {
  return Repository.of(filesUnder(folder));
}

/** The coffee wholesaler of `fixtures/sample`. A repository never changes, so all tests can share it. */
export const sample = repositoryIn(SAMPLE_FOLDER);
