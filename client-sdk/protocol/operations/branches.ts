/** The operations on branches and tags, including branch merges and picks. */
import { z } from 'zod';
import { count, inMaster, message, text, versionRef, wait } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import { protection } from '../schemas/reviews.ts';
import { MOST_PICKS } from '../versions.ts';
import { relayedOperation } from './declaration.ts';

const branch = z
  .object({
    name: z.string(),
    head: data.version,
    lock: data.lock,
    /** How many versions the branch has that `main` lacks. Merges without decisions are not counted. */
    ahead: z.number(),
    /** How many versions `main` has that the branch lacks, counted likewise. */
    behind: z.number(),
    checkoutCount: z.number(),
    protection: protection.nullable(),
  })
  .meta({ id: 'Branch' });

const tag = z.object({ name: z.string(), version: data.version }).meta({ id: 'Tag' });

/** The fields of a request that merges versions, and may meet conflicts. */
export const mergeFields = {
  message: message.optional(),
  dryRun: z.boolean().optional(),
  prefer: model.side.optional(),
  decisions: z.array(model.decision).optional(),
  shown: z
    .strictObject({
      head: count,
      source: count.optional(),
      fingerprint: z.string().max(64).optional(),
      analyses: z.string().max(64).optional(),
    })
    .optional()
    .describe(
      "A preview's `head`, `source`, `fingerprint` and `analyses.fingerprint`. If any has changed since, the request is refused.",
    ),
  wait,
};

export const replayReport = data.report.extend({
  head: z.number().optional().describe('The newest version of the target branch, with which this was merged.'),
  fingerprint: z.string().optional().describe('That of an import’s copy and base, or of the versions of a pick.'),
});

const replayOutcome = replayReport.extend({
  /** The version that was merged or picked: of several picks, the newest. */
  source: z.number(),
  /** The target branch. */
  into: z.string(),
  /** How many versions the source brings that the branch did not have. */
  incoming: z.number(),
  /** Earlier merges of the same two sides that were reverted. Their changes stay undone. */
  reverted: z.array(z.object({ merge: z.number(), by: z.number() })),
  /** The earlier versions that a pick builds on and the branch lacks, if they cause a conflict. */
  needs: z.array(data.version).optional(),
  /** The versions of a pick, oldest first, each with why it is among them. */
  picked: z.array(data.version.extend({ reason: z.enum(['named', 'message', 'revert', 'needed']) })).optional(),
  /** The one of several picks whose conflicts or errors these are. Those after it have not been tried yet. */
  stoppedAt: z.number().optional(),
});

export const BRANCH_OPERATIONS = {
  // Names are not path parameters, since they may hold slashes, which some proxies refuse in a path.
  listBranches: relayedOperation('GET', '/masters/:master/branches', 'viewer', {
    summary: 'All branches, `main` first',
    input: inMaster,
    output: z.object({ branches: z.array(branch) }),
  }),
  addBranch: relayedOperation('POST', '/masters/:master/branches', 'admin', {
    summary: 'Start a branch at a version: without one, at the newest of `main`',
    input: inMaster.extend({ name: text, from: versionRef.optional() }),
    output: branch,
  }),
  removeBranch: relayedOperation('DELETE', '/masters/:master/branches', 'admin', {
    summary: 'Remove a branch. Its versions stay. One with versions that no other branch has needs `unmerged`',
    input: inMaster.extend({
      name: text,
      unmerged: z.literal('abandon').optional(),
      head: count.optional().describe('The newest version as it was shown. If it is another, the request is refused.'),
    }),
    output: z.object({ name: z.string(), version: z.number() }),
  }),
  mergeBranch: relayedOperation('POST', '/masters/:master/merges', 'admin', {
    summary: 'Merge a branch, or all up to a version, into a branch. Ours is the incoming side',
    input: inMaster.extend({ source: versionRef, into: text, ...mergeFields }),
    output: replayOutcome,
  }),
  pickVersion: relayedOperation('POST', '/masters/:master/picks', 'admin', {
    summary: 'Copy the changes of one or more versions to a branch, as one version. Ours is the incoming side',
    input: inMaster.extend({
      version: versionRef.optional(),
      versions: z.array(versionRef).max(MOST_PICKS).optional(),
      grep: text
        .optional()
        .describe('Also the versions of `from` that the branch lacks, and whose messages have this as a whole word.'),
      from: versionRef.optional().describe('Where `grep` looks. By default, in `main`.'),
      withNeeded: z.boolean().optional().describe('Also the versions that these build on, if the branch lacks them.'),
      into: text,
      ...mergeFields,
    }),
    output: replayOutcome,
  }),
  listTags: relayedOperation('GET', '/masters/:master/tags', 'viewer', {
    summary:
      'All tags, that of the newest version first. `previous` is the newest tag of a version that went into its own',
    input: inMaster,
    output: z.object({ tags: z.array(tag.extend({ previous: z.string().optional() })) }),
  }),
  addTag: relayedOperation('POST', '/masters/:master/tags', 'admin', {
    summary: 'Name a version for good: without one, the newest of `main`',
    input: inMaster.extend({ name: text, version: versionRef.optional() }),
    output: tag,
  }),
  removeTag: relayedOperation('DELETE', '/masters/:master/tags', 'admin', {
    summary: 'Remove a tag. Its version stays',
    input: inMaster.extend({
      name: text,
      version: count.optional().describe('Its version as it was shown. If it is another, the request is refused.'),
    }),
    output: tag,
  }),
};

export type BranchInfo = z.infer<typeof branch>;
export type ReplayReport = z.infer<typeof replayReport>;
export type ReplayOutcome = z.infer<typeof replayOutcome>;
