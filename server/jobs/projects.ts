import {
  closureOf,
  Draft,
  deltasOf,
  describeDeltas,
  describeProject,
  editProject,
  findObject,
  findProject,
  inclusionChain,
  newProject,
  outlineOf,
  type Project,
  type ProjectEdit,
  previewSubset,
  projectsOf,
  type Repository,
  refTo,
  save,
  UNSAVED,
} from '../../merge-engine/index.ts';
import { changesetOf } from './changesets.ts';
import type { VersionCache } from './version-cache.ts';

export type ProjectChange =
  { kind: 'add' | 'edit'; name: string; edit: ProjectEdit } | { kind: 'remove'; name: string };

function projectObject(repository: Repository, name: string) {
  const found = repository.object(findProject(repository, name).id);
  if (!found) throw new Error(`The index and git disagree about the project ${name}`);
  return found;
}

export function projects({ version }: { version: number }, cache: VersionCache): Project[] {
  const repository = cache.at(version);
  return projectsOf(repository).map(({ id }) => describeProject(projectObject(repository, id), repository));
}

export function project({ version, name }: { version: number; name: string }, cache: VersionCache): Project {
  return describeProject(projectObject(cache.at(version), name), cache.at(version));
}

export function saveProject({ version, change }: { version: number; change: ProjectChange }, cache: VersionCache) {
  const head = cache.at(version);
  const seed = cache.index.history.commitOf(version) ?? '';
  const before = change.kind === 'add' ? newProject(change.name, seed) : projectObject(head, change.name);
  const after = change.kind === 'remove' ? undefined : editProject(head, before, change.edit);
  const draft = new Draft(head);
  after ? draft.put(after) : draft.remove(before.id);
  const changes = describeDeltas(deltasOf(draft.touched, head, draft), head, draft);
  return { project: describeProject(after ?? before, head), changeset: changesetOf(head, save(draft), changes) };
}

export interface PreviewJob {
  version: number;
  name: string | undefined;
  edit: ProjectEdit;
  why: string | undefined;
}

export function previewProject({ version, name, edit, why }: PreviewJob, cache: VersionCache) {
  const repository = cache.at(version);
  const edited = editProject(
    repository,
    name === undefined ? newProject(UNSAVED, '') : projectObject(repository, name),
    edit,
  );
  const outline = outlineOf(edited);
  const explained = (id: string) => ({
    object: refTo(id, repository),
    chain: inclusionChain(repository, closureOf(repository, { projects: [outline] }), id),
  });
  return {
    ...previewSubset(repository, outline),
    project: describeProject(edited, repository),
    why: why === undefined ? undefined : explained(findObject(repository, why).id),
  };
}
