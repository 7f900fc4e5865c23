import type { RouteName } from '../../client-sdk/index.ts';
import { ACCOUNTS } from './accounts.ts';
import { CHECKOUTS } from './checkouts.ts';
import type { Operations } from './context.ts';
import { DECISIONS } from './decisions.ts';
import { HISTORY } from './history.ts';
import { addMaster } from './import.ts';
import { MASTERS } from './masters.ts';
import { OBJECTS } from './objects.ts';
import { PROJECTS } from './projects.ts';
import { revertVersion } from './revert.ts';
import { SUBMITTING } from './submit.ts';

/** Sessions are cookies, and so HTTP's own business. */
export type OperationName = Exclude<RouteName, 'signIn' | 'signOut'>;

export const OPERATIONS: Operations<OperationName> = {
  ...ACCOUNTS,
  ...MASTERS,
  addMaster,
  ...HISTORY,
  revertVersion,
  ...OBJECTS,
  ...PROJECTS,
  ...CHECKOUTS,
  ...SUBMITTING,
  ...DECISIONS,
};
