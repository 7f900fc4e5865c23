/** The engine's data on the wire. `satisfies` keeps each schema in step with its type. */
import { z } from 'zod';
import { CONFLICT_KINDS, LAYERS, MEMBER_KINDS, TOPICS } from '../../../merge-engine/basics.ts';
import type * as engine from '../../../merge-engine/index.ts';
import { text } from './fields.ts';

export const error = z
  .object({
    kind: z.enum(['input', 'not-found', 'busy', 'unauthenticated', 'forbidden', 'unreachable', 'failed']),
    code: z.string().optional().describe('The cause. See docs/errors.md. A server older than codes sends none.'),
    data: z.record(z.string(), z.unknown()).optional(),
    message: z.string(),
    hint: z.string().optional().describe('The next step with the `mud` command.'),
    plainHint: z.string().optional().describe('The next step, naming no command or flag.'),
  })
  .meta({ id: 'Error' });

export const layer = z.enum(LAYERS);

export const objectRef = z
  .object({ id: z.string(), type: z.string(), name: z.string() })
  .meta({ id: 'ObjectRef' }) satisfies z.ZodType<engine.ObjectRef>;

const propertyRef = z.object({
  property: z.string(),
  label: z.string(),
  entry: z.string().optional(),
  subject: z.string().optional(),
});

export const change = z
  .object({
    kind: z.enum(['added', 'deleted', 'changed', 'renamed', 'moved']),
    object: objectRef,
    layer,
    formerName: z.string().optional(),
    parent: z.string().optional(),
    withParent: z.boolean(),
    properties: z.array(propertyRef.extend({ before: z.string().nullable(), after: z.string().nullable() })),
  })
  .meta({ id: 'Change' }) satisfies z.ZodType<engine.Change>;

export const finding = z
  .object({
    rule: z.string(),
    code: z.string().optional(),
    severity: z.enum(['error', 'warning']),
    object: objectRef,
    message: z.string(),
    mend: z.string(),
  })
  .meta({ id: 'Finding' }) satisfies z.ZodType<engine.Finding>;

export const side = z.enum(['ours', 'theirs']);

export const choice = z
  .union([
    z.strictObject({ take: side }),
    z.strictObject({ value: z.string().max(1_000_000) }),
    z.strictObject({ rename: z.string().max(5000) }),
  ])
  .meta({ id: 'Choice' }) satisfies z.ZodType<engine.Choice>;

export const decision = z.object({
  id: z.string(),
  fingerprint: z.string(),
  choice,
}) satisfies z.ZodType<engine.Decision>;

/** The decisions in a request. Each names its conflict by id or id prefix. */
export const submittedDecisions = z.array(z.strictObject({ id: text, fingerprint: text.optional(), choice })).min(1);

export const gain = z
  .object({
    who: objectRef,
    right: z.enum(['read', 'write', 'rows', 'direct']).describe('To `write` to a database is the Populate privilege.'),
    object: objectRef,
    reason: z
      .object({ kind: z.enum(['data', 'filter', 'default']), objects: z.array(objectRef) })
      .optional()
      .describe('Why, if no permission or row filter has changed. See docs/effects.md.'),
  })
  .meta({
    id: 'Gain',
    description:
      'Access that a role or user has after a change, and had not before. `who.id` is `everyone` for those without a setting of their own.',
  }) satisfies z.ZodType<engine.Gain>;

export const warnings = z.array(z.object({ object: objectRef, message: z.string() }));

export const patch = z.object({
  xudml: z.string(),
  withoutPasswords: z.array(objectRef),
  warnings: warnings.optional(),
});

export const access = z.object({
  access: z.enum(['none', 'read', 'write']),
  restrictions: z.array(z.object({ on: objectRef, who: objectRef, filter: z.string().optional() })),
}) satisfies z.ZodType<engine.Access>;

export const readable = z.object({
  who: objectRef,
  roles: z.array(objectRef),
  objects: z.array(z.object({ object: objectRef, parent: z.string().optional(), ...access.shape })),
}) satisfies z.ZodType<engine.Readable>;

const consequences = z.object({
  effects: z.array(
    z.object({
      action: z.enum(['deletes', 'restores', 'changes', 'adds', 'leaves out']),
      object: objectRef,
      properties: z.array(z.string()),
      contents: z.array(objectRef).optional(),
    }),
  ),
  outside: z.array(objectRef),
  gains: z.array(gain).optional(),
});

export const conflict = z.object({
  id: z.string(),
  fingerprint: z.string(),
  kind: z.enum(CONFLICT_KINDS),
  object: objectRef,
  property: propertyRef.optional(),
  summary: z.string(),
  original: z.string().nullable(),
  ours: z.string().nullable(),
  theirs: z.string().nullable(),
  involved: z.array(objectRef),
  accepts: z.enum(['value', 'rename']).optional(),
  expects: z.enum(['formula', 'sql', 'number', 'flag', 'name', 'text']).optional(),
  choices: z.object({ ours: consequences, theirs: consequences }),
}) satisfies z.ZodType<engine.Conflict>;

export const withheld = z.object({
  object: objectRef,
  property: z.string(),
  label: z.string(),
}) satisfies z.ZodType<engine.Withheld>;

export const unlisted = z.object({
  object: objectRef,
  from: objectRef,
  list: z.string(),
}) satisfies z.ZodType<engine.Unlisted>;

export const treeNode = objectRef.extend({
  label: z.string(),
  isLeaf: z.boolean(),
}) satisfies z.ZodType<engine.TreeNode>;

const cell = z.object({
  text: z.string(),
  links: z.array(z.object({ start: z.number(), end: z.number(), object: objectRef })),
  isFormula: z.boolean().optional(),
}) satisfies z.ZodType<engine.Cell>;

const aspect = z
  .object({ topic: z.enum(TOPICS), title: z.string(), headings: z.array(z.string()), rows: z.array(z.array(cell)) })
  .meta({
    description:
      'A table for people to read. Without headings, each row is a label and its value. A link gives the UTF-16 offsets at which a cell names an object.',
  }) satisfies z.ZodType<engine.Aspect>;

export const objectDetails = z.object({
  object: objectRef,
  layer,
  ancestors: z.array(treeNode),
  aspects: z.array(aspect).optional(),
  properties: z.array(propertyRef.extend({ value: z.string() })),
  star: z.array(z.object({ table: objectRef, joinedTo: z.string() })),
}) satisfies z.ZodType<engine.ObjectDetails>;

export const lineage = z.object({
  object: objectRef,
  nodes: z.array(objectRef.extend({ layer, table: objectRef.optional() })),
  edges: z.array(z.object({ from: z.string(), to: z.string(), label: z.string() })),
}) satisfies z.ZodType<engine.Lineage>;

export function members<T extends z.ZodType>(member: T) {
  return z.partialRecord(z.enum(MEMBER_KINDS), z.array(member).optional());
}

export const project = z.object({
  id: z.string(),
  name: z.string(),
  description: z.string(),
  members: members(objectRef),
}) satisfies z.ZodType<engine.Project>;

export const pull = z.object({ object: objectRef, how: z.string() }) satisfies z.ZodType<engine.InclusionStep>;

export const subsetPreview = z.object({
  counts: z.array(z.object({ layer, type: z.string(), count: z.number() })),
  objects: z.array(pull.extend({ layer, from: objectRef.optional() })),
  shared: z.array(z.object({ project: z.string(), objects: z.array(objectRef) })),
}) satisfies z.ZodType<engine.SubsetPreview>;
