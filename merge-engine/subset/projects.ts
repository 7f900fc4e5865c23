import { compareText, isDefined, unique } from '../collections.ts';
import { DependencyGraph } from '../dependencies/graph.ts';
import { MudError } from '../errors.ts';
import { BUSINESS_MODEL, LOGICAL_TABLE } from '../format/logical.ts';
import { PROJECT } from '../format/others.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { idFrom, NAMESPACES, referenceTo, standardPath } from '../format/references.ts';
import { propertyRule } from '../format/table.ts';
import { Fact } from '../model/fact.ts';
import { objectsIn } from '../model/files/from-xml.ts';
import { normalizedName } from '../model/files/normalized-name.ts';
import { findObject } from '../model/find.ts';
import { isFactTable } from '../model/meaning/joins.ts';
import { type Model, pathOf, rootOf, withDescendants } from '../model/model.ts';
import { checkedName, type ObjectRef, refTo } from '../model/names.ts';
import { type ModelObject, withFact, withoutFacts, withText } from '../model/object.ts';
import { type Outline, outlineOf, targetsOf } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { element } from '../xml/element.ts';
import { CONTROL } from '../xml/text.ts';
import { MEMBER_KINDS, MEMBER_LISTS, type MemberKind, type Members } from './members.ts';

export interface Project {
  id: string;
  name: string;
  description: string;
  members: Members<ObjectRef>;
}

/** A change to a project. Members are given by name, as people type them. */
export interface ProjectEdit {
  add?: Members<string> | undefined;
  remove?: Members<string> | undefined;
  rename?: string | undefined;
  description?: string | undefined;
}

export function projectsOf(model: Model): Outline[] {
  return model.ofType(PROJECT).toSorted((one, other) => compareText(one.name, other.name));
}

export function findProject(model: Model, name: string): Outline {
  const projects = projectsOf(model);
  const found =
    projects.find((each) => each.name === name || each.id === name) ??
    projects.find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
    projects.find((each) => normalizedName(each.name) === normalizedName(name));
  if (found) return found;
  const names = projects.map((each) => `"${each.name}"`).join(', ');
  throw new MudError(
    'not-found/unknown-project',
    `There is no project "${name}".`,
    names ? `The projects are ${names}.` : 'The repository has none. On a server, an administrator can define one.',
    { name, projects: projects.map((each) => each.name) },
  );
}

export function describeProject(project: ModelObject, model: Model): Project {
  const outline = outlineOf(project);
  const lists = MEMBER_KINDS.map(
    (kind) => [kind, targetsOf(outline, MEMBER_LISTS[kind]).map((id) => refTo(id, model))] as const,
  );
  const description = project.facts.get('Description')?.elements[0]?.text ?? '';
  return {
    id: project.id,
    name: outline.name,
    description,
    members: Object.fromEntries(lists.filter(([, members]) => members.length > 0)),
  };
}

/** A project without members. `seed` makes its id differ from that of any earlier project of the name. */
export function newProject(name: string, seed: string): ModelObject {
  const id = idFrom(PROJECT, name, seed);
  const [project] = objectsIn(
    element(PROJECT, { mdsid: id, name: checkedName(name), ...NAMESPACES }),
    standardPath(PROJECT, id),
  );
  return project as ModelObject;
}

export function editProject(repository: Repository, original: ModelObject, edit: ProjectEdit): ModelObject {
  let project = edit.rename === undefined ? original : withText(original, '@name', checkedName(edit.rename));
  const { name } = outlineOf(project);
  const namesake = projectsOf(repository).find(
    (other) => other.id !== project.id && other.name.toLowerCase() === name.toLowerCase(),
  );
  if (namesake)
    throw new MudError(
      'input/project-exists',
      `There is already a project "${namesake.name}".`,
      'Choose another name, or change that project.',
      { name: namesake.name },
    );
  if (edit.description !== undefined) {
    if (CONTROL.test(edit.description))
      throw new MudError(
        'input/control-character',
        'The description holds a control character.',
        'Type it again without.',
      );
    project = withFact(project, new Fact(PROJECT, 'Description', [element('Description', {}, edit.description)]));
  }
  for (const kind of MEMBER_KINDS) {
    const find = (typed: string) => findObject(repository, typed, [entryOf(kind).type ?? '']).id;
    for (const id of (edit.remove?.[kind] ?? []).map(find)) {
      const key = `${MEMBER_LISTS[kind]}:${id}`;
      if (!project.facts.has(key))
        throw new MudError(
          'input/not-a-member',
          `${refTo(id, repository).name} is not on that list of "${name}".`,
          "Look at the project's members.",
          { id },
        );
      project = withoutFacts(project, (fact) => fact.key === key);
    }
    for (const id of (edit.add?.[kind] ?? []).map(find)) project = withMember(project, kind, id, repository);
  }
  const lists = new Set(
    [...project.facts.values()].flatMap(({ property, entry }) => (entry === undefined ? [] : property)),
  );
  return withoutFacts(project, ({ rule, property }) => rule.wrapped === true && !lists.has(property));
}

export function withMember(project: ModelObject, kind: MemberKind, id: string, model: Model): ModelObject {
  const { tag, attribute } = entryOf(kind);
  const entry = element(tag, { refId: '', [attribute]: referenceTo(id, pathOf(model, id) ?? '') });
  return withFact(project, new Fact(PROJECT, MEMBER_LISTS[kind], [entry], id));
}

/** The tag, attribute and target type of the entries in one of a project's lists. */
export function entryOf(kind: MemberKind) {
  const { entry } = propertyRule(PROJECT, MEMBER_LISTS[kind]);
  if (!entry) throw new Error(`The table has no entry for a project's ${kind}`);
  return entry;
}

/** The id of a business model or a database, which a project can hold without any of its tables. */
export function findContainer(repository: Repository, typed: string): string {
  return findObject(repository, typed, [BUSINESS_MODEL, 'Database']).id;
}

/** A project that also lists its containers, for which Oracle's object has no place. */
export function withContainers(project: Outline, containers: readonly string[]): Outline {
  return { ...project, links: [...project.links, { property: 'containers', targets: containers }] };
}

/** The fact tables of a business model, or those whose columns a subject area shows. */
export function factTablesOf(repository: Repository, typed: string): ObjectRef[] {
  const { id, type } = findObject(repository, typed, [SUBJECT_AREA, BUSINESS_MODEL]);
  const implicitFact = targetsOf(repository.outline(id), '@defaultFactColumnRef');
  const columns = () =>
    new DependencyGraph(repository).withInputs([...withDescendants(repository, [id]), ...implicitFact]);
  const tables =
    type === BUSINESS_MODEL
      ? repository.childrenOf(id, LOGICAL_TABLE)
      : [...columns()].map((each) => rootOf(repository, each)).filter(isDefined);
  const facts = unique(tables.filter((table) => table.type === LOGICAL_TABLE).map((table) => table.id)).filter(
    (table) => isFactTable(repository, table),
  );
  return facts.map((table) => refTo(table, repository)).sort((one, other) => compareText(one.name, other.name));
}

/** The name of a temporary project, which is never saved. */
export const UNSAVED = '(new project)';
