import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { type Request, Router, static as staticFiles } from 'express';
import { WINDOWS_PACKAGE_PATH } from '../../client-sdk/index.ts';

/** Serves the web app, at each view's URL, and any Windows package. Both are public, since they hold no data. */
export function pageRoutes(windowsPackage: string, prefixOf: (request: Request) => string | undefined): Router {
  const file = createRequire(import.meta.url).resolve('#page');
  return Router()
    .get(WINDOWS_PACKAGE_PATH, (_, response, next) =>
      existsSync(windowsPackage)
        ? response.attachment(windowsPackage).sendFile(windowsPackage, { dotfiles: 'allow' })
        : next(),
    )
    .use('/assets', staticFiles(dirname(file), { index: false }))
    .get(/^\/(?!api\/|assets\/)/, async (request, response) => {
      const prefix = prefixOf(request);
      // A relative path from the view leads to the root under any prefix, even one that the server was not told of.
      const root = prefix === undefined ? `./${'../'.repeat(request.path.split('/').length - 2)}` : `${prefix}/`;
      const page = (await readFile(file, 'utf8')).replace('<base href="/"', `<base href="${root}"`);
      response.set('cache-control', 'no-cache').type('html').send(page);
    });
}
