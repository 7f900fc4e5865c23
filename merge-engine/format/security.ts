import { essential, labelled, named, orElse, secret, set, type TypeRule, trait, value } from './rule.ts';

export const SECURITY: Record<string, TypeRule> = {
  Group: {
    layer: 'security',
    label: 'Role',
    claims: named,
    properties: { '@logLevel': orElse('0'), RefChildGroups: set({ acyclic: true, label: 'member roles' }) },
  },
  User: {
    layer: 'security',
    claims: named,
    properties: {
      '@loggingLevel': orElse('0'),
      '@logStatisticsStatus': orElse('0'),
      RefGroups: set({ label: 'roles' }),
      DBSignOnListMapping: { merge: 'keyed', key: 'databaseRef', weak: true, label: 'database sign-on' },
    },
  },
  DBSignOn: { layer: 'security', label: 'Database sign-on', claims: [], properties: { '@password': secret } },
  PrivilegePackage: {
    layer: 'security',
    label: 'Privileges',
    claims: [{ by: 'slot', properties: ['@roleRef', '@userRef'] }],
    blends: true,
    properties: {
      '@roleRef': essential,
      '@userRef': essential,
      '@LogicalQueryMaxExecTime': orElse('0'),
      QueryPrivilegeMapping: { merge: 'keyed', key: 'databaseRef', weak: true, label: 'query limits' },
      FilterMapping: { merge: 'keyed', key: 'objectRef', weak: true, label: 'row filter' },
      FineGrainedChanges: value,
    },
  },
  ObjectPrivilege: {
    layer: 'security',
    label: 'Permission',
    claims: [{ by: 'slot', properties: ['@privilegePackageRef', '@type'] }],
    blends: true,
    properties: {
      '@type': trait,
      '@privilegePackageRef': labelled('privileges', essential),
      RefObjects: set({ weak: true, entry: { tag: 'RefObject', attribute: 'objectRef' } }),
    },
  },
  QueryPrivilege: {
    layer: 'security',
    label: 'Query limits',
    claims: [],
    blends: true,
    properties: { ExecTimeTableItem: labelled('time restrictions') },
  },
  LDAPServer: {
    layer: 'security',
    label: 'LDAP server',
    claims: named,
    properties: { '@password': secret, '@keyPassword': secret, '@useSSL': orElse('false') },
  },
  CustomAuthenticator: { layer: 'security', claims: named, properties: { '@hiddenParam': secret } },
};
