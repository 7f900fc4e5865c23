import { TABLES } from '../../format/physical.ts';
import { elementOrder, propertyRule } from '../../format/table.ts';
import { MEMBER_LISTS } from '../../subset/members.ts';
import { bare, databaseMap, type Field, formula, list, records, reference, type Shape, same } from './field.ts';

const subjectArea = bare('presentationCatalogRef', 'PresentationCatalog');
const repeat = (tag: string, type: string, property: string): Field => ({
  kind: 'repeat',
  tag,
  written: { type, property },
});
const privileges = (property: string): Field => ({ kind: 'inverse', type: 'PrivilegePackage', property });

export const VARIABLES: Record<string, Shape> = {
  InitBlock: {
    fields: [
      bare('connectionPoolRef', 'ConnectionPool'),
      { kind: 'inverse', type: 'CustomAuthenticator', property: '@initBlockRef' },
      databaseMap,
      list('Predecessors', 'InitBlock', 'predecessorRef'),
      list('Variables', 'Variable'),
      same('InitString'),
      list('LDAPServers', 'LDAPServer', 'ldapServerRef'),
    ],
  },
  Variable: { parents: { InitBlock: 'initBlockRef' }, isParentOptional: true, fields: [formula('Expr')] },
};

export const MARKETING: Record<string, Shape> = {
  CatalogLink: {
    fields: [
      reference('From', 'inColumnRef', 'PresentationColumn'),
      reference('To', 'outColumnRef', 'PresentationColumn'),
    ],
  },
  QualifiedListItem: {
    fields: [
      reference('CacheCatalog', 'cacheCatalogRef', 'PresentationCatalog'),
      reference('CacheConnPool', 'cacheConnPoolRef', 'ConnectionPool'),
      reference('TargetColumn', 'cacheTargetColumnRef', 'PresentationColumn'),
      reference('NodeColumn', 'cacheNodeColumnRef', 'PresentationColumn'),
      reference('PhysicalTable', 'cachePhysicalTableRef', ...TABLES),
      same('DeleteSQL'),
    ],
  },
  TargetLevel: {
    fields: [
      reference('PrimaryQLI', 'primaryQLIRef', 'QualifiedListItem'),
      reference('PrimaryPresCatalog', 'primaryCatalogRef', 'PresentationCatalog', 'SegCatalog'),
      repeat('SamplingTables', 'SamplingTable', '@targetLevelRef'),
      repeat('Catalogs', 'SegCatalog', '@targetLevelRef'),
      reference('PresentationCatalog', 'staticSegmentCatalogRef', 'PresentationCatalog'),
      reference('TargetColumn', 'staticSegmentTargetColumnRef', 'PresentationColumn'),
      reference('NodeColumn', 'staticSegmentNodeColumnRef', 'PresentationColumn'),
      reference('PhysicalTable', 'staticSegmentPhysicalTableRef', ...TABLES),
      reference('ConnectionPool', 'staticSegmentConnectionPoolRef', 'ConnectionPool'),
      ...['HeaderSQL', 'DelHeaderSQL', 'DelDataSQL'].map(same),
    ],
  },
  SamplingTable: {
    parents: { TargetLevel: 'targetLevelRef' },
    isParentOptional: true,
    required: ['@factor', '@physicalTableRef'],
    fields: [bare('physicalTableRef', 'PhysicalTable')],
  },
  SegCatalog: {
    parents: { TargetLevel: 'targetLevelRef' },
    isParentOptional: true,
    required: ['@presentationCatalogRef'],
    fields: [subjectArea, repeat('QualifyingKeys', 'QualifyingKey', '@segmentationCatalogRef')],
  },
  ListCatalog: {
    required: ['@presentationCatalogRef'],
    fields: [subjectArea, repeat('QualifyingKeys', 'QualifyingKey', '@listCatalogRef')],
  },
  QualifyingKey: {
    parents: { QualifiedListItem: 'qualifiedListItemRef' },
    isParentOptional: true,
    required: ['@keyColumnRef'],
    fields: [
      bare('segmentationCatalogRef', 'SegCatalog'),
      bare('listCatalogRef', 'ListCatalog'),
      bare('keyColumnRef', 'PresentationColumn'),
    ],
  },
};

export const SECURITY: Record<string, Shape> = {
  LDAPServer: { fields: [] },
  CustomAuthenticator: { required: ['@cacheExpiry', '@path'], fields: [] },
  DBSignOn: { fields: [] },
  QueryPrivilege: {
    fields: [
      { ...records('ExecTimeTable', 'Item', 'ExecTimeTableItem'), required: ['@allow', '@startTime', '@endTime'] },
    ],
  },
  ObjectPrivilege: { required: ['@type'], fields: [list('Objects', 'Object')] },
  PrivilegePackage: {
    fields: [
      records('QueryPrivileges', 'Mapping', 'QueryPrivilegeMapping', [
        bare('databaseRef', 'Database'),
        bare('queryPrivilegeRef', 'QueryPrivilege'),
      ]),
      {
        ...records('Filters', 'Mapping', 'FilterMapping', [bare('objectRef', 'Object'), formula('Expr')]),
        required: ['@objectRef', 'Expr'],
      },
      { kind: 'inverse', tag: 'ObjectPrivileges', type: 'ObjectPrivilege', property: '@privilegePackageRef' },
    ],
  },
  Group: { fields: [privileges('@roleRef'), list('ChildGroups', 'Group')] },
  User: {
    fields: [
      privileges('@userRef'),
      list('Groups', 'Group'),
      {
        ...records('DBSignOnList', 'Mapping', 'DBSignOnListMapping', [
          bare('dbSignOnRef', 'DBSignOn'),
          bare('databaseRef', 'Database'),
        ]),
        items: ['Mapping', 'DBSignOnMap'],
      },
    ],
  },
};

const LISTS: readonly string[] = Object.values(MEMBER_LISTS);

export const PROJECTS: Record<string, Shape> = {
  Project: {
    fields: elementOrder('Project')
      .filter((mds) => LISTS.includes(mds))
      .map((mds) => {
        const { type = '', attribute } = propertyRule('Project', mds).entry ?? {};
        return list(mds.slice('Ref'.length), type, attribute);
      }),
  },
  QueryObject: { fields: [same('QueryString')] },
};
