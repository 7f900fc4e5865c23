import { MudError } from '../../merge-engine/basics.ts';
import type { OperationName } from './operations/table.ts';
import generated from './routes.generated.json' with { type: 'json' };
import { API_PREFIX } from './routes.ts';

interface Route {
  method: string;
  path: string;
  files?: string;
}

/** The routes without their schemas, so that no client loads zod. `test/docs/reference.test.js` writes the file. */
const ROUTES: Record<OperationName, Route> = generated;

export function hasBody({ method }: Route): boolean {
  return method !== 'GET' && method !== 'DELETE';
}

/** Builds an operation's HTTP request. Input fields fill the path, and the rest go in the query or the body. */
export function requestFor(name: OperationName, input: object) {
  const route = ROUTES[name];
  const rest = new Map(Object.entries(input).filter(([, value]) => value !== undefined));
  const path = route.path.replace(/:(\w+)/g, (_, field: string) => {
    const value = encodeURIComponent(String(rest.get(field)));
    // Browsers and proxies normalize empty and dot segments, so the request would reach a different route.
    if (/^\.{0,2}$/.test(value))
      throw new MudError(
        'input/invalid-request',
        `"${value}" names no ${field}.`,
        `Give the ${field} as it is listed.`,
        { field },
      );
    rest.delete(field);
    return value;
  });
  const query = hasBody(route)
    ? ''
    : new URLSearchParams([...rest].map(([field, value]): [string, string] => [field, String(value)])).toString();
  return {
    method: route.method,
    path: `${API_PREFIX}${path}${query && `?${query}`}`,
    body: hasBody(route) ? Object.fromEntries(rest) : undefined,
    isBundle: route.files === 'in' || route.files === 'both',
  };
}
