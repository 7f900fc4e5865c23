/** The operations on a master as a whole, and on its locks. */
import { z } from 'zod';
import { atVersion, count, inMaster, message, nothing, onBranch, operation, text } from './fields.ts';
import { isPortableName } from './paths.ts';
import * as data from './schemas.ts';

export const MASTER_CONTRACT = {
  listMasters: operation(
    'All masters. An administrator also gets any removed ones',
    nothing,
    z.object({ masters: z.array(data.master), removed: z.array(data.removedMaster).optional() }),
  ),
  addMaster: operation(
    "Import a repository. Each file's part is the number of the version that brings it; without one, 1",
    z.strictObject({
      name: z
        .string()
        .refine(
          isPortableName,
          'must be letters, digits, _ and -, at most 64 of them, and no name that Windows reserves',
        ),
      history: z
        .array(z.strictObject({ author: z.string().min(1).max(200), time: z.iso.datetime({ offset: true }), message }))
        .min(1)
        .optional(),
    }),
    data.master.extend({ files: z.number() }),
  ),
  removeMaster: operation(
    'Set a master aside with its grants and checkouts, and free its name',
    inMaster.extend({ wait: z.coerce.number<number>().min(0).max(3600).optional() }),
    data.removedMaster,
  ),
  restoreMaster: operation(
    'Bring a removed master back: by its id, or the last one removed of a name',
    inMaster,
    data.master,
  ),
  exportMaster: operation(
    "A whole version, or a branch as it would be after a proposal, with its own connections or an environment's",
    atVersion.extend({ environment: text.optional(), proposal: count.optional() }),
    z.object({
      master: z.string(),
      version: z.number(),
      files: z.number(),
      environment: z.string().optional(),
      proposal: z.object({ number: z.number(), revision: z.number() }).optional(),
    }),
  ),
  getLock: operation('Who holds the lock, and who waits', onBranch, data.lock),
  breakLock: operation('Take the lock from its holder. Gives the lock as it was', onBranch, data.lock),
};
