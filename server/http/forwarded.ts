/** Recovers what a request was before a reverse proxy passed it on. */
import type { Request, RequestHandler } from 'express';
import type { Settings } from '../storage/settings.ts';

/** A path prefix with nothing that could name another host, or mean something in HTML or in a cookie. */
const PLAIN_PATH = /^(\/[\w.~%-]+)+$/;

function publicPrefix({ publicUrl }: Settings): string | undefined {
  return publicUrl === null ? undefined : new URL(publicUrl).pathname.replace(/\/$/, '');
}

/** The path under which browsers see the server, without a final slash. Undefined if no setting or header gives it. */
export function prefixOf(request: Request, settings: Settings): string | undefined {
  const named = settings.proxies > 0 ? request.get('x-forwarded-prefix')?.replace(/\/$/, '') : undefined;
  return publicPrefix(settings) ?? (named && PLAIN_PATH.test(named) ? named : undefined);
}

/** Whether an origin is the server's. A proxy may replace the browser's `Host`, as IIS does, or spell out the port. */
export function isOwnOrigin(origin: string, { host }: Request, { publicUrl }: Settings): boolean {
  if (!URL.canParse(origin)) return false;
  const given = new URL(origin);
  return [`${given.protocol}//${host}`, publicUrl].some(
    (own) => own !== null && URL.canParse(own) && given.origin !== 'null' && new URL(own).origin === given.origin,
  );
}

/** Strips what proxies leave on: the path prefix, and the client's port, which IIS adds to its address. */
export function normalizeProxiedRequests(settings: Settings): RequestHandler {
  const prefix = publicPrefix(settings)?.toLowerCase();
  return (request, _, next) => {
    const addresses = request.get('x-forwarded-for')?.split(',');
    if (addresses) request.headers['x-forwarded-for'] = addresses.map(withoutPort).join(',');
    if (prefix && `${request.path.toLowerCase()}/`.startsWith(`${prefix}/`))
      request.url = request.url.slice(prefix.length).replace(/^\/?/, '/');
    next();
  };
}

function withoutPort(address: string): string {
  return address.trim().replace(/^(?:\[(.+)\]|([\d.]+))(?::\d+)?$/, '$1$2');
}
