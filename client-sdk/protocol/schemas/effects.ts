/** The effects of a change, and who can read a column, on the wire. */
import { z } from 'zod';
import type * as engine from '../../../merge-engine/index.ts';
import { access, gain, objectRef } from './model.ts';

export const analysisBreak = z
  .object({
    kind: z.enum(['deleted', 'moved', 'renamed', 'unaliased', 'unavailable']),
    object: objectRef,
    subjectArea: z.string().describe('Empty for a variable or an init block.'),
    newName: z.string().optional(),
    takenBy: objectRef.optional(),
    businessModel: objectRef.optional(),
  })
  .meta({
    id: 'Break',
    description: 'A name by which analyses no longer find `object`. If it leads elsewhere now, `takenBy` is there.',
  }) satisfies z.ZodType<engine.Break>;

const cause = z.object({ cause: objectRef, properties: z.array(z.string()) });

export const resultChange = cause
  .extend({
    objects: z.array(objectRef),
    shares: z.array(z.object({ subjectArea: z.string(), count: z.number(), total: z.number() })).optional(),
  })
  .meta({
    id: 'ResultChange',
    description: 'What may give other results. A table or a subject area stands for all of its columns.',
  }) satisfies z.ZodType<engine.ResultChange>;

export const affectedColumns = cause.extend({
  columns: z.array(objectRef),
}) satisfies z.ZodType<engine.AffectedColumns>;

export const project = z.object({ id: z.string(), name: z.string() });

export const effects = z
  .object({
    breaks: z.array(analysisBreak),
    results: z.array(resultChange),
    variables: z.array(objectRef),
    gains: z.array(gain),
    losses: z.array(gain),
    security: z.array(
      z.object({
        object: objectRef,
        properties: z.array(z.string()),
        feeds: z.array(objectRef).optional(),
        restricted: z.array(objectRef).optional(),
      }),
    ),
    projects: z.array(z.object({ project, objects: z.array(objectRef) })),
  })
  .meta({
    id: 'Effects',
    description:
      'What a change does to the people who use the model. See docs/effects.md. Where it is absent, that is not known: conflicts or errors stand in the way, or the server is older.',
  }) satisfies z.ZodType<engine.Effects>;

export const effectsSummary = z
  .object({
    breakCount: z.number(),
    /** How many subject areas have results that may differ. */
    subjectAreaCount: z.number(),
    variableCount: z.number(),
    /** How many saved items break. Absent without a catalog. */
    brokenItemCount: z.number().optional(),
    access: z.enum([
      'widens',
      'widens and narrows',
      'narrows',
      'narrows and may widen',
      'may change',
      'stays as it is',
    ]),
  })
  .meta({ id: 'EffectsSummary' });

export type EffectsSummary = z.infer<typeof effectsSummary>;

export const columnReaders = z.object({
  object: objectRef,
  ways: z.array(
    z.object({
      column: objectRef,
      shows: objectRef,
      how: z.enum(['itself', 'mapping', 'formula']),
      readers: z.array(access.extend({ who: objectRef })),
    }),
  ),
  direct: z.array(z.object({ who: objectRef, database: objectRef, isCertain: z.boolean() })),
}) satisfies z.ZodType<engine.ColumnReaders>;
