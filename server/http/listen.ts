import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { MudError, savedText } from '../../merge-engine/basics.ts';
import type { Services } from '../workflow/context.ts';
import { createApp } from './app.ts';
import { EventSockets } from './sockets.ts';
import { UpgradeFilteringRequest } from './upgrades.ts';

/** How long a shutdown waits before it cuts off slow transfers. Work that has begun is still finished. */
const SHUTDOWN_GRACE = 20_000;

/** No limit on a request, as an import is slow. TCP probes end one whose client is gone, freeing its master's name. */
const TIMEOUTS = { requestTimeout: 0, headersTimeout: 60_000, keepAlive: true, keepAliveInitialDelay: 30_000 };

/** The server's options. Keep-alive outlasts a proxy's, which answers 502 if a connection closes just as it sends. */
const OPTIONS = { ...TIMEOUTS, keepAliveTimeout: 130_000, IncomingMessage: UpgradeFilteringRequest };

/** Starts to serve HTTP. Port 0 picks a free one. `close` takes no new request, and waits for those under way. */
export async function listen(services: Services, folder: string, host: string, port: number) {
  const underWay = new Set<Promise<void>>();
  const track = (work: Promise<void>) => {
    underWay.add(work);
    return work.finally(() => underWay.delete(work));
  };
  const server = serverFor(services, folder);
  const sockets = new EventSockets(services);
  const app = createApp(services, folder, sockets, track);
  server.on('request', app).on('upgrade', sockets.upgradeThrough(app));
  // Listen last: after a failed start, an open port would keep the process alive and answer nobody.
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    sockets.close();
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'something else listens there' : message;
    throw new MudError(
      'input/port-unusable',
      `Port ${port} of ${host} cannot be used: ${cause}.`,
      'Choose another port or host.',
      { port, host },
    );
  }
  const scheme = services.settings.tls ? 'https' : 'http';
  return {
    url: `${scheme}://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close();
      sockets.close();
      await Promise.race([Promise.allSettled(underWay), setTimeout(SHUTDOWN_GRACE, undefined, { ref: false })]);
      // The last replies are still on their way out.
      await Promise.race([once(server, 'close'), setTimeout(100)]);
      server.closeAllConnections();
      await Promise.allSettled(underWay);
    },
  };
}

function serverFor({ settings: { tls } }: Services, folder: string): Server {
  if (!tls) return createServer(OPTIONS);
  const [cert, key] = [tls.certificate, tls.key].map((path) => savedText(readFileSync(resolve(folder, path)), path));
  try {
    return createSecureServer({ ...OPTIONS, cert, key });
  } catch (error) {
    const cause = `The certificate and key cannot be used: ${(error as Error).message}`;
    throw new MudError(
      'input/bad-certificate',
      cause,
      'Name two PEM files that belong together under "tls" in settings.json.',
    );
  }
}
