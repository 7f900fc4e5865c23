/** `mud app`: the page on loopback, with the server's API passed on, and the user's own folders added. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MudError } from '../../merge-engine/basics.ts';
import { hasCode } from '../folder/disk.ts';
import { LOCAL_PREFIX } from '../protocol/local.ts';
import { OPERATIONS } from '../protocol/operations/table.ts';
import { withCode } from '../protocol/pages.ts';
import { API_PREFIX } from '../protocol/routes.ts';
import { AppAuth, HOST, LINKS_PATH } from './auth.ts';
import { Folders } from './folders.ts';
import { readBody, readJsonBody, respond } from './http.ts';
import { localHandlers, runLocalOperation } from './operations.ts';
import { createPageHandler } from './page.ts';
import { relay } from './relay.ts';
import { codeFromRunningApp, registerRunningApp } from './running.ts';
import { Sockets } from './sockets.ts';

const DEFAULT_PORT = 7879;
const FIRST_VIEW = '/folders';

interface StartedApp {
  /** Opens the page, once. */
  url: string;
  /** Undefined if another start's app is running, and the URL is of that. */
  own?: { quitting: Promise<void>; close(): Promise<void> };
}

/** `page` is the folder of the built page. */
export async function startApp({ port, page }: { port: number | undefined; page: string }): Promise<StartedApp> {
  const running = await codeFromRunningApp();
  if (running) return { url: withCode(running.url + FIRST_VIEW, running.code) };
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
      url: withCode(auth.url + FIRST_VIEW, auth.newCode()),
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
  const sockets = new Sockets();
  const folders = new Folders((folder) => sockets.broadcast({ type: 'folder', folder }));
  const inFlight = new Set<Promise<void>>();
  let quit = () => {};
  const quitting = new Promise<void>((resolve) => {
    quit = resolve;
  });
  const handlers = localHandlers(folders, sockets, quit);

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
    // The relay judges the path as it was sent: in `path`, dot segments are resolved already.
    if (isRelayed) return relay(method, url.slice(auth.root.length), await readBody(request));
    return runLocalOperation(handlers, isPost ? path.slice(LOCAL_PREFIX.length + 1) : '', await readJsonBody(request));
  };
  server.on('request', (request, response) => {
    const work = respond(response, () => route(request, response)).finally(() => inFlight.delete(work));
    inFlight.add(work);
  });
  server.on('upgrade', (request, socket, head) => sockets.upgrade(auth, request, socket, head));

  return {
    quitting,
    /** A publish that is under way is finished first. */
    async close() {
      server.close();
      await Promise.all(inFlight);
      sockets.close();
      server.closeAllConnections();
      await folders.close();
    },
  };
}

/** The usual port lets the browser keep the page's settings from one start to the next. */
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
