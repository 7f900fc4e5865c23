/** The certificate authorities that mud trusts beside Node's own: the system's, and a `ca.pem` beside the program. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SecureContext } from 'node:tls';

/** The options of a TLS connection that say whom to trust. Without any, Node's own authorities count. */
export interface Trust {
  secureContext?: SecureContext;
}

/** Node has `getCACertificates` from 22.15 and 23.10 on. */
type Tls = typeof import('node:tls') & { getCACertificates?(type: 'default' | 'system'): string[] };

let loaded: Promise<Trust> | undefined;

/** Trusts all authorities. They are slow to load, so a request asks for them only once Node's own have not sufficed. */
export function fullTrust(): Promise<Trust> {
  loaded ??= load();
  return loaded;
}

/** The full trust if it has been asked for, and else Node's own. */
export async function trustSoFar(): Promise<Trust> {
  return loaded ?? {};
}

/** Whether an error's code is OpenSSL's verdict on a certificate. That comes before anything has been sent. */
export function isCertificateRefusal(code: unknown): boolean {
  return /^(?!ERR_).*(CERT|SIGNATURE)/.test(String(code));
}

async function load(): Promise<Trust> {
  const { createSecureContext, getCACertificates, rootCertificates }: Tls = await import('node:tls');
  const further = [...(getCACertificates?.('system') ?? []), ...textIn(join(import.meta.dirname, 'ca.pem'))];
  if (further.length === 0) return {};
  // `ca` replaces Node's own authorities, so they are named again.
  const own = getCACertificates?.('default') ?? [...rootCertificates, ...textIn(process.env.NODE_EXTRA_CA_CERTS)];
  return { secureContext: createSecureContext({ ca: [...new Set([...own, ...further])] }) };
}

/** A file that cannot be read names no authority, as Node treats that of `NODE_EXTRA_CA_CERTS`. */
function textIn(path = ''): string[] {
  try {
    return [readFileSync(path, 'utf8')];
  } catch {
    return [];
  }
}
