import { PROJECT } from '../format/others.ts';
import { isNestedType, propertyRule, typeRule } from '../format/table.ts';

/** The kinds of member that a project has, and the list that Oracle's `Project` object keeps each in. */
export const MEMBER_LISTS = {
  facts: 'RefFactTables',
  subjectAreas: 'RefCatalogs',
  tables: 'RefTables',
  columns: 'RefColumns',
  hierarchies: 'RefHierarchies',
  levels: 'RefLevels',
  roles: 'RefGroups',
  users: 'RefUsers',
  variables: 'RefVariables',
  initBlocks: 'RefInitBlocks',
  listCatalogs: 'RefListCatalogs',
  excludedSubjectAreas: 'RefExcludedCatalogs',
  excludedTables: 'RefExcludedTables',
  excludedColumns: 'RefExcludedColumns',
  excludedHierarchies: 'RefExcludedHierarchies',
  excludedLevels: 'RefExcludedLevels',
} as const;

export type MemberKind = keyof typeof MEMBER_LISTS;

export type Members<T> = { [Kind in MemberKind]?: T[] | undefined };

export const MEMBER_KINDS = Object.keys(MEMBER_LISTS) as MemberKind[];

/** The label of a project's list of one kind of member, and the type of the objects in it. */
export function memberListOf(kind: MemberKind): { label: string; type: string; isTopOfLayer: boolean } {
  const { label = kind, entry } = propertyRule(PROJECT, MEMBER_LISTS[kind]);
  const type = entry?.type ?? '';
  return { label, type, isTopOfLayer: !typeRule(type).parent && !isNestedType(type) };
}
