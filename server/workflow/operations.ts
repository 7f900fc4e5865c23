import type { OperationName } from '../../client-sdk/index.ts';
import { ACCOUNTS } from './administering/accounts.ts';
import { MASTERS } from './administering/masters.ts';
import { addMaster } from './administering/new-master.ts';
import { PROJECTS } from './administering/projects.ts';
import { importUsers } from './administering/user-list.ts';
import { WEBHOOKS } from './administering/webhooks.ts';
import { HISTORY } from './browsing/history.ts';
import { OBJECTS } from './browsing/objects.ts';
import { QUESTIONS } from './browsing/questions.ts';
import { CATALOG } from './catalog/catalog.ts';
import type { Handler } from './context.ts';
import { CHECKOUTS } from './developing/checkouts.ts';
import { DECISIONS } from './developing/decisions.ts';
import { SUBMITTING } from './developing/submit.ts';
import { IMPORTS } from './importing/imports.ts';
import { BRANCHES } from './releasing/branches.ts';
import { ENVIRONMENTS } from './releasing/environments.ts';
import { exportMaster } from './releasing/export.ts';
import { pickVersion } from './releasing/picks.ts';
import { REPLAYS } from './releasing/replays.ts';
import { TAGS } from './releasing/tags.ts';
import { COMMENTS } from './reviewing/comments.ts';
import { LISTING } from './reviewing/listing.ts';
import { PROTECTION } from './reviewing/protection.ts';
import { publishProposal } from './reviewing/publishing.ts';
import { READING } from './reviewing/reading.ts';
import { REVIEW_ACTIONS } from './reviewing/review-actions.ts';

/** The operations that have a handler: all but those of `http/sessions.ts`. */
export type HandledName = Exclude<OperationName, 'signIn' | 'signOut' | 'acceptInvitation'>;

/** The handler of every operation. The compiler names any that is missing. */
export const HANDLERS: { [Name in HandledName]: Handler<Name> } = {
  ...ACCOUNTS,
  importUsers,
  ...MASTERS,
  addMaster,
  exportMaster,
  ...HISTORY,
  ...BRANCHES,
  ...TAGS,
  ...REPLAYS,
  pickVersion,
  ...IMPORTS,
  ...ENVIRONMENTS,
  ...CATALOG,
  ...OBJECTS,
  ...QUESTIONS,
  ...PROJECTS,
  ...CHECKOUTS,
  ...SUBMITTING,
  ...DECISIONS,
  ...PROTECTION,
  ...LISTING,
  ...READING,
  ...COMMENTS,
  ...REVIEW_ACTIONS,
  publishProposal,
  ...WEBHOOKS,
};
