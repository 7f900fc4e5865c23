import { join } from 'node:path';
import express, { type Express } from 'express';
import helmet from 'helmet';
import { API_PREFIX, CONTENT_SECURITY_POLICY, EVENTS_PATH, WINDOWS_PACKAGE } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Services } from '../workflow/context.ts';
import { apiRoutes } from './api.ts';
import { Authenticator } from './auth.ts';
import { errorHandler } from './failures.ts';
import { normalizeProxiedRequests, prefixOf } from './forwarded.ts';
import { monitoring } from './monitoring.ts';
import { pageRoutes } from './page.ts';
import { sessionRoutes } from './sessions.ts';
import type { EventSockets } from './sockets.ts';

export function createApp(
  services: Services,
  folder: string,
  sockets: EventSockets,
  track: (work: Promise<void>) => Promise<void>,
): Express {
  const { settings } = services;
  const auth = new Authenticator(services);
  return express()
    .set('trust proxy', settings.proxies)
    .set('etag', false)
    .use(normalizeProxiedRequests(settings))
    .use(
      helmet({
        contentSecurityPolicy: { useDefaults: false, directives: CONTENT_SECURITY_POLICY },
        referrerPolicy: { policy: 'same-origin' },
        // HSTS applies to every port of the host, where Oracle's consoles may speak plain HTTP.
        strictTransportSecurity: settings.hstsDays > 0 && {
          maxAge: settings.hstsDays * 86_400,
          includeSubDomains: false,
        },
      }),
    )
    .use(monitoring(services, auth, sockets))
    .use(API_PREFIX, (_, response, next) => {
      response.set('cache-control', 'no-store');
      next();
    })
    .get(EVENTS_PATH, sockets.route(auth))
    .use(API_PREFIX, sessionRoutes(services, auth), apiRoutes(services, auth, track))
    .use(pageRoutes(join(folder, WINDOWS_PACKAGE), (request) => prefixOf(request, settings)))
    .use(() => {
      throw new MudError(
        'not-found/unknown-path',
        'The server has nothing at this path.',
        'Check the URL. An older server may need an upgrade.',
      );
    })
    .use(errorHandler(services));
}
