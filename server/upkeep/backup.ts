import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { readIfPresent, remove, replaceFile } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { Database, damageIn } from '../storage/database.ts';
import { SharedDirectory } from '../storage/directory.ts';
import { diskFull, isDiskFull } from '../storage/failures.ts';
import { requireGit } from '../storage/git/commands.ts';
import { complaintFrom, copyRepository } from '../storage/git/copy.ts';
import { historyDamageIn } from '../storage/git-history.ts';
import { indexFileIn } from '../storage/index/index-file.ts';
import { allMastersIn, missingMastersIn, removedMasterOf } from '../storage/removed-masters.ts';
import { FORMAT } from '../storage/state/schema.ts';
import {
  masterProblem,
  missingMasterProblem,
  type Problem,
  REPAIR,
  RESTORE,
  readState,
  requireReadable,
  settingsDamageIn,
} from './problems.ts';
import { readWithoutWriting } from './read-without-writing.ts';

export interface Backup {
  masters: { name: string; versions: number }[];
  /** What is damaged, and so is missing from the copy. */
  problems: Problem[];
  /** What is damaged, and of which the copy loses nothing. */
  warnings: Problem[];
}

/**
 * Copies all that is sound in a shared directory that may be in use. The order is indexes, state, git: each is then no
 * newer than the next, which is just what a crash leaves, and the first start of the copy catches up in the same way.
 */
export async function backUp(source: SharedDirectory, target: string): Promise<Backup> {
  refuseInside(source, target);
  await requireGit();
  const backup: Backup = { masters: [], problems: [], warnings: [] };
  if (source.format === 0) backup.warnings.push({ message: 'mud.json is missing or damaged.', hint: RESTORE });
  const fill = async (copy: SharedDirectory) => {
    const names = allMastersIn(source);
    for (const name of names) {
      const damage = await copyIndex(source.repositoryOf(name), copy.repositoryOf(name));
      if (damage && !removedMasterOf(name))
        backup.warnings.push({
          message: `${name}: its index is damaged: ${damage}. The copy builds its own.`,
          hint: REPAIR,
        });
    }
    const { damage, missing } = await copyState(source, copy.stateFile);
    if (damage) backup.problems.push({ message: `${damage} It is not in the copy.`, hint: RESTORE });
    else backup.problems.push(...missing.map(missingMasterProblem));
    for (const name of names) {
      const { versions, problems } = await copyMaster(name, source.repositoryOf(name), copy.repositoryOf(name));
      if (versions > 0) backup.masters.push({ name, versions });
      backup.problems.push(...problems);
    }
    const wrong = settingsDamageIn(source);
    if (wrong) backup.problems.push({ message: `${wrong} It was copied as it is.`, hint: `Mend it. Or: ${RESTORE}` });
    replaceFile(copy.settingsFile, readIfPresent(source.settingsFile) ?? '{}\n');
  };
  // The copy keeps the source's format, so the release that made the source can serve it.
  await SharedDirectory.create(target, fill, source.format || FORMAT).catch((error: unknown) => {
    throw isDiskFull(error) ? diskFull(`The disk of ${target} is full, and no backup was made.`) : error;
  });
  return backup;
}

export function refuseInside({ path }: SharedDirectory, folder: string): void {
  const relativePath = relative(realpathSync(path), existsSync(folder) ? realpathSync(folder) : resolve(folder));
  if (relativePath.split(sep)[0] === '..' || isAbsolute(relativePath)) return;
  throw new MudError(
    'input/backup-inside-directory',
    `${folder} is inside ${path}.`,
    'Name a folder elsewhere, best on another disk.',
    { path: folder },
  );
}

/** Copies a repository's index, if it has one. Returns what is wrong with one that is left out. */
export async function copyIndex(from: string, to: string): Promise<string | undefined> {
  if (!existsSync(indexFileIn(from))) return undefined;
  return readWithoutWriting(indexFileIn(from), (path) => damageIn(path) ?? copyDatabase(path, indexFileIn(to)));
}

/** Copies `state.db` in the format that it has. Returns what is wrong with it if it is left out, and the masters that it misses. */
export async function copyState(source: SharedDirectory, to: string) {
  const { damage, missing } = await readState(source.stateFile, (state, damage) => ({
    damage,
    missing: state && !damage ? missingMastersIn(source, state) : [],
  }));
  return { damage: damage ?? (await readWithoutWriting(source.stateFile, (path) => copyDatabase(path, to))), missing };
}

/** Copies what is sound of a master's repository. Of one whose `main` is damaged, nothing is left at `to`. */
export async function copyMaster(name: string, from: string, to: string) {
  const copying = copyRepository(from, to);
  const complaint = await complaintFrom(copying);
  const { versions, leftOut } = complaint ? { versions: 0, leftOut: [complaint] } : await copying;
  if (leftOut.length > 0) requireReadable(from);
  if (complaint) remove(to);
  const what = complaint ? 'it' : 'a branch or a tag';
  const problems = leftOut.map((cause) => masterProblem(name, `${what} is damaged, and was not copied. ${cause}`));
  const foreign = complaint ? undefined : await historyDamageIn(to);
  if (foreign) problems.push(masterProblem(name, `it was copied, and cannot be served. ${foreign}`));
  return { versions, problems };
}

function copyDatabase(from: string, to: string): undefined {
  const database = new Database(from, 'read-only');
  try {
    mkdirSync(dirname(to), { recursive: true });
    database.copyTo(to);
  } finally {
    database.close();
  }
}
