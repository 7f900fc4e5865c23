/** What each operation takes and gives. The server validates with these, and the OpenAPI description is made from them. */
import type { z } from 'zod';
import { ACCOUNT_CONTRACT } from './account-contract.ts';
import { BRANCH_CONTRACT } from './branch-contract.ts';
import { BROWSING_CONTRACT } from './browsing-contract.ts';
import { CHECKOUT_CONTRACT } from './checkout-contract.ts';
import { MASTER_CONTRACT } from './master-contract.ts';
import { PROJECT_CONTRACT } from './project-contract.ts';
import { RELEASE_CONTRACT } from './release-contract.ts';
import { REVIEW_CONTRACT } from './review-contract.ts';
import type { RouteName } from './routes.ts';
import { WEBHOOK_CONTRACT } from './webhook-contract.ts';

export const PAGE_SIZE = 50;

export const CONTRACT = {
  ...ACCOUNT_CONTRACT,
  ...MASTER_CONTRACT,
  ...BROWSING_CONTRACT,
  ...RELEASE_CONTRACT,
  ...PROJECT_CONTRACT,
  ...BRANCH_CONTRACT,
  ...REVIEW_CONTRACT,
  ...WEBHOOK_CONTRACT,
  ...CHECKOUT_CONTRACT,
} satisfies Record<RouteName, unknown>;

export type Input<Name extends RouteName> = z.input<(typeof CONTRACT)[Name]['input']>;
export type Output<Name extends RouteName> = z.output<(typeof CONTRACT)[Name]['output']>;
