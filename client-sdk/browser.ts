/** The SDK's entry point for the web page. Nothing here needs Node. */
export {
  changesIn,
  type ErrorJson,
  groupBy,
  groupChanges,
  groupRelatives,
  isAddedOrDeleted,
  LAYERS,
  type Layer,
  layerOf,
  MEMBER_KINDS,
  type MemberKind,
  type Members,
  MudError,
  memberListOf,
  relativesOf,
  savedText,
  typeInWords,
  typeLabel,
  unique,
  uniqueBy,
  wordMatcher,
} from '../merge-engine/basics.ts';
export type {
  Aspect,
  Cell,
  Change,
  ChangeGroup,
  ChangeSection,
  Choice,
  ConcernedItem,
  Decision,
  Effects,
  Finding,
  Gain,
  ItemRef,
  Lineage,
  LineageSide,
  ObjectDetails,
  ObjectGroup,
  ObjectRef,
  PropertyChange,
  Relative,
  RelativeGroup,
  RelativeLayer,
  Side,
  SimilarGroup,
  TreeNode,
} from '../merge-engine/index.ts';
export { BrowserClient } from './client/browser-client.ts';
export { chosenCopies } from './folder/chosen-copies.ts';
export { findRepositoryFiles, holdsCatalog } from './folder/chosen-folder.ts';
export { INVITATION_PAGE, invitationLink, parseInvitation, WINDOWS_PACKAGE_PATH } from './protocol/invitations.ts';
export * from './protocol/local.ts';
export type { BranchInfo, ReplayReport } from './protocol/operations/branches.ts';
export type { ImportOutcome } from './protocol/operations/imports.ts';
export type * from './protocol/operations/local.ts';
export type { Environment, EnvironmentDetails } from './protocol/operations/releases.ts';
export type { ProposalDetails } from './protocol/operations/reviews.ts';
export type { Input, JsonOperationName, Output } from './protocol/operations/table.ts';
export type { WebhookDelivery, WebhookInfo } from './protocol/operations/webhooks.ts';
export { conflictsPage } from './protocol/pages.ts';
export { hasRole, ROLES, type Role } from './protocol/routes.ts';
export type * from './protocol/schemas/catalog.ts';
export type * from './protocol/schemas/resources.ts';
export type * from './protocol/schemas/reviews.ts';
export { isStopped } from './protocol/stopped.ts';
export { MAIN, unlessMain, type VersionRef } from './protocol/versions.ts';
export { WEBHOOK_TOPICS } from './protocol/webhook-topics.ts';
export { analysesTone, analysesVerdict, catalogSentence, usesSections, usesVerdict } from './text/analyses.ts';
export { APP_HINTS } from './text/app-hints.ts';
export { brokenSections, brokenVerdict } from './text/catalog-reports.ts';
export {
  CATEGORY_TITLES,
  commonParentOf,
  contentsText,
  countsByLayer,
  sharedValues,
  similarText,
} from './text/change-groups.ts';
export { revealedChange } from './text/changes.ts';
export {
  closedText,
  discardedText,
  OUTDATED_CONFLICTS,
  restoredText,
  UNANSWERED_PUBLISH,
  wentThroughText,
  workWithoutProjectText,
} from './text/checkouts.ts';
export * from './text/conflict-groups.ts';
export { conflictRows, decisionsInSheet, type SheetDecisions, uncheckedRowsText } from './text/conflict-sheet.ts';
export { revealedConflict } from './text/conflicts.ts';
export type { Consequence } from './text/consequences.ts';
export { CHANGE_COLUMNS, type CsvCell, changeRows, csv } from './text/csv.ts';
export {
  effectLabels,
  effectSections,
  effectsVerdict,
  isWithoutEffect,
  mayWidenAccess,
  summaryVerdict,
  type WithEffects,
  withoutBreaks,
} from './text/effects.ts';
export { emptyVersionText } from './text/empty-versions.ts';
export { driftVerdict, missingValuesNotice } from './text/environments.ts';
export { gainNotice, principalText, type Tense } from './text/gains.ts';
export { ITEM_COLUMNS, ItemGraph, itemLabel, itemName, itemPath, itemRows } from './text/items.ts';
export { counted, firstLine, laterLines, withCommas } from './text/layout.ts';
export { groupText, SIDE_TITLES } from './text/lineage.ts';
export { type NotesItem, type NotesSection, notesMarkdown, notesOutline } from './text/notes.ts';
export { skippedNotice, summarizeOutcome } from './text/outcomes.ts';
export * from './text/proposals.ts';
export {
  caveatsOf,
  directTexts,
  howText,
  READER_COLUMNS,
  ROLES_FROM_OUTSIDE,
  readerRows,
  readsText,
  restrictionText,
  type WayGroup,
  wayGroupsOf,
  waysSummary,
} from './text/readers.ts';
export * from './text/replays.ts';
export {
  broughtByText,
  holderName,
  holderSentence,
  leftOutNotice,
  originSentence,
  overlapSentence,
  projectsText,
  queueText,
  unlistedNotice,
  withheldNotice,
} from './text/reports.ts';
export { listText, MOST_NAMES, type Section } from './text/sections.ts';
export type { ListItem, Notice, Sentence, SentencePart, Tone } from './text/sentences.ts';
export {
  checkoutLabels,
  labelsFor,
  labelsNamed,
  pickLabels,
  revertLabels,
  SIDES,
  type SideLabels,
  sideLabelsOf,
} from './text/side-labels.ts';
export type { DateOrder } from './text/typed-dates.ts';
export * from './text/user-list.ts';
