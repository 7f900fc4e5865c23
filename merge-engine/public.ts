/** The package's `merge-engine` export. Every name here is a lasting promise. */
export { check, type Finding } from './check/check.ts';
export { type Change, compare, type PropertyChange } from './diff/changes.ts';
export { type ErrorKind, MudError } from './errors.ts';
export type { Choice, Conflict, DecidedConflict, Decision } from './merge/conflict.ts';
export { type MergeOptions, type MergeResult, merge } from './merge/merge.ts';
export type { ObjectRef } from './model/names.ts';
export { Repository } from './model/repository.ts';
export { extract } from './subset/extract.ts';
export { fromXudml, type PatchPlan, planPatch } from './xudml/read/apply.ts';
export { type Patch, patchBetween } from './xudml/write/patch.ts';
export { toXudml } from './xudml/write/repository.ts';
