/** The package's `client-sdk` export. Every name here is public API, and must stay. */
export { type ErrorKind, MudError } from '../merge-engine/basics.ts';
export { type CatalogCheck, checkCatalog } from './catalog/check.ts';
export { type CatalogFix, fixCatalog } from './catalog/fix.ts';
export { setCatalog } from './catalog/set.ts';
export { Checkout, type Status } from './checkout/checkout.ts';
export type { Outcome } from './checkout/submit.ts';
export { type WatchEvent, watchCheckout } from './checkout/watch.ts';
export { MudClient } from './client/client.ts';
export { setEnvironment } from './client/environments.ts';
export { findDrift, importCopy } from './client/imports.ts';
export { addMaster, exportMaster } from './client/masters.ts';
export { readRepository, writeRepository } from './folder/repositories.ts';
export { readRpd } from './oracle/rpd.ts';
export type { Input, Output } from './protocol/operations/table.ts';
export type { ServerEvent } from './protocol/schemas/resources.ts';
