/** The handlers of the app's own operations. They only call the SDK: the workflow is there and on the server. */
import { MudError } from '../../merge-engine/basics.ts';
import { Checkout } from '../checkout/checkout.ts';
import { savedConnection } from '../client/credentials.ts';
import { acceptInvitation } from '../client/invitation.ts';
import {
  type FolderTask,
  LOCAL_OPERATIONS,
  type LocalInput,
  type LocalName,
  type LocalOutput,
} from '../protocol/operations/local.ts';
import { absolutePath, checkedNewFolder, findPlace, listFolders } from './folder-picker.ts';
import type { FolderTasks } from './folder-tasks.ts';
import type { Folders } from './folders.ts';
import type { ServerConnection } from './server-connection.ts';
import type { Sockets } from './sockets.ts';

type Handlers = {
  [Name in LocalName]: (input: LocalInput<Name>) => LocalOutput<Name> | Promise<LocalOutput<Name>>;
};

const FILES_PER_PROGRESS_EVENT = 25;

/** Validates an operation's input, and runs its handler. A handler without a result answers `{}`. */
export async function runLocalOperation(handlers: Handlers, name: string, given: unknown): Promise<unknown> {
  const input =
    Object.hasOwn(LOCAL_OPERATIONS, name) && LOCAL_OPERATIONS[name as LocalName].input.safeParse(given).data;
  if (input) return (await (handlers[name as LocalName] as (input: unknown) => unknown)(input)) ?? {};
  throw new MudError('input/unknown-operation', 'mud app does not know this request.', 'Reload the page.');
}

interface AppParts {
  folders: Folders;
  tasks: FolderTasks;
  sockets: Sockets;
  upstream: ServerConnection;
  quit(): void;
}

export function localHandlers({ folders, tasks, sockets, upstream, quit }: AppParts): Handlers {
  /** Runs a task in a listed checkout, and sets `mustReopen` if it has replaced files. */
  function runCheckoutTask<T>(
    task: FolderTask,
    folder: string,
    work: (checkout: Checkout) => Promise<T>,
    hasReplacedFiles: (result: T) => boolean,
  ) {
    return tasks.run(task, folder, async () => {
      const result = await work(folders.checkout(folder)).catch((error: unknown) => {
        folders.noteUnfinishedUpdate(folder);
        throw error;
      });
      if (hasReplacedFiles(result)) folders.setMustReopen(folder, true);
      return result;
    });
  }
  const hasRewritten = ({ rewritten }: { rewritten: number }) => rewritten > 0;

  return {
    getApp: () => ({ server: serverUrl(), folders: folders.all }),

    async acceptInvitation({ link }) {
      await acceptInvitation(link);
      upstream.forgetSilence();
      folders.restartWatches();
    },

    /** Quits. A running task, whose result nobody would see, needs `force`, and then waits no longer for the server. */
    quit({ force }) {
      force ? upstream.close() : tasks.requireNone();
      quit();
    },

    listFolders: ({ path }) => listFolders(path),
    findPlace,

    async checkOut({ folder, ...options }) {
      const onProgress = (done: number, total: number | undefined) => {
        if (done % FILES_PER_PROGRESS_EVENT === 0) sockets.broadcast({ type: 'progress', done, total });
      };
      const target = checkedNewFolder(folder);
      const created = await tasks.run('checkOut', target, async () =>
        Checkout.create(upstream.client(), target, { ...options, onProgress }),
      );
      const listed = folders.add(created.folder);
      folders.setMustReopen(listed, false);
      return { folder: listed };
    },

    addFolder: ({ folder }) => ({ folder: folders.add(absolutePath(folder)) }),
    forgetFolder: ({ folder }) => folders.forget(folder),

    async getStatus({ folder }) {
      const checkout = folders.checkout(folder);
      const { id, url, master, branch, projects, version } = checkout.info;
      const status = await checkout.status({ check: true }).catch((error: unknown) => {
        if (!(error instanceof MudError && error.kind === 'input')) throw error;
        return { master, branch, projects, version, changes: [], unreadable: error.toJSON() };
      });
      return { ...status, id, url, mustReopen: folders.mustReopen(folder), task: tasks.in(folder) };
    },

    noteReopened({ folder }) {
      folders.setMustReopen(folder, false);
      sockets.broadcast({ type: 'folder', folder });
    },

    refresh: ({ folder, include = [] }) =>
      runCheckoutTask('refresh', folder, (checkout) => checkout.refresh({ include }), hasRewritten),
    restore: ({ folder, object }) =>
      runCheckoutTask(
        'restore',
        folder,
        (checkout) => checkout.restore(object),
        () => true,
      ),
    merge: ({ folder, ...options }) =>
      runCheckoutTask('merge', folder, (checkout) => checkout.merge({ ...options, isShown: true }), hasRewritten),
    publish: ({ folder, ...options }) =>
      runCheckoutTask('publish', folder, (checkout) => checkout.publish({ ...options, isShown: true }), hasRewritten),
    propose: ({ folder, ...options }) =>
      runCheckoutTask('propose', folder, (checkout) => checkout.propose(options), hasRewritten),

    preview: ({ folder, ...options }) =>
      runCheckoutTask(
        'preview',
        folder,
        (checkout) => checkout.merge({ ...options, dryRun: true, isShown: true }),
        hasRewritten,
      ),
    settle: ({ folder }) =>
      tasks.run('settle', folder, async () => ({ version: await folders.checkout(folder).settlePublish() })),

    async abort({ folder }) {
      await tasks.run('abort', folder, async () => folders.checkout(folder).abort());
    },

    async discard({ folder, close }) {
      const discarded = await runCheckoutTask(
        'discard',
        folder,
        (checkout) => checkout.discard({ close, sharedWith: folders.copyOf(folder) }),
        ({ files }) => files > 0,
      );
      if (close) await folders.forget(folder);
      return discarded;
    },
  };
}

function serverUrl(): string | null {
  try {
    return savedConnection().url;
  } catch (error) {
    if (error instanceof MudError && error.kind === 'unauthenticated') return null;
    throw error;
  }
}
