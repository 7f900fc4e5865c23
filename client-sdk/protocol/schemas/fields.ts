/** The fields that many operations share. */
import { z } from 'zod';

export const text = z.string().min(1).max(5000);
export const count = z.coerce.number<number>().int().positive();
export const dateOrTime = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true })],
  'must be a date such as 2026-03-31, or a time with its zone',
);
export const message = z
  .string()
  .max(20_000)
  .regex(/^[^\0]*$/, 'must be text')
  .regex(/\S/, 'must not be empty');
export const wait = z.number().min(0).max(3600).optional();

export const versionRef = z
  .union([z.number().int().positive(), text], 'must be the number of a version, a tag or a branch')
  .meta({
    id: 'VersionRef',
    description: "A version's number, a tag, a branch for its newest version, or an environment for its deployed one.",
  });

export const noInput = z.strictObject({});
export const noOutput = z.object({});
export const inMaster = z.strictObject({ master: text });
/** The input that names a master and a branch. The default branch is `main`. */
export const onBranch = inMaster.extend({ branch: text.optional() });
/** The input that names a master and a version. The default is the newest of `main`. */
export const atVersion = inMaster.extend({ at: versionRef.optional() });
