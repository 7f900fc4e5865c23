/** The server's own data on the wire. Times are ISO 8601, in UTC. */
import { z } from 'zod';
import { ROLES } from '../routes.ts';
import { analyses } from './catalog.ts';
import { effects } from './effects.ts';
import * as model from './model.ts';
import { entry } from './reviews.ts';

export const role = z.enum(ROLES);

export const user = z.object({ name: z.string(), role, disabled: z.boolean() }).meta({ id: 'User' });

export const token = z
  .object({ id: z.string(), user: z.string(), label: z.string(), created: z.string(), expires: z.string().nullable() })
  .meta({ id: 'Token' });

export const invitation = z
  .object({ code: z.string(), expires: z.string(), publicUrl: z.string().nullable() })
  .meta({ id: 'Invitation', description: "Its link is the server's URL, then `/invitation#` and the code." });

export const auditEntry = z.object({
  time: z.string(),
  user: z.string().nullable(),
  action: z.string(),
  detail: z.string(),
  address: z.string(),
});

const holder = z.object({
  /** The lock's holder, or null for a `.lck` file that this server did not create. */
  user: z.string().nullable(),
  purpose: z.enum(['merge', 'publish', 'maintenance', 'unknown']),
  checkout: z.string().optional(),
  since: z.string(),
  /** When a merge's lease ends, unless there is activity. */
  expires: z.string().optional(),
});

export const lock = z
  .object({
    holder: holder.nullable(),
    queue: z.array(holder),
    fingerprint: z.string().optional().describe('Present with a holder. It changes whenever the lock is taken anew.'),
  })
  .meta({ id: 'Lock' });

export const importBase = z
  .object({ kind: z.enum(['version', 'import', 'outside']), version: z.number().optional() })
  .describe('What a copy started from: a version, the copy that a version imported, or another outside copy.');

export const version = z
  .object({
    version: z.number(),
    kind: z.enum(['import', 'publish', 'project', 'revert', 'merge', 'pick']),
    author: z.string(),
    time: z.string(),
    message: z.string(),
    projects: z.array(z.string()),
    /** The version that the author's checkout was based on. */
    originalVersion: z.number().optional(),
    /** The branch that the version was made on. */
    branch: z.string(),
    /** The first parent and, for a merge, the version that was merged in. */
    parents: z.array(z.number()),
    reverts: z.number().optional(),
    /** The version that was picked, or the newest of several. */
    picks: z.number().optional(),
    /** All the versions that were picked, oldest first. Present only if there are several. */
    pickedVersions: z.array(z.number()).optional(),
    /** The outside copy that an import merged. The first version has none. */
    imported: z
      .object({
        name: z.string(),
        environment: z.string().optional(),
        base: importBase,
        fingerprint: z.string().describe('It is the same for the same copy on the same base.'),
        baseFingerprint: z.string().describe('It is the same for the same base.'),
      })
      .optional(),
    /** The branch or tag that was merged in. */
    merges: z.string().optional(),
    /** The proposal that became this version, with its approvers, passed external tests and publisher. */
    proposal: z
      .object({
        number: z.number(),
        revision: z.number(),
        approvers: z.array(z.string()),
        tests: z.array(z.string()),
        publisher: z.string(),
      })
      .optional(),
    /** The version's tags. Present only in history, and only if there are any. */
    tags: z.array(z.string()).optional(),
    changeCount: z.number(),
    decisionCount: z.number(),
  })
  .meta({ id: 'Version' });

export const master = z.object({ name: z.string(), head: version, lock }).meta({ id: 'Master' });

export const conflict = model.conflict
  .extend({
    /** The version that first made the other side's value, and the merge or the pick that brought it to the branch. */
    published: version
      .pick({ version: true, author: true, message: true })
      .extend({ broughtBy: version.pick({ version: true, kind: true, author: true }).optional() })
      .optional(),
  })
  .meta({ id: 'Conflict' });

export const decidedConflict = model.conflict
  .extend({ choice: model.choice, by: z.string() })
  .meta({ id: 'DecidedConflict' });

export const versionDetails = version.extend({
  /** The next version on the same branch. */
  next: z.number().optional(),
  changes: z.array(model.change),
  decisions: z.array(decidedConflict),
  unlisted: z.array(model.unlisted),
  /** The access that roles and users gained. Absent if it was not computed. */
  gains: z.array(model.gain).optional(),
  effects: effects.optional(),
  analyses: analyses.optional(),
});

/** Changes that reached a branch, under the version that first made them. */
export const attributedChanges = version.extend({
  changes: z.array(model.change),
  /** The merge or pick that brought or rejected the changes. Absent if the version itself is on the branch. */
  broughtBy: version.optional(),
  /** What the changes do to the project or the subject area, if one was asked about. */
  effects: effects.optional(),
});

