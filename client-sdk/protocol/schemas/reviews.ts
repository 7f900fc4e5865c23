/** Proposals on the wire. */
import { z } from 'zod';
import * as model from './model.ts';

export const protection = z
  .object({
    /** How many a proposal needs for each of its projects. */
    approvals: z.number(),
    /** The outside tests that it must pass. */
    tests: z.array(z.string()),
  })
  .meta({ id: 'Protection' });

const verdict = z.object({ test: z.string(), passed: z.boolean(), text: z.string().optional() });

const action = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('proposed'), text: z.string() }),
  /** `thread` is the id of the thread's first comment. */
  z.object({ kind: z.literal('commented'), text: z.string(), thread: z.number(), object: model.objectRef.optional() }),
  z.object({ kind: z.literal('settled'), thread: z.number(), isSettled: z.boolean() }),
  z.object({ kind: z.literal('decided'), objects: z.array(model.objectRef) }),
  z.object({ kind: z.literal('approved'), text: z.string().optional() }),
  verdict.extend({ kind: z.literal('tested') }),
  z.object({ kind: z.literal('declined'), text: z.string() }),
  /** With a version, its checkout was published directly as that. */
  z.object({ kind: z.literal('withdrawn'), version: z.number().optional() }),
  /** Without a version, the branch had all of it already. */
  z.object({ kind: z.literal('published'), version: z.number().nullable() }),
]);

export const entry = z
  .object({ id: z.number(), time: z.string(), user: z.string(), revision: z.number() })
  .and(action)
  .meta({ id: 'ProposalEntry', description: 'Something that a user did to a proposal, at one of its revisions.' });

/** What would come of publishing it onto version `head`, the newest of its branch. */
const mergeStatus = z.object({
  state: z.enum(['clean', 'empty', 'conflicts', 'errors', 'refused']),
  head: z.number(),
  conflictCount: z.number(),
  findingCount: z.number(),
  /** The message and the hint of `error` as one text, for clients that know no codes. */
  refusal: z.string().optional(),
  error: model.error.optional(),
});

const unmetRequirements = z.object({
  /** `project` is null for a proposal of everything. An administrator may stand in for any lead. */
  approvals: z.array(z.object({ project: z.string().nullable(), count: z.number(), leads: z.array(z.string()) })),
  tests: z.array(z.string()),
});

export const proposal = z
  .object({
    number: z.number(),
    master: z.string(),
    branch: z.string(),
    author: z.string(),
    message: z.string(),
    /** Null for a proposal from a checkout of everything. */
    projects: z.array(z.string()).nullable(),
    status: z.enum(['open', 'published', 'declined', 'withdrawn']),
    /** Names the content. Proposing again raises it, and so does a decision by the author. */
    revision: z.number(),
    opened: z.string(),
    updated: z.string(),
    /** The version that it became. */
    version: z.number().nullable(),
    commentCount: z.number(),
    /** These two are of this revision alone. */
    approvers: z.array(z.string()),
    verdicts: z.array(verdict.extend({ by: z.string() })),
    /** These two are there while it is open. */
    standing: mergeStatus.optional(),
    lacking: unmetRequirements.optional(),
    /** What the user who asks may do, and what it waits for them to do. */
    may: z.array(z.enum(['comment', 'approve', 'decide', 'publish', 'withdraw'])),
    waitsFor: z.enum(['review', 'mending', 'publishing']).nullable(),
  })
  .meta({ id: 'Proposal' });

export type Protection = z.infer<typeof protection>;
export type ProposalAct = z.infer<typeof action>;
export type ProposalEntry = z.infer<typeof entry>;
export type MergeStatus = z.infer<typeof mergeStatus>;
export type Lacking = z.infer<typeof unmetRequirements>;
export type ProposalInfo = z.infer<typeof proposal>;
