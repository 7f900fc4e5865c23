/** The HTTP statuses and headers that `mud-server` and `mud app` share. */
import type { ErrorKind } from '../../merge-engine/basics.ts';

export const HTTP_STATUS: Record<ErrorKind, number> = {
  input: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  busy: 423,
  failed: 500,
  unreachable: 503,
};

/** The page's Content Security Policy: it loads nothing from elsewhere, and no other page may frame it. */
export const CONTENT_SECURITY_POLICY = {
  'default-src': ["'none'"],
  'script-src': ["'self'"],
  'style-src': ["'self'"],
  'img-src': ["'self'"],
  'connect-src': ["'self'"],
  'base-uri': ["'self'"],
  'form-action': ["'none'"],
  'frame-ancestors': ["'none'"],
};