export const removedMaster = z
  .object({ id: z.string(), name: z.string(), removed: z.string() })
  .meta({ id: 'RemovedMaster', description: 'A master that is set aside, and can be restored by its id.' });

/** The result of a merge or a preview: its changes, and the conflicts and findings that block it. */
export const report = z
  .object({
    /** The version that was made, or null if none was. */
    version: z.number().nullable(),
    conflicts: z.array(conflict),
    decisions: z.array(decidedConflict),
    changes: z.array(model.change),
    findings: z.array(model.finding),
    withheld: z.array(model.withheld),
    /** The objects that a refresh was asked to include, and that the checkout already had. */
    alreadyIncluded: z.array(model.objectRef).optional(),
    unlisted: z.array(model.unlisted),
    gains: z.array(model.gain).optional(),
    effects: effects.optional(),
    analyses: analyses.optional(),
    /** Set by a merge or a preview for a protected branch, which takes no lock, and is followed by a proposal. */
    isProtected: z.boolean().optional(),
    /** The open proposal that a direct publish of its checkout has withdrawn. */
    withdrawnProposal: z.number().optional(),
  })
  .meta({ id: 'Report' });

export const checkout = z
  .object({
    id: z.string(),
    master: z.string(),
    branch: z.string(),
    user: z.string(),
    /** The checked-out projects, or null for the whole master. */
    projects: z.array(z.string()).nullable(),
    opened: z.string(),
    version: z.number(),
    behind: z.number(),
    conflictCount: z.number(),
    /** The command that stopped on conflicts, with its options and decision count. Present until it is repeated. */
    stopped: z
      .discriminatedUnion('action', [
        z.object({
          action: z.enum(['publish', 'propose']),
          withConnections: z.boolean(),
          allowMassDelete: z.boolean(),
        }),
        z.object({ action: z.literal('refresh'), include: z.array(z.string()) }),
      ])
      .and(z.object({ decisionCount: z.number() }))
      .optional(),
  })
  .meta({ id: 'Checkout' });

export const work = z.object({
  checkout,
  /** The edits that `mud watch` has reported. `others` edit the same object, or one with the same name. */
  edits: z.array(z.object({ object: model.objectRef, others: z.array(z.string()) })),
  /** The newest version by the checkout's owner, from any checkout. */
  lastVersion: version.optional(),
});

/** How a checkout's original changes. The bundle has each new content that the client does not hold. */
export const update = z.object({
  version: z.number(),
  /** The current names of the checkout's projects. */
  projects: z.array(z.string()).optional(),
  /** The hash of each file that is new or changed, and null for each that is gone. */
  files: z.record(z.string(), z.string().nullable()),
});

export const overlap = z
  .object({
    object: model.objectRef,
    user: z.string(),
    version: z.number().optional(),
    checkout: z.string().optional(),
  })
  .meta({
    id: 'Overlap',
    description: 'Someone else has published an object that you changed (version), or is editing it (checkout).',
  });

export const event = z.discriminatedUnion('type', [
  z.object({ type: z.literal('lock'), master: z.string(), branch: z.string(), lock }),
  z.object({ type: z.literal('version'), master: z.string(), branch: z.string(), version }),
  z.object({ type: z.literal('checkout'), master: z.string(), branch: z.string(), checkout: z.string() }),
  z.object({
    type: z.literal('proposal'),
    master: z.string(),
    branch: z.string(),
    proposal: z.object({ number: z.number(), author: z.string(), message: z.string() }),
    entry,
  }),
  /** The master, a branch or a tag has been added or removed, or an environment, a protection or the catalog has changed. */
  z.object({ type: z.literal('names'), master: z.string() }),
]);

export const failure = z.object({ error: model.error }).meta({ id: 'Failure' });

export type User = z.infer<typeof user>;
export type Token = z.infer<typeof token>;
export type Invitation = z.infer<typeof invitation>;
export type AuditEntry = z.infer<typeof auditEntry>;
export type LockHolder = z.infer<typeof holder>;
export type Lock = z.infer<typeof lock>;
export type Version = z.infer<typeof version>;
export type VersionDetails = z.infer<typeof versionDetails>;
export type AttributedChanges = z.infer<typeof attributedChanges>;
export type MasterInfo = z.infer<typeof master>;
export type RemovedMaster = z.infer<typeof removedMaster>;
export type ServerConflict = z.infer<typeof conflict>;
export type Decided = z.infer<typeof decidedConflict>;
export type Report = z.infer<typeof report>;
export type CheckoutInfo = z.infer<typeof checkout>;
export type WorkInfo = z.infer<typeof work>;
export type Update = z.infer<typeof update>;
export type Overlap = z.infer<typeof overlap>;
export type ServerEvent = z.infer<typeof event>;
