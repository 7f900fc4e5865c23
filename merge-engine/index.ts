/** The engine, as the SDK and the server use it. What the package promises to others is in `public.ts`. */

export { type ColumnReaders, readersOf, type Way } from './access/column-readers.ts';
export type { Gain } from './access/gain.ts';
export { type Access, type Readable, readableBy } from './access/readable.ts';
export type { Aspect, Cell } from './browse/aspects/aspect.ts';
export { childNodes, detailsOf, type ObjectDetails, rootNodes, type TreeNode } from './browse/details.ts';
export { type Lineage, lineageOf } from './browse/lineage.ts';
export type { LineageSide, Relative, RelativeGroup, RelativeLayer } from './browse/relatives.ts';
export { checkCatalog, usesIn } from './catalog/check.ts';
export { CatalogFixer, type ItemFix } from './catalog/fix.ts';
export {
  type Catalog,
  type CatalogItem,
  type ConcernedItem,
  catalogOf,
  type ItemKind,
  type ItemRef,
  itemsNeeding,
  type UsedName,
  withAllNames,
} from './catalog/item.ts';
export type { CatalogName } from './catalog/name.ts';
export { nameInAttributes } from './catalog/paths.ts';
export { type CatalogFiles, type DamagedItem, readCatalog } from './catalog/read/catalog.ts';
export { check, checkEdits, type Finding, isError } from './check/check.ts';
export { isIncludable } from './checkout/include.ts';
export { type CheckoutMergeInput, type EditedFiles, type Scope, viewFor } from './checkout/input.ts';
export { type NoOpEdit, noOpEditsOf } from './checkout/no-op-edits.ts';
export { changesBetweenRevisions, type Edits, editsSince, proposedPair } from './checkout/proposed.ts';
export { type CheckoutContent, planPublish } from './checkout/publish.ts';
export { planRefresh } from './checkout/refresh.ts';
export { undoneUpdates } from './checkout/stale-save.ts';
export { planUndo } from './checkout/undo.ts';
export { withhold } from './checkout/withheld.ts';
export { maskReport, mayQuoteVariable, reportsIn } from './connections/mask-reports.ts';
export { PASSWORD_TYPES, passwordHoldersBehind } from './connections/passwords.ts';
export type { ChangeFilter, ChangeGroup, ChangeSection, ObjectGroup, SimilarGroup } from './diff/change-groups.ts';
export { type Change, compare, describeDeltas, type PropertyChange } from './diff/changes.ts';
export { type Delta, deltasBetween, deltasOf, duplicateId } from './diff/deltas.ts';
export type { Analyses } from './effects/analyses.ts';
export type { Break } from './effects/break.ts';
export {
  compareWithEffects,
  type Effects,
  type EffectsOptions,
  effectsBetween,
  effectsWithin,
} from './effects/effects.ts';
export { type AffectedColumns, affectedColumns, type ResultChange } from './effects/results.ts';
export type { ChangeCategory } from './format/change-categories.ts';
export { contentHash } from './hash.ts';
export { planPicks } from './history/picks.ts';
export { type History, purposeOf, type RecordedWrite } from './history/provenance.ts';
export { planReplay } from './history/replay.ts';
export type { Replay } from './history/replay-input.ts';
export { withTwinsJoined } from './history/twins.ts';
export { operandKeysBetween } from './history/values.ts';
export type { VersionPair } from './history/version-pair.ts';
export type { Holder, Write } from './history/writes.ts';
export { driftOf } from './import/drift.ts';
export { type Rewritten, rewrittenAs } from './import/match.ts';
export { planImport } from './import/plan.ts';
export { type Base, type ImportSides, importSidesOf, type SidesOptions } from './import/sides.ts';
export type { Choice, Conflict, DecidedConflict, Decision, Effect } from './merge/conflict.ts';
export { checkTypedText } from './merge/decide/typed-text.ts';
export { equalize } from './merge/match/equalize.ts';
export type { Twins } from './merge/match/twins.ts';
export { type MergeResult, merge } from './merge/merge.ts';
export type { Unlisted } from './merge/plan.ts';
export type { MergeReport, Withheld } from './merge/report/merge-report.ts';
export type { Side } from './merge/three-way.ts';
export { Draft } from './model/draft.ts';
export { outlinesIn, RepositoryFile } from './model/files/file.ts';
export { changedPaths, type FileChanges, type Snapshot, snapshotOf, withSharedFiles } from './model/files/snapshot.ts';
export { bestMatches, findObject, idOf, searchObjects } from './model/find.ts';
export { withAncestors } from './model/model.ts';
export { type ObjectRef, refTo } from './model/names.ts';
export type { ModelObject } from './model/object.ts';
export { keysOf, type Outline, outlineOf } from './model/outline.ts';
export { Repository } from './model/repository.ts';
export { adoptConnections } from './release/adopt.ts';
export { type Connection, changedValues, connectionsIn, type GivenConnections } from './release/connections.ts';
export { deployedFiles, type MissingValues, missingValuesIn, refuseMissingValues } from './release/deploy.ts';
export { type MaskedConnections, maskedConnections } from './release/masked.ts';
export { type Notes, notesBetween, type SubjectAreaNotes } from './release/notes.ts';
export { poolListIn, readPoolList } from './release/pool-list.ts';
export { deploymentWarnings } from './release/warnings.ts';
export { save } from './save/save.ts';
export { type Area, contentsOfArea, findArea } from './subset/area.ts';
export { closureOf } from './subset/closure.ts';
export { extract } from './subset/extract.ts';
export { type InclusionStep, inclusionChain, previewSubset, type SubsetPreview } from './subset/preview.ts';
export {
  describeProject,
  editProject,
  factTablesOf,
  findContainer,
  findProject,
  newProject,
  type Project,
  type ProjectEdit,
  projectsOf,
  UNSAVED,
  withContainers,
} from './subset/projects.ts';
export { fromXudml, type PatchPlan, planPatch } from './xudml/read/apply.ts';
export { type Patch, patchBetween } from './xudml/write/patch.ts';
export { toXudml } from './xudml/write/repository.ts';
