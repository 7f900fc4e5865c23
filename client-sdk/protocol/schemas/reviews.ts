/** Proposals on the wire. */
import { z } from 'zod';
import { effectsSummary, project } from './effects.ts';
import * as model from './model.ts';

export const protection = z
  .object({
    /** How many approvals a proposal needs for each of its projects. */
    approvals: z.number(),
    /** The external tests that a proposal must pass. */
    tests: z.array(z.string()),
  })
  .meta({ id: 'Protection' });

const verdict = z.object({ test: z.string(), passed: z.boolean(), text: z.string().optional() });

const action = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('proposed'), text: z.string() }),
  /** A comment. `thread` is the id of its thread's first comment. */
  z.object({ kind: z.literal('commented'), text: z.string(), thread: z.number(), object: model.objectRef.optional() }),
  z.object({ kind: z.literal('settled'), thread: z.number(), isSettled: z.boolean() }),
  z.object({ kind: z.literal('decided'), objects: z.array(model.objectRef) }),
  /** An approval. `widerAccess` is that of `standing` at the time. Those of older releases lack it. */
  z.object({ kind: z.literal('approved'), text: z.string().optional(), widerAccess: z.array(z.string()).optional() }),
  verdict.extend({ kind: z.literal('tested') }),
  z.object({ kind: z.literal('declined'), text: z.string() }),
  /** A withdrawal. `version` is set if the checkout was published directly instead. */
  z.object({ kind: z.literal('withdrawn'), version: z.number().optional() }),
  /** A publish. `version` is null if the branch already had all the changes. */
  z.object({ kind: z.literal('published'), version: z.number().nullable() }),
]);

export const entry = z
  .object({ id: z.number(), time: z.string(), user: z.string(), revision: z.number() })
  .and(action)
  .meta({ id: 'ProposalEntry', description: 'Something that a user did to a proposal, at one of its revisions.' });

/** The result that publishing a proposal would have on version `head`, the newest of its branch. */
const mergeStatus = z.object({
  state: z.enum(['clean', 'empty', 'conflicts', 'errors', 'refused']),
  head: z.number(),
  conflictCount: z.number(),
  findingCount: z.number(),
  /** The message and the hint of `error` as one text, for clients that know no codes. */
  refusal: z.string().optional(),
  error: model.error.optional(),
  /** The projects, other than the proposal's own, that hold an object which it changes. */
  otherProjects: z.array(project).optional(),
  /** Absent while conflicts or errors keep the effects from being known. */
  effects: effectsSummary.optional(),
  /** A hash of the changes, conflicts, decisions and effects. Work on the branch that leaves these alone keeps it. */
  fingerprint: z.string().optional(),
  /** A hash of each way in which it widens access, or may. An approval counts only if it was given for all of them. */
  widerAccess: z.array(z.string()).optional(),
});

const unmetRequirements = z.object({
  /** The missing approvals. `project` is null for the whole master. An administrator may approve for any lead. */
  approvals: z.array(z.object({ project: z.string().nullable(), count: z.number(), leads: z.array(z.string()) })),
  tests: z.array(z.string()),
});

export const proposal = z
  .object({
    number: z.number(),
    master: z.string(),
    branch: z.string(),
    author: z.string(),
    /** The id of the checkout that it came from. Older servers omit it. */
    checkout: z.string().optional(),
    /** Whether that checkout is open, and has neither discarded its edits nor been published directly since. */
    isInCheckout: z.boolean().optional(),
    message: z.string(),
    /** The projects of the author's checkout, or null for the whole master. */
    projects: z.array(z.string()).nullable(),
    status: z.enum(['open', 'published', 'declined', 'withdrawn']),
    /** The number of the proposal's content. Proposing again raises it, and so does a decision by the author. */
    revision: z.number(),
    opened: z.string(),
    updated: z.string(),
    /** The version that the proposal was published as. */
    version: z.number().nullable(),
    commentCount: z.number(),
    /** The approvers of the current revision. `verdicts` is likewise of that revision only. */
    approvers: z.array(z.string()),
    verdicts: z.array(verdict.extend({ by: z.string() })),
    /** The merge status. It and `lacking` are present only while the proposal is open. */
    standing: mergeStatus.optional(),
    lacking: unmetRequirements.optional(),
    /** Who has approved this revision, but not the wider access that it has come to give since. */
    lapsedApprovers: z.array(z.string()).optional(),
    /** What the requesting user may do with the proposal. */
    may: z.array(z.enum(['comment', 'approve', 'decide', 'publish', 'withdraw'])),
    /**
     * What the proposal waits for the requesting user to do. `reading` is for the lead of another project.
     * A declined one waits for its author's `mending`.
     */
    waitsFor: z.enum(['review', 'mending', 'publishing', 'reading']).nullable(),
  })
  .meta({ id: 'Proposal' });

export type Protection = z.infer<typeof protection>;
export type ProposalAction = z.infer<typeof action>;
export type ProposalEntry = z.infer<typeof entry>;
export type MergeStatus = z.infer<typeof mergeStatus>;
export type UnmetRequirements = z.infer<typeof unmetRequirements>;
export type ProposalInfo = z.infer<typeof proposal>;
