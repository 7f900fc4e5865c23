/** Every operation of the API. The server's routes, the typed clients and the OpenAPI description come from here. */
import type { z } from 'zod';
import { ACCOUNT_OPERATIONS } from './accounts.ts';
import { BRANCH_OPERATIONS } from './branches.ts';
import { BROWSING_OPERATIONS } from './browsing.ts';
import { CATALOG_OPERATIONS } from './catalog.ts';
import { CHECKOUT_OPERATIONS } from './checkouts.ts';
import { HISTORY_OPERATIONS } from './history.ts';
import { IMPORT_OPERATIONS } from './imports.ts';
import { MASTER_OPERATIONS } from './masters.ts';
import { PROJECT_OPERATIONS } from './projects.ts';
import { RELEASE_OPERATIONS } from './releases.ts';
import { REVIEW_OPERATIONS } from './reviews.ts';
import { WEBHOOK_OPERATIONS } from './webhooks.ts';

export const OPERATIONS = {
  ...ACCOUNT_OPERATIONS,
  ...MASTER_OPERATIONS,
  ...HISTORY_OPERATIONS,
  ...BROWSING_OPERATIONS,
  ...RELEASE_OPERATIONS,
  ...CATALOG_OPERATIONS,
  ...PROJECT_OPERATIONS,
  ...BRANCH_OPERATIONS,
  ...IMPORT_OPERATIONS,
  ...REVIEW_OPERATIONS,
  ...WEBHOOK_OPERATIONS,
  ...CHECKOUT_OPERATIONS,
};

type Operations = typeof OPERATIONS;

export type OperationName = keyof Operations;

/** The names of the operations that send and receive only JSON, and no files. */
export type JsonOperationName = {
  [Name in OperationName]: Operations[Name] extends { files: string } ? never : Name;
}[OperationName];

export type Input<Name extends OperationName> = z.input<Operations[Name]['input']>;
export type Output<Name extends OperationName> = z.output<Operations[Name]['output']>;
