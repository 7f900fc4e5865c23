/** The SDK for a page: nothing here needs Node. */
export {
  groupBy,
  LAYERS,
  type Layer,
  MEMBER_KINDS,
  type MemberKind,
  type Members,
  MudError,
  typeLabel,
} from '../merge-engine/basics.ts';
export type {
  Change,
  Choice,
  Decision,
  Finding,
  Lineage,
  ObjectDetails,
  ObjectRef,
  PropertyChange,
  Side,
  TreeNode,
} from '../merge-engine/index.ts';
export { BrowserClient } from './client/browser-client.ts';
export type { Input, Output } from './protocol/contract.ts';
export { hasRole, type PlainRouteName, ROLES, type Role } from './protocol/routes.ts';
export type * from './protocol/schemas.ts';
