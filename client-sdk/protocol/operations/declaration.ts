/** How an operation is declared. */
import type { z } from 'zod';
import type { Role } from '../routes.ts';

/** What an operation takes and gives. Its types are inferred from these, and a request is validated with `input`. */
export interface Schemas {
  input: z.ZodObject;
  output: z.ZodType;
}

/** What a declaration gives beside its route. */
interface Signature extends Schemas {
  summary: string;
  /** Which way files travel with the message, as a bundle. */
  files?: 'in' | 'out' | 'both';
}

export interface Operation extends Signature {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  /** The least role that may call it. */
  role: Role | 'anyone';
  /** Whether `mud app` passes it on from its page to the server, with the user's token. */
  isRelayed: boolean;
}

/** Declares an operation that `mud app` does not pass on. */
export function operation<Least extends Operation['role'], const Own extends Signature>(
  method: Operation['method'],
  path: string,
  role: Least,
  signature: Own,
) {
  return { method, path, role, isRelayed: false, ...signature };
}

/** Declares an operation that `mud app` passes on. Its answer reaches the browser, so it must sign nobody in. */
export function relayedOperation<Own extends Signature & { files?: never }>(
  method: Operation['method'],
  path: string,
  role: Role,
  signature: Own,
) {
  return { ...operation(method, path, role, signature), isRelayed: true };
}
