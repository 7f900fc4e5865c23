/** What all routes of the API share. Each one is declared in `operations/`. */

export const ROLES = ['viewer', 'auditor', 'developer', 'admin'] as const;

export type Role = (typeof ROLES)[number];

export const API_PREFIX = '/api';

/** The WebSocket of live events. Any signed-in user may listen. */
export const EVENTS_PATH = `${API_PREFIX}/events`;

/** Carries the token where a proxy wants `Authorization` for a password of its own. */
export const TOKEN_HEADER = 'x-mud-token';

/** Stands for a master's name on a server that has only one. */
export const ONLY_MASTER = '-';

export const PAGE_SIZE = 50;

/** Auditors and developers each stand between viewers and administrators, and neither is above the other. */
export function hasRole(role: Role, least: Role): boolean {
  return role === least || role === 'admin' || least === 'viewer';
}
