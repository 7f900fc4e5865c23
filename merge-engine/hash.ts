import { createHash } from 'node:crypto';

/** The hash that git gives these bytes, so one hash serves the client, the server and the master. */
export function contentHash(bytes: Uint8Array): string {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** A stable hexadecimal digest of plain data. */
export function digest(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
