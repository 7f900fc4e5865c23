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
  Variable: { parents: { InitBlock: 'initBlockRef' }, isFree: true, fields: [formula('Expr')] },
};

export const MARKETING: Record<string, Shape> = {
  CatalogLink: { fields: [reference('From', 'inColumnRef'), reference('To', 'outColumnRef')] },
  QualifiedListItem: {
    fields: [
      reference('CacheCatalog', 'cacheCatalogRef'),
      reference('CacheConnPool', 'cacheConnPoolRef'),
      reference('TargetColumn', 'cacheTargetColumnRef'),
      reference('NodeColumn', 'cacheNodeColumnRef'),
      reference('PhysicalTable', 'cachePhysicalTableRef'),
      same('DeleteSQL'),
    ],
  },
  TargetLevel: {
    fields: [
      reference('PrimaryQLI', 'primaryQLIRef'),
      reference('PrimaryPresCatalog', 'primaryCatalogRef'),
      repeat('SamplingTables', 'SamplingTable', '@targetLevelRef'),
      repeat('Catalogs', 'SegCatalog', '@targetLevelRef'),
      reference('PresentationCatalog', 'staticSegmentCatalogRef'),
      reference('TargetColumn', 'staticSegmentTargetColumnRef'),
      reference('NodeColumn', 'staticSegmentNodeColumnRef'),
      reference('PhysicalTable', 'staticSegmentPhysicalTableRef'),
      reference('ConnectionPool', 'staticSegmentConnectionPoolRef'),
      ...['HeaderSQL', 'DelHeaderSQL', 'DelDataSQL'].map(same),
    ],
  },
  SamplingTable: {
    parents: { TargetLevel: 'targetLevelRef' },
    isFree: true,
    fields: [bare('physicalTableRef', 'PhysicalTable')],
  },
  SegCatalog: {
    parents: { TargetLevel: 'targetLevelRef' },
    isFree: true,
    fields: [subjectArea, repeat('QualifyingKeys', 'QualifyingKey', '@segmentationCatalogRef')],
  },
  ListCatalog: { fields: [subjectArea, repeat('QualifyingKeys', 'QualifyingKey', '@listCatalogRef')] },
  QualifyingKey: {
    parents: { QualifiedListItem: 'qualifiedListItemRef' },
    isFree: true,
    fields: [
      bare('segmentationCatalogRef', 'SegCatalog'),
      bare('listCatalogRef', 'ListCatalog'),
      bare('keyColumnRef', 'PresentationColumn'),
    ],
  },
};

export const SECURITY: Record<string, Shape> = {
  LDAPServer: { fields: [] },
  CustomAuthenticator: { fields: [] },
  DBSignOn: { fields: [] },
  QueryPrivilege: { fields: [records('ExecTimeTable', 'Item', 'ExecTimeTableItem')] },
  ObjectPrivilege: { fields: [list('Objects', 'Object')] },
  PrivilegePackage: {
    fields: [
      records('QueryPrivileges', 'Mapping', 'QueryPrivilegeMapping', [
        bare('databaseRef', 'Database'),
        bare('queryPrivilegeRef', 'QueryPrivilege'),
      ]),
      records('Filters', 'Mapping', 'FilterMapping', [bare('objectRef', 'Object'), formula('Expr')]),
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
