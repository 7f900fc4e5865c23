import { type ErrorJson, MudError } from '../../merge-engine/basics.ts';
import type { Input, JsonOperationName, Output } from '../protocol/operations/table.ts';

export interface TransportOptions {
  /** Ends all requests, as if their replies were lost. */
  signal?: AbortSignal | undefined;
  /** Called when the server is found to hang. */
  onSilence?: ((error: MudError) => void) | undefined;
}

/** The server's API, called by operation name. `MudClient` and `BrowserClient` both implement it. */
export interface Api {
  call<Name extends JsonOperationName>(name: Name, input: Input<Name>): Promise<Output<Name>>;
}

/** Returns the value of a JSON reply, or throws the error that it holds. */
export function readReply<T>(url: string, status: number, body: string): T {
  let value: { error?: ErrorJson } | undefined;
  try {
    value = JSON.parse(body);
  } catch {
    // A body that is not JSON is reported below.
  }
  if (value?.error?.kind) throw MudError.from(value.error);
  if (status === 200 && value) return value as T;
  throw notMudServerError(url, status);
}

const PROXY_HINTS: Record<number, string> = {
  401: 'A proxy in front of it wants a password of its own. Put USER:PASSWORD@ before the name of the host.',
  407: 'The proxy wants a password. Put it in HTTPS_PROXY or HTTP_PROXY, as http://USER:PASSWORD@HOST:PORT.',
  413: 'A proxy in between takes no request this large. Ask an administrator to raise its limit.',
  502: 'A proxy in between cannot reach the server. Check that it is running, and whether it belongs in NO_PROXY.',
  504: 'A proxy in between has stopped waiting. Try again, or ask an administrator to raise its time limit.',
};

export function notMudServerError(url: string, status: number): MudError {
  return new MudError(
    'unreachable/not-a-mud-server',
    `${url} answered with status ${status}, and not as a mud server does.`,
    PROXY_HINTS[status] ?? 'Check the URL, and any proxy in between.',
    { url, status },
  );
}

/** Hints for TLS failures, by Node's error code. Retrying fixes none of these. */
const TLS_HINTS: [RegExp, string][] = [
  [/ALTNAME/, 'Its certificate is for another name. Use that name in the URL, or have this one added to it.'],
  [
    /^CERT_(HAS_EXPIRED|NOT_YET_VALID)/,
    "Its certificate is not valid today. Check this machine's clock, or have the certificate renewed.",
  ],
  [/^EPROTO$|WRONG_VERSION_NUMBER/, 'It may not speak HTTPS on that port. Check the port, and the start of the URL.'],
];

/** The error for a server that hangs. It may yet carry out a request that is not a `GET`, once it runs again. */
export function silenceError(url: string, seconds: number, method = 'GET'): MudError {
  return new MudError(
    'unreachable/server-unreachable',
    `The server at ${url} cannot be reached (no answer for ${seconds} seconds).`,
    method === 'GET'
      ? 'Try again later, or ask an administrator whether it hangs. Your work is safe.'
      : 'It may still carry this out, so look before you repeat it. Your work is safe.',
    { url, reason: 'no answer' },
  );
}

/** Whether an error says that no connection was made, so that the server cannot have received the request. */
export function isNeverSent({ data }: MudError): boolean {
  return ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'].includes(String(data.reason));
}

export function unreachableError(url: string, cause: unknown): MudError {
  if (cause instanceof MudError) return cause;
  const { code = '' } = cause as { code?: string };
  const reason = code || (cause instanceof Error ? cause.message : 'no answer');
  const message = `The server at ${url} cannot be reached (${reason}).`;
  if (/SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    const hint =
      "Its certificate is not trusted. Set NODE_EXTRA_CA_CERTS to the PEM file of the certificate's authority. Under Node 22 from 22.15 on, or 24 and newer, the system's authorities count too.";
    return new MudError('unreachable/untrusted-certificate', message, hint, { url, reason });
  }
  const hint =
    TLS_HINTS.find(([codes]) => codes.test(code))?.[1] ??
    'Check that it is running and that the URL is right, then try again. Your work is safe.';
  return new MudError('unreachable/server-unreachable', message, hint, { url, reason });
}
