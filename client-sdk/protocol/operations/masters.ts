/** The operations on a master as a whole, and on its locks. */
import { z } from 'zod';
import { isPortableName } from '../paths.ts';
import { catalogInfo } from '../schemas/catalog.ts';
import { atVersion, count, inMaster, message, noInput, onBranch, text } from '../schemas/fields.ts';
import { warnings } from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import { operation, relayedOperation } from './declaration.ts';

const refKind = z.enum(['branch', 'tag']);

const pastVersion = z.strictObject({
  author: z.string().min(1).max(200),
  time: z.iso.datetime({ offset: true }),
  message,
  branch: text.optional().describe('The branch that it was made on. Without one, `main`.'),
  parents: z
    .array(count)
    .max(2)
    .optional()
    .describe('The first parent, and one that was merged in. By default, the version before.'),
});

export const MASTER_OPERATIONS = {
  listMasters: relayedOperation('GET', '/masters', 'viewer', {
    summary: 'All masters, each with any catalog that it has. An administrator also gets any removed ones',
    input: noInput,
    output: z.object({
      masters: z.array(data.master.extend({ catalog: catalogInfo.optional() })),
      removed: z.array(data.removedMaster).optional(),
    }),
  }),
  addMaster: operation('POST', '/masters', 'admin', {
    summary: "Import a repository. Each file's part is the number of the version that brings it; without one, 1",
    input: z.strictObject({
      name: z
        .string()
        .refine(
          isPortableName,
          'must be letters, digits, _ and -, at most 64 of them, and no name that Windows reserves',
        ),
      history: z.array(pastVersion).min(1).optional(),
      refs: z
        .array(z.strictObject({ kind: refKind, name: text, version: count }))
        .optional()
        .describe('The tags, and the branches other than `main`. A branch of the history that is not here is removed.'),
    }),
    output: data.master.extend({
      files: z.number(),
      renamed: z
        .array(z.object({ kind: refKind, from: z.string(), to: z.string(), cause: z.string() }))
        .optional()
        .describe('The branches and tags whose names a master cannot have.'),
    }),
    files: 'in',
  }),
  removeMaster: relayedOperation('DELETE', '/masters/:master', 'admin', {
    summary: 'Set a master aside with its grants and checkouts, and free its name',
    input: inMaster.extend({ wait: z.coerce.number<number>().min(0).max(3600).optional() }),
    output: data.removedMaster,
  }),
  restoreMaster: relayedOperation('POST', '/removed-masters/:master/restore', 'admin', {
    summary: 'Bring a removed master back: by its id, or the last one removed of a name',
    input: inMaster,
    output: data.master,
  }),
  exportMaster: operation('GET', '/masters/:master/export', 'admin', {
    summary:
      "A whole version, or a branch as it would be after a proposal, with its own connections or an environment's",
    input: atVersion.extend({ environment: text.optional(), proposal: count.optional() }),
    output: z.object({
      master: z.string(),
      version: z.number(),
      files: z.number(),
      environment: z.string().optional(),
      proposal: z.object({ number: z.number(), revision: z.number() }).optional(),
      warnings: warnings.optional().describe('With an environment: what the export has as in development, or empty.'),
    }),
    files: 'out',
  }),
  getLock: relayedOperation('GET', '/masters/:master/lock', 'viewer', {
    summary: 'Who holds the lock, and who waits',
    input: onBranch,
    output: data.lock,
  }),
  breakLock: relayedOperation('DELETE', '/masters/:master/lock', 'admin', {
    summary: 'Take the lock from its holder. Gives the lock as it was',
    input: onBranch.extend({
      fingerprint: text.optional().describe('That of the lock as it was shown. A lock taken since is not broken.'),
    }),
    output: data.lock,
  }),
};
