/** `mud app`: a loopback server that serves the page, relays the server's API, and works on the user's checkouts. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MudError } from '../../merge-engine/basics.ts';
import { hasCode } from '../folder/disk.ts';
import { LOCAL_PREFIX } from '../protocol/local.ts';
import { OPERATIONS } from '../protocol/operations/table.ts';
import { withSignInCode } from '../protocol/pages.ts';
import { API_PREFIX } from '../protocol/routes.ts';
import { AppAuth, HOST, LINKS_PATH } from './auth.ts';
import { FolderTasks } from './folder-tasks.ts';
import { Folders } from './folders.ts';
import { readBody, readJsonBody, respond } from './http.ts';
import { localHandlers, runLocalOperation } from './operations.ts';
import { createPageHandler } from './page.ts';
import { relay } from './relay.ts';
import { codeFromRunningApp, registerRunningApp } from './running.ts';
import { ServerConnection } from './server-connection.ts';
import { Sockets } from './sockets.ts';

const DEFAULT_PORT = 7879;
const FIRST_VIEW = '/folders';

interface StartedApp {
  /** A one-time link that opens the page. */
  url: string;
  /** The app that this call started. Undefined if one was already running, in which case `url` leads to that. */
  own?: { quitting: Promise<void>; close(): Promise<void> };
}

/** Starts the app, unless one is already running for this user. `page` is the folder of the built page. */
export async function startApp({ port, page }: { port: number | undefined; page: string }): Promise<StartedApp> {
  const running = await codeFromRunningApp();
  if (running) return { url: withSignInCode(running.url + FIRST_VIEW, running.code) };
  const server = createServer({ requestTimeout: 0 });
  const auth = new AppAuth(await listen(server, port));
  const release = registerRunningApp({ url: auth.url, key: auth.key });
  if (!release) {
    server.close();
    return startApp({ port, page });
  }
  try {
    const { quitting, close } = serve(server, auth, page);
    return {
      url: withSignInCode(auth.url + FIRST_VIEW, auth.newCode()),
      own: { quitting, close: () => close().finally(release) },
    };
  } catch (error) {
    server.close();
    release();
    throw error;
  }
}

function serve(server: Server, auth: AppAuth, page: string): NonNullable<StartedApp['own']> {
  const servePage = createPageHandler(page, auth.root);
  const upstream = new ServerConnection();
  const sockets = new Sockets(upstream);
  const announce = (folder: string) => sockets.broadcast({ type: 'folder', folder });
  const [folders, tasks] = [new Folders(upstream, announce), new FolderTasks(announce)];
  const inFlight = new Set<Promise<void>>();
  let quit = () => {};
  const quitting = new Promise<void>((resolve) => {
    quit = resolve;
  });
  const handlers = localHandlers({ folders, tasks, sockets, upstream, quit });

  const route = async (request: IncomingMessage, response: ServerResponse) => {
    const { method = '', url = '' } = request;
    const path = auth.pathOf(request);
    const isPost = method === 'POST';
    if (isPost && path === LINKS_PATH) return { code: auth.codeFor(request) };
    if (isPost && path === API_PREFIX + OPERATIONS.signIn.path)
      return auth.signIn(request, await readJsonBody(request), response);
    const [isLocal, isRelayed] = [LOCAL_PREFIX, API_PREFIX].map((prefix) => path.startsWith(`${prefix}/`));
    if (!isLocal && !isRelayed) return servePage(path, response);
    auth.requireSession(request);
    // The relay checks the path as it was sent, since `path` has its dot segments resolved already.
    if (isRelayed) return relay(upstream, method, url.slice(auth.root.length), await readBody(request));
    return runLocalOperation(handlers, isPost ? path.slice(LOCAL_PREFIX.length + 1) : '', await readJsonBody(request));
  };
  server.on('request', (request, response) => {
    const work = respond(response, () => route(request, response)).finally(() => inFlight.delete(work));
    inFlight.add(work);
  });
  server.on('upgrade', (request, socket, head) => sockets.upgrade(auth, request, socket, head));

  return {
    quitting,
    /** Stops the app, after the tasks in its folders, such as a publish, have finished. */
    async close() {
      server.close();
      await tasks.finished();
      upstream.close();
      await Promise.all(inFlight);
      sockets.close();
      server.closeAllConnections();
      await folders.close();
    },
  };
}

/** Listens and returns the port. The default port lets the browser keep the page's settings between starts. */
async function listen(server: Server, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, HOST), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const cause = hasCode(error, 'EADDRINUSE') ? 'something else listens there' : 'it is no port that you may use';
    throw new MudError(
      'input/app-port-unusable',
      `Port ${port} cannot be used: ${cause}.`,
      'Choose another, or leave out --port.',
      { port },
    );
  }
}
