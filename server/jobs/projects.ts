import { unique } from '../../merge-engine/basics.ts';
import {
  closureOf,
  Draft,
  deltasOf,
  describeDeltas,
  describeProject,
  editProject,
  findContainer,
  findObject,
  findProject,
  inclusionChain,
  type ModelObject,
  newProject,
  type ObjectRef,
  outlineOf,
  type Project,
  type ProjectEdit,
  previewSubset,
  projectsOf,
  type Repository,
  refTo,
  save,
  UNSAVED,
  withContainers,
} from '../../merge-engine/index.ts';
import { changesetOf } from './changesets.ts';
import type { VersionCache } from './version-cache.ts';

export interface ProjectAndContainerEdit extends ProjectEdit {
  addContainers?: string[] | undefined;
  removeContainers?: string[] | undefined;
}

export type ProjectChange =
  { kind: 'add' | 'edit'; name: string; edit: ProjectAndContainerEdit } | { kind: 'remove'; name: string };

/** A job at a version, with the containers of the master's projects, which are in `state.db`. */
export interface ProjectJob {
  version: number;
  containers?: { project: string; object: string }[];
}

export type ProjectWithContainers = Project & { containers?: ObjectRef[] | undefined };

function projectObject(repository: Repository, name: string) {
  const found = repository.object(findProject(repository, name).id);
  if (!found) throw new Error(`The index and git disagree about the project ${name}`);
  return found;
}

/** The ids of a project's containers after an edit. */
function containersOf(
  repository: Repository,
  id: string,
  { containers = [] }: ProjectJob,
  edit?: ProjectAndContainerEdit,
) {
  const [added = [], removed = []] = [edit?.addContainers, edit?.removeContainers].map((names) =>
    names?.map((name) => findContainer(repository, name)),
  );
  const held = containers.flatMap(({ project, object }) => (project === id ? object : []));
  return unique([...held, ...added]).filter((each) => !removed.includes(each));
}

function described(project: ModelObject, repository: Repository, containers: string[]): ProjectWithContainers {
  const present = containers.flatMap((id) => (repository.outline(id) ? refTo(id, repository) : []));
  return { ...describeProject(project, repository), ...(present.length > 0 && { containers: present }) };
}

export function projects(job: ProjectJob, cache: VersionCache): ProjectWithContainers[] {
  return projectsOf(cache.at(job.version)).map(({ id }) => project({ ...job, name: id }, cache));
}

export function project(job: ProjectJob & { name: string }, cache: VersionCache): ProjectWithContainers {
  const repository = cache.at(job.version);
  const found = projectObject(repository, job.name);
  return described(found, repository, containersOf(repository, found.id, job));
}

export function saveProject(job: ProjectJob & { change: ProjectChange }, cache: VersionCache) {
  const { version, change } = job;
  const head = cache.at(version);
  const seed = cache.index.history.commitOf(version) ?? '';
  const before = change.kind === 'add' ? newProject(change.name, seed) : projectObject(head, change.name);
  const edit = change.kind === 'remove' ? undefined : change.edit;
  const after = edit && editProject(head, before, edit);
  const containers = containersOf(head, before.id, change.kind === 'add' ? { version } : job, edit);
  const draft = new Draft(head);
  after ? draft.put(after) : draft.remove(before.id);
  const changes = describeDeltas(deltasOf(draft.touched, head, draft), head, draft);
  return {
    project: described(after ?? before, head, containers),
    containers,
    changeset: changesetOf(head, save(draft), changes),
  };
}

export interface PreviewJob extends ProjectJob {
  name: string | undefined;
  edit: ProjectAndContainerEdit;
  why: string | undefined;
}

export function previewProject(job: PreviewJob, cache: VersionCache) {
  const { version, name, edit, why } = job;
  const repository = cache.at(version);
  const edited = editProject(
    repository,
    name === undefined ? newProject(UNSAVED, '') : projectObject(repository, name),
    edit,
  );
  const containers = containersOf(repository, edited.id, job, edit);
  const outline = withContainers(outlineOf(edited), containers);
  const explained = (id: string) => ({
    object: refTo(id, repository),
    chain: inclusionChain(repository, closureOf(repository, { projects: [outline] }), id),
  });
  return {
    ...previewSubset(repository, outline),
    project: described(edited, repository, containers),
    why: why === undefined ? undefined : explained(findObject(repository, why).id),
  };
}
