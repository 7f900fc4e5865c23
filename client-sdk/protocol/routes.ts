/** The roles and constants that all of the API's operations share. The operations are declared in `operations/`. */

export const ROLES = ['viewer', 'auditor', 'developer', 'admin'] as const;

export type Role = (typeof ROLES)[number];

export const API_PREFIX = '/api';

/** The path of the WebSocket for live events. Any signed-in user may listen. */
export const EVENTS_PATH = `${API_PREFIX}/events`;

/** What a browser sends on that socket to learn that the server is alive, and the answer. It cannot send a real ping. */
export const [PING, PONG] = ['ping', 'pong'];

/** The message that says that users, grants, tokens or masters have changed. It goes to sockets with `access=1`. */
export const ACCESS_CHANGED = '{"type":"access"}';

/** The header that carries the token when a reverse proxy needs `Authorization` for its own password. */
export const TOKEN_HEADER = 'x-mud-token';

/** The placeholder for the master's name on a server that has only one. */
export const ONLY_MASTER = '-';

export const PAGE_SIZE = 50;

/** Whether `role` includes `least`. Auditor and developer both lie between viewer and admin, and are not ordered. */
export function hasRole(role: Role, least: Role): boolean {
  return role === least || role === 'admin' || least === 'viewer';
}
