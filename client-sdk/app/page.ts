import { readdirSync, readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { MudError } from '../../merge-engine/basics.ts';

const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Returns a handler that serves the page for every view. Files are read up front, so no request reaches the disk. */
export function createPageHandler(folder: string, root: string): (path: string, response: ServerResponse) => undefined {
  const assets = new Map(readdirSync(folder).map((name) => [`/assets/${name}`, readFileSync(join(folder, name))]));
  const page = String(assets.get('/assets/index.html'))
    .replace('<base href="/"', `<base href="${root}/"`)
    .replace('<html', '<html data-local');
  return (path, response) => {
    const [type, content] = path.startsWith('/assets/')
      ? [TYPES[extname(path)], assets.get(path)]
      : ['text/html', page];
    if (!type || !content)
      throw new MudError('not-found/unknown-path', 'mud app has nothing at this path.', 'Reload the page.');
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(content);
  };
}
