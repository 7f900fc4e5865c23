/** The operations on copies that were changed outside mud. */
import { z } from 'zod';
import { effects } from '../schemas/effects.ts';
import { inMaster, noInput, text, versionRef } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import { mergeFields, replayReport } from './branches.ts';
import { operation } from './declaration.ts';
import { environmentName } from './releases.ts';

const copy = z.string().max(64).describe('What `addCopy` gave for it.');
const equalize = z.boolean().optional().describe('Match objects by qualified name where their ids differ.');

const importOutcome = replayReport.extend({
  /** The target branch. */
  into: z.string(),
  /** What the copy is called. */
  name: z.string(),
  base: data.importBase,
  /** Whether the copy differs from its base, so that a version is worth making even if it changes nothing. */
  hasChanges: z.boolean(),
  /** How many of the errors the copy has by itself. `acceptErrors` makes warnings of those. */
  ownErrorCount: z.number(),
  /** The branch's last import of that name, if it was of this very copy and base. Nothing is then done. */
  importedIn: z.number().optional(),
});

const drift = z.object({
  environment: z.string(),
  /** The version that is marked as deployed. */
  version: z.number(),
  changes: z.array(model.change),
  effects,
});

export const IMPORT_OPERATIONS = {
  addCopy: operation('POST', '/copies', 'admin', {
    summary: 'Send a repository for `importCopy` or `findDrift`. The server keeps it for an hour after its last use',
    input: noInput,
    output: z.object({ copy: z.string(), files: z.number() }),
    files: 'in',
  }),
  importCopy: operation('POST', '/masters/:master/imports', 'admin', {
    summary:
      'Merge an outside copy into a branch. Ours is the copy. Without a base, it started from the last import of its name or its environment, or from a later deployment there',
    input: inMaster.extend({
      copy,
      base: versionRef.optional(),
      baseCopy: copy.optional(),
      name: environmentName
        .optional()
        .describe('What to call the copy: by default its environment, `vendor` or `copy`.'),
      into: text.optional(),
      environment: text.optional().describe('The environment that the copy is from, whose values are left out.'),
      equalize,
      withConnections: z.boolean().optional(),
      allowMassDelete: z.boolean().optional(),
      acceptErrors: z.boolean().optional(),
      ...mergeFields,
    }),
    output: importOutcome,
  }),
  findDrift: operation('POST', '/masters/:master/environments/:environment/drift', 'admin', {
    summary: 'How a copy differs from what is marked as deployed in an environment. It changes nothing',
    input: inMaster.extend({ environment: text, copy, equalize }),
    output: drift,
  }),
};

export type ImportOutcome = z.infer<typeof importOutcome>;
export type Drift = z.infer<typeof drift>;
