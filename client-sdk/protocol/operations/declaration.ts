/** How an operation is declared. */
import type { z } from 'zod';
import type { Role } from '../routes.ts';

/** An operation's schemas. Its types are inferred from them, and requests are validated with `input`. */
export interface Schemas {
  input: z.ZodObject;
  output: z.ZodType;
}

/** The part of an operation's declaration other than its method, path and role. */
interface Signature extends Schemas {
  summary: string;
  /** The direction in which files are sent with the message, as a bundle. */
  files?: 'in' | 'out' | 'both';
}

export interface Operation extends Signature {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  /** The lowest role that may call the operation. */
  role: Role | 'anyone';
  /** Whether `mud app` relays the operation from its page to the server, with the user's token. */
  isRelayed: boolean;
}

/** Declares an operation that `mud app` does not relay. */
export function operation<Least extends Operation['role'], const Own extends Signature>(
  method: Operation['method'],
  path: string,
  role: Least,
  signature: Own,
) {
  return { method, path, role, isRelayed: false, ...signature };
}

/** Declares an operation that `mud app` relays. Its reply reaches the browser, so it must hold no credentials. */
export function relayedOperation<Own extends Signature & { files?: never }>(
  method: Operation['method'],
  path: string,
  role: Role,
  signature: Own,
) {
  return { ...operation(method, path, role, signature), isRelayed: true };
}
