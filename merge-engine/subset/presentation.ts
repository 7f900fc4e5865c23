import { SUBJECT_AREA } from '../format/presentation.ts';
import { propertyRule, typeRule } from '../format/table.ts';
import { type ModelStructure, withAncestors } from '../model/model.ts';
import { type Structure, targetsOf } from '../model/outline.ts';

const CONTAINERS = ['RefCatalogs', 'RefTables', 'RefHierarchies'];

/** The presentation objects in a project's subject areas, tables and hierarchies that show included logical objects. */
export function presentationObjectsFor(
  model: ModelStructure,
  project: Structure,
  isIncluded: (id: string) => boolean,
): { id: string; from: string }[] {
  const excluded = new Set(
    project.links.flatMap(({ property, targets }) => (property.startsWith('RefExcluded') ? targets : [])),
  );
  const shown: { id: string; from: string }[] = [];
  const isShownById = new Map<string, boolean>();

  const visit = (outline: Structure | undefined): boolean => {
    if (!outline || excluded.has(outline.id)) return false;
    const { id, type, parent } = outline;
    if (isShownById.has(id)) return isShownById.get(id) === true;
    isShownById.set(id, false);
    const logical = outline.links.filter(({ property }) => propertyRule(type, property).essential);
    if (type !== SUBJECT_AREA && !logical.every(({ targets }) => targets.every(isIncluded))) return false;
    const held = [
      ...contentsOf(model, outline),
      ...targetsOf(outline, 'RefContentFolders').map((folder) => model.outline(folder)),
    ];
    const kept = held.filter(visit);
    // A table that never held anything is a heading, and stays.
    const isShown = logical.length > 0 || held.length === 0 || kept.length > 0;
    isShownById.set(id, isShown);
    if (isShown && parent !== undefined) shown.push({ id, from: parent });
    return isShown;
  };

  for (const id of CONTAINERS.flatMap((property) => targetsOf(project, property))) {
    const [listed, ...above] = withAncestors(model, id);
    if (!above.some((container) => excluded.has(container.id))) visit(listed);
  }
  return shown.reverse();
}

function contentsOf(model: ModelStructure, { id, type }: Structure): readonly Structure[] {
  const listed = Object.values(typeRule(type).properties).flatMap(
    ({ mirrors, entry }) => (mirrors && entry?.type) || [],
  );
  return [...model.nestedIn(id), ...listed.flatMap((each) => model.childrenOf(id, each))];
}
