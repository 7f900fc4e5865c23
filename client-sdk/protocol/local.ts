/** What the page may ask of `mud app` itself. This is between the two alone, and is no promise. */
import type { ErrorJson } from '../../merge-engine/basics.ts';
import type { Status, Undone } from '../checkout/checkout.ts';
import type { Outcome } from '../checkout/submit.ts';

export const LOCAL_PREFIX = '/local';

/** Its WebSocket. It lasts as long as the app does, whatever becomes of the server. */
export const LOCAL_EVENTS_PATH = `${LOCAL_PREFIX}/events`;

export type LocalEvent =
  { type: 'folder'; folder: string } | { type: 'progress'; done: number; total: number | undefined };

/** A checkout that the app lists. Without an id, the folder is away or no checkout any more. */
export interface KnownFolder {
  folder: string;
  id: string | undefined;
}

/** The operations that take time. A folder does one at once. */
export type Task = 'checkOut' | 'refresh' | 'restore' | 'merge' | 'abort' | 'publish' | 'propose' | 'discard';

export interface FolderStatus extends Status {
  id: string;
  /** The server that it was checked out from. */
  url: string;
  /** What is under way in it, from any page. */
  task: Task | undefined;
  /** Why its changes cannot be told: a file is half saved, or broken. */
  unreadable?: ErrorJson;
  /** Files have been replaced, and the user has not yet said that they reopened the model. */
  mustReopen: boolean;
}

export interface Listing {
  /** The nearest folder that exists, at or above the one that was asked for. */
  path: string;
  parent: string | undefined;
  folders: { name: string; path: string; isCheckout: boolean }[];
  /** The home folder, and the drives. */
  starts: string[];
}

export interface NewPlace {
  folder: string;
  /** The paths of its files would be longer than most Windows programs can open. */
  isLong: boolean;
}

interface Sending {
  message: string;
  allowMassDelete?: boolean | undefined;
}

type In<More = unknown> = { folder: string } & More;
type Nothing = Record<string, never>;

/** Each operation's input, and its output. */
interface LocalOperations {
  /** `server` is null until the user has signed in. */
  getApp: [Nothing, { server: string | null; folders: KnownFolder[] }];
  acceptInvitation: [{ link: string }, Nothing];
  quit: [Nothing, Nothing];
  listFolders: [{ path?: string | undefined }, Listing];
  /** Looks at a folder for a new checkout: the given one, or else a free one of this name. */
  findPlace: [{ folder?: string | undefined; parent?: string | undefined; name: string }, NewPlace];
  checkOut: [In<{ master: string; branch: string; projects?: string[] | undefined }>, In];
  addFolder: [In, In];
  forgetFolder: [In, Nothing];
  getStatus: [In, FolderStatus];
  noteReopened: [In, Nothing];
  refresh: [In<{ include?: string[] | undefined }>, Outcome];
  restore: [In<{ object: string }>, Undone];
  merge: [In<Omit<Sending, 'message'>>, Outcome];
  abort: [In, Nothing];
  publish: [In<Sending>, Outcome];
  propose: [In<Sending>, Outcome];
  discard: [In<{ close: boolean }>, { files: number; copy: string | undefined }];
}

export type LocalName = keyof LocalOperations;
export type LocalInput<Name extends LocalName> = LocalOperations[Name][0];
export type LocalOutput<Name extends LocalName> = LocalOperations[Name][1];
