/** The operations of `mud app` itself. Each is a POST to `LOCAL_PREFIX/<name>`, which only the app's page may send. */
import { z } from 'zod';
import type { ErrorJson } from '../../../merge-engine/basics.ts';
import type { Status } from '../../checkout/checkout.ts';
import type { Outcome } from '../../checkout/submit.ts';
import type { Discarded, Undone } from '../../checkout/undo.ts';
import { noInput } from '../schemas/fields.ts';
import type { Schemas } from './declaration.ts';

/** The long-running operations. Only one runs in a folder at a time. */
export type FolderTask =
  'checkOut' | 'refresh' | 'restore' | 'preview' | 'merge' | 'abort' | 'publish' | 'propose' | 'settle' | 'discard';

export interface FolderStatus extends Status {
  id: string;
  /** The URL of the server that the folder was checked out from. */
  url: string;
  /** The task that is running in the folder, whichever page started it. */
  task: FolderTask | undefined;
  /** The error that kept the changes from being read, such as a half-saved or broken file. */
  unreadable?: ErrorJson;
  /** Whether files have been replaced since the user last confirmed that they reopened the model. */
  mustReopen: boolean;
}

/** A checkout that the app lists. It has no id if the folder is missing, or no longer a checkout. */
const knownFolder = z.object({ folder: z.string(), id: z.string().optional() });

const inFolder = z.strictObject({ folder: z.string() });
const mergeInput = inFolder.extend({
  allowMassDelete: z.boolean().optional(),
  withConnections: z.boolean().optional(),
});
const publishInput = mergeInput.extend({ message: z.string() });
const outcome = z.custom<Outcome>();

export const LOCAL_OPERATIONS = {
  /** Returns the server's URL, which is null until the user has signed in, and the listed checkouts. */
  getApp: { input: noInput, output: z.object({ server: z.string().nullable(), folders: z.array(knownFolder) }) },
  acceptInvitation: { input: z.strictObject({ link: z.string() }), output: z.void() },
  quit: { input: z.strictObject({ force: z.boolean().optional() }), output: z.void() },
  listFolders: {
    input: z.strictObject({ path: z.string().optional() }),
    output: z.object({
      /** The nearest folder that exists, at or above the one that was asked for. */
      path: z.string(),
      parent: z.string().optional(),
      folders: z.array(z.object({ name: z.string(), path: z.string(), isCheckout: z.boolean() })),
      /** The home folder, and the drives. */
      starts: z.array(z.string()),
    }),
  },
  /** Checks the given folder for a new checkout, or else proposes an unused one called `name`. */
  findPlace: {
    input: z.strictObject({ folder: z.string().optional(), parent: z.string().optional(), name: z.string() }),
    /** `isLong` says that the checkout's file paths would be too long for most Windows programs. */
    output: z.object({ folder: z.string(), isLong: z.boolean() }),
  },
  checkOut: {
    input: inFolder.extend({ master: z.string(), branch: z.string(), projects: z.array(z.string()).optional() }),
    output: inFolder,
  },
  addFolder: { input: inFolder, output: inFolder },
  forgetFolder: { input: inFolder, output: z.void() },
  getStatus: { input: inFolder, output: z.custom<FolderStatus>() },
  noteReopened: { input: inFolder, output: z.void() },
  refresh: { input: inFolder.extend({ include: z.array(z.string()).optional() }), output: outcome },
  restore: { input: inFolder.extend({ object: z.string() }), output: z.custom<Undone>() },
  preview: { input: mergeInput, output: outcome },
  merge: { input: mergeInput, output: outcome },
  abort: { input: inFolder, output: z.void() },
  publish: { input: publishInput.extend({ onlyPreviewed: z.boolean().optional() }), output: outcome },
  propose: { input: publishInput, output: outcome },
  settle: { input: inFolder, output: z.object({ version: z.number().nullish() }) },
  discard: {
    input: inFolder.extend({ close: z.boolean() }),
    output: z.custom<Discarded>(),
  },
} satisfies Record<string, Schemas>;

export type LocalName = keyof typeof LOCAL_OPERATIONS;
export type LocalInput<Name extends LocalName> = z.input<(typeof LOCAL_OPERATIONS)[Name]['input']>;
export type LocalOutput<Name extends LocalName> = z.output<(typeof LOCAL_OPERATIONS)[Name]['output']>;
export type KnownFolder = z.infer<typeof knownFolder>;
