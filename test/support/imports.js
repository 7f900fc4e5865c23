import { importCopy, writeRepository } from '../../client-sdk/index.ts';
import { findObject } from '../../merge-engine/index.ts';
import { Team } from './team.js';

export const all =
  (...changes) =>
  (editor) =>
    changes.map((change) => change(editor));
export const renaming = (editor) => editor.rename('PhysicalTable:STG_RETURNS', 'RETURNS');
export const idOf = (repository, name) => findObject(repository, name).id;
export const inWords = ({ changes }) =>
  changes.map(({ kind, object }) => `${kind} ${object.name.split('.').at(-1)}`).sort();
export const taking = (take, { conflicts }) =>
  conflicts.map(({ id, fingerprint }) => ({ id, fingerprint, choice: { take } }));
export const precisionIn = (repository) =>
  repository.object(idOf(repository, 'Fact_Orders.DISCOUNT_AMOUNT')).facts.get('@precision').value;

export async function start() {
  const team = await Team.start();
  return { team, bring: (copy, options) => importCopy(team.client('admin'), copy, options) };
}

export async function folderOf(team, repository) {
  const folder = team.newFolder();
  await writeRepository(folder, repository);
  return folder;
}
