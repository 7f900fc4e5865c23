/** The handlers of the app's own operations. Each is a call of the SDK: the workflow is there, and on the server. */
import { MudError } from '../../merge-engine/basics.ts';
import { Checkout } from '../checkout/checkout.ts';
import { MudClient } from '../client/client.ts';
import { savedConnection } from '../client/credentials.ts';
import { acceptInvitation } from '../client/invitation.ts';
import {
  LOCAL_OPERATIONS,
  type LocalInput,
  type LocalName,
  type LocalOutput,
  type Task,
} from '../protocol/operations/local.ts';
import { findPlace, listFolders, newFolder, wholePath } from './folder-picker.ts';
import type { Folders } from './folders.ts';
import type { Sockets } from './sockets.ts';

type Handlers = {
  [Name in LocalName]: (input: LocalInput<Name>) => LocalOutput<Name> | Promise<LocalOutput<Name>>;
};

const FILES_A_REPORT = 25;

export async function perform(handlers: Handlers, name: string, given: unknown): Promise<unknown> {
  const input =
    Object.hasOwn(LOCAL_OPERATIONS, name) && LOCAL_OPERATIONS[name as LocalName].input.safeParse(given).data;
  if (input) return (await (handlers[name as LocalName] as (input: unknown) => unknown)(input)) ?? {};
  throw new MudError('input/unknown-operation', 'mud app does not know this request.', 'Reload the page.');
}

export function localHandlers(folders: Folders, sockets: Sockets, quit: () => void): Handlers {
  const underWay = new Map<string, Task>();

  /** Every open page hears of the work, so that none offers another meanwhile. */
  async function doing<T>(task: Task, folder: string, work: () => Promise<T>): Promise<T> {
    if (underWay.has(folder)) throw stillAtWork(folder);
    underWay.set(folder, task);
    sockets.tell({ type: 'folder', folder });
    try {
      return await work();
    } finally {
      underWay.delete(folder);
      sockets.tell({ type: 'folder', folder });
    }
  }

  /** The user is told to reopen the model if the work has replaced files. */
  function changing<T>(
    task: Task,
    folder: string,
    work: (checkout: Checkout) => Promise<T>,
    replaces: (result: T) => boolean,
  ) {
    return doing(task, folder, async () => {
      const result = await work(folders.checkout(folder)).catch((error: unknown) => {
        folders.noteUnfinishedUpdate(folder);
        throw error;
      });
      if (replaces(result)) folders.setMustReopen(folder, true);
      return result;
    });
  }
  const rewrites = ({ rewritten }: { rewritten: number }) => rewritten > 0;

  return {
    getApp: () => ({ server: serverUrl(), folders: folders.all }),

    async acceptInvitation({ link }) {
      await acceptInvitation(link);
      folders.watchAnew();
    },

    /** Nobody would learn what had come of the work. */
    quit() {
      const [folder] = underWay.keys();
      if (folder !== undefined) throw stillAtWork(folder);
      quit();
    },

    listFolders: ({ path }) => listFolders(path),
    findPlace,

    async checkOut({ folder, ...options }) {
      const onProgress = (done: number, total: number | undefined) => {
        if (done % FILES_A_REPORT === 0) sockets.tell({ type: 'progress', done, total });
      };
      const place = newFolder(folder);
      const created = await doing('checkOut', place, () =>
        Checkout.create(new MudClient(savedConnection()), place, { ...options, onProgress }),
      );
      const listed = folders.add(created.folder);
      folders.setMustReopen(listed, false);
      return { folder: listed };
    },

    addFolder: ({ folder }) => ({ folder: folders.add(wholePath(folder)) }),
    forgetFolder: ({ folder }) => folders.forget(folder),

    async getStatus({ folder }) {
      const checkout = folders.checkout(folder);
      const { id, url, master, branch, projects, version } = checkout.info;
      const status = await checkout.status({ check: true }).catch((error: unknown) => {
        if (!(error instanceof MudError && error.kind === 'input')) throw error;
        return { master, branch, projects, version, changes: [], unreadable: error.toJSON() };
      });
      return { ...status, id, url, mustReopen: folders.mustReopen(folder), task: underWay.get(folder) };
    },

    noteReopened({ folder }) {
      folders.setMustReopen(folder, false);
      sockets.tell({ type: 'folder', folder });
    },

    refresh: ({ folder, include = [] }) =>
      changing('refresh', folder, (checkout) => checkout.refresh({ include }), rewrites),
    restore: ({ folder, object }) =>
      changing(
        'restore',
        folder,
        (checkout) => checkout.restore(object),
        () => true,
      ),
    merge: ({ folder, ...options }) => changing('merge', folder, (checkout) => checkout.merge(options), rewrites),
    publish: ({ folder, ...options }) => changing('publish', folder, (checkout) => checkout.publish(options), rewrites),
    propose: ({ folder, ...options }) => changing('propose', folder, (checkout) => checkout.propose(options), rewrites),

    async abort({ folder }) {
      await doing('abort', folder, () => folders.checkout(folder).abort());
    },

    async discard({ folder, close }) {
      const discarded = await changing(
        'discard',
        folder,
        (checkout) => checkout.discard({ close }),
        ({ files }) => files > 0,
      );
      if (close) await folders.forget(folder);
      return discarded;
    },
  };
}

function stillAtWork(folder: string): MudError {
  return new MudError('busy/app-busy', `mud is still at work in ${folder}.`, 'Try again when that has finished.', {
    folder,
  });
}

function serverUrl(): string | null {
  try {
    return savedConnection().url;
  } catch (error) {
    if (error instanceof MudError && error.kind === 'unauthenticated') return null;
    throw error;
  }
}
