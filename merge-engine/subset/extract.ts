import { outlineOf } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { closureOf } from './closure.ts';
import type { Members } from './members.ts';
import { editProject, findProject, newProject, UNSAVED } from './projects.ts';
import { viewOf } from './view.ts';

/** The subset of a repository that the named projects need, together with any further members. */
export function extract(
  repository: Repository,
  projects: readonly string[],
  members: Members<string> = {},
): Repository {
  const further = outlineOf(editProject(repository, newProject(UNSAVED, ''), { add: members }));
  return viewOf(
    repository,
    closureOf(repository, { projects: [...projects.map((name) => findProject(repository, name)), further] }),
  );
}
