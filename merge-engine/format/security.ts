import { essential, labelled, named, oneValue, secret, set, type TypeRule, trait, value, withDefault } from './rule.ts';

export const ROLE = 'Group';
export const USER = 'User';

const owner = { ...essential, access: 'owner' } as const;

/** What each type of permission allows. Any other type says nothing about reading or writing. */
export const PERMISSIONS: Readonly<Record<string, 'none' | 'read' | 'write'>> = {
  none: 'none',
  read: 'read',
  write: 'write',
  readWrite: 'write',
  all: 'write',
};

export const SECURITY: Record<string, TypeRule> = {
  Group: {
    layer: 'security',
    label: 'Role',
    addedBy: 'administrator',
    claims: named,
    properties: {
      '@logLevel': withDefault('0'),
      RefChildGroups: set({ acyclic: true, access: 'members', label: 'member roles' }),
    },
  },
  User: {
    layer: 'security',
    addedBy: 'administrator',
    claims: named,
    properties: {
      '@loggingLevel': withDefault('0'),
      '@logStatisticsStatus': withDefault('0'),
      RefGroups: set({ access: 'roles', label: 'roles' }),
      DBSignOnListMapping: { merge: 'keyed', key: 'databaseRef', weak: true, label: 'database sign-on' },
    },
  },
  DBSignOn: {
    layer: 'security',
    label: 'Database sign-on',
    claims: [],
    groups: [oneValue('@user', '@password')],
    properties: { '@password': secret },
  },
  PrivilegePackage: {
    layer: 'security',
    label: 'Privileges',
    claims: [{ by: 'slot', properties: ['@roleRef', '@userRef'] }],
    isPrivilegeContainer: true,
    properties: {
      '@roleRef': owner,
      '@userRef': owner,
      '@LogicalQueryMaxExecTime': withDefault('0'),
      QueryPrivilegeMapping: {
        merge: 'keyed',
        key: 'databaseRef',
        weak: true,
        access: 'limits',
        label: 'query limits',
      },
      FilterMapping: {
        merge: 'keyed',
        key: 'objectRef',
        weak: true,
        access: 'filter',
        condition: true,
        label: 'row filter',
      },
      FineGrainedChanges: value,
    },
  },
  ObjectPrivilege: {
    layer: 'security',
    label: 'Permission',
    claims: [{ by: 'slot', properties: ['@privilegePackageRef', '@type'] }],
    isPrivilegeContainer: true,
    properties: {
      '@type': trait,
      '@privilegePackageRef': labelled('privileges', owner),
      RefObjects: set({
        weak: true,
        access: 'permission',
        setting: { value: 'holder', per: '@privilegePackageRef', label: 'permission of' },
        entry: { tag: 'RefObject', attribute: 'objectRef' },
      }),
    },
  },
  QueryPrivilege: {
    layer: 'security',
    label: 'Query limits',
    claims: [],
    isPrivilegeContainer: true,
    groups: [oneValue('@maxExecTime', '@maxExecTimePrivilege'), oneValue('@maxRows', '@maxRowsPrivilege')],
    properties: {
      '@execPhysicalPrivilege': { ...trait, access: 'database' },
      '@populatePrivilege': { ...trait, access: 'database' },
      ExecTimeTableItem: labelled('time restrictions'),
    },
  },
  LDAPServer: {
    layer: 'security',
    label: 'LDAP server',
    claims: named,
    groups: [
      oneValue('@hostName', '@port', '@useSSL'),
      oneValue('@bindDN', '@password'),
      oneValue('@keyFile', '@keyPassword'),
    ],
    properties: { '@password': secret, '@keyPassword': secret, '@useSSL': withDefault('false') },
  },
  CustomAuthenticator: {
    layer: 'security',
    claims: named,
    groups: [oneValue('@path', '@configParam', '@hiddenParam')],
    properties: { '@hiddenParam': secret, '@initBlockRef': { ...value, dependency: 'reversed' } },
  },
};
