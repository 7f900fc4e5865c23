/** An area is the part of a master that someone is responsible for: a project, or a subject area with its tables. */
import { SUBJECT_AREA } from '../format/presentation.ts';
import { findObject } from '../model/find.ts';
import { type ModelStructure, withDescendants } from '../model/model.ts';
import type { Outline, Structure } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { closureOf } from './closure.ts';
import { findProject } from './projects.ts';

export interface Area {
  kind: 'project' | 'subject area';
  name: string;
}

export function findArea(repository: Repository, { kind, name }: Area): Outline {
  return kind === 'project' ? findProject(repository, name) : findObject(repository, name, [SUBJECT_AREA]);
}

/** The ids in an area. In a version that lacks the project, they are those that its later members bring in. */
export function contentsOfArea(model: ModelStructure, area: Structure): Set<string> {
  const selection =
    area.type === SUBJECT_AREA
      ? { projects: [], pinned: [...withDescendants(model, [area.id])] }
      : { projects: [model.outline(area.id) ?? area] };
  return new Set([area.id, ...closureOf(model, selection).keys()]);
}
