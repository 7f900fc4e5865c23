import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Router, static as staticFiles } from 'express';

/** Serves the built web app. It is the same for everyone, and holds no data. Each view's URL gets the one page. */
export function pageRoutes(): Router {
  const root = dirname(createRequire(import.meta.url).resolve('#page'));
  return Router()
    .use('/assets', staticFiles(root, { index: false }))
    .get(/^\/(?!api\/|assets\/)/, (_, response) => response.sendFile('index.html', { root }));
}
