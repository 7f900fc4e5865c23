/** The SDK's entry point for the server. The package's public API is in `public.ts`. */

export {
  type CommandSpec,
  type Invocation,
  JSON_OPTION,
  type OptionSpec,
  type ProgramSpec,
  type Result,
} from './cli/command.ts';
export { RELEASE, run } from './cli/run.ts';
export { say, showProgress, untilStopped } from './cli/terminal.ts';
export { proxyFor, proxyOptions } from './client/proxy.ts';
export { hasCode, readIfPresent, remove, rename, replaceFile, syncFolder, writeSynced } from './folder/disk.ts';
export { writeFolder } from './folder/output.ts';
export {
  type BundledFile,
  decodeBundle,
  encodeBundle,
  type Files,
  type FrameGuard,
  gzipFiles,
  type OutgoingFiles,
} from './protocol/bundles/bundle.ts';
export { BUNDLE_TYPE } from './protocol/bundles/frames.ts';
export { readSentWork, type SentWork } from './protocol/bundles/work-parts.ts';
export { bucketOf, digestOf, digestsByBucket, hashOfItem } from './protocol/catalog-hashes.ts';
export { conflictById } from './protocol/conflict-ids.ts';
export { defaultNameOf } from './protocol/copy-names.ts';
export { hashOfEdits } from './protocol/edits-hash.ts';
export { CONTENT_SECURITY_POLICY, HTTP_STATUS } from './protocol/http.ts';
export { WINDOWS_PACKAGE, WINDOWS_PACKAGE_PATH } from './protocol/invitations.ts';
export { userName } from './protocol/operations/accounts.ts';
export type { BranchInfo, ReplayOutcome, ReplayReport } from './protocol/operations/branches.ts';
export type { Operation } from './protocol/operations/declaration.ts';
export type { ImportOutcome } from './protocol/operations/imports.ts';
export type * from './protocol/operations/releases.ts';
export { OPERATIONS, type OperationName } from './protocol/operations/table.ts';
export type { WebhookDelivery, WebhookInfo } from './protocol/operations/webhooks.ts';
export { proposalPage, versionPage, withSignInCode } from './protocol/pages.ts';
export { BASE_FOLDER, checkedPath, isPortableName, isReservedOnWindows } from './protocol/paths.ts';
export { hasBody } from './protocol/requests.ts';
export * from './protocol/routes.ts';
export type * from './protocol/schemas/catalog.ts';
export type * from './protocol/schemas/resources.ts';
export { event as eventSchema, failure as failureSchema } from './protocol/schemas/resources.ts';
export type * from './protocol/schemas/reviews.ts';
export { isStopped } from './protocol/stopped.ts';
export { MAIN, MOST_PICKS, parseVersionNumber, pickedIn, type VersionRef } from './protocol/versions.ts';
export { WEBHOOK_TOPICS, type WebhookFormat, type WebhookTopic } from './protocol/webhook-topics.ts';
export * from './public.ts';
export { analysesVerdict } from './text/analyses.ts';
export { changeDetails, changeList } from './text/changes.ts';
export { workWithoutProjectText } from './text/checkouts.ts';
export { errorReply } from './text/command-hints.ts';
export { conflictReport } from './text/conflicts.ts';
export { effectsText, effectsVerdict, summarizeEffects, summaryVerdict } from './text/effects.ts';
export { counted, firstFew, firstLine, indented, lines, paragraphs, utcTime } from './text/layout.ts';
export { lapsedApprovalsText, proposalNews, protectionText } from './text/proposals.ts';
export { holderText } from './text/reports.ts';
export { checkoutLabels } from './text/side-labels.ts';
export { trace } from './trace.ts';
