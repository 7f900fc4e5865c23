import { MudError } from '../../merge-engine/basics.ts';
import type { Input, Output } from '../protocol/contract.ts';
import type { PlainRouteName } from '../protocol/routes.ts';

/** The API by operation name. Node's client and the browser's both are one. */
export interface Api {
  call<Name extends PlainRouteName>(name: Name, input: Input<Name>): Promise<Output<Name>>;
}

/** The value of a JSON reply, or the error that the server meant by it. */
export function readReply<T>(url: string, status: number, body: string): T {
  let value: { error?: Parameters<typeof MudError.from>[0] } | undefined;
  try {
    value = JSON.parse(body);
  } catch {
    value = undefined;
  }
  if (value?.error?.kind) throw MudError.from(value.error);
  if (status === 200 && value) return value as T;
  throw new MudError(
    'unreachable',
    `${url} answered with status ${status}, and not as a mud server does.`,
    'Check the URL, and any proxy in between.',
  );
}

export function unreachable(url: string, cause: unknown): MudError {
  const reason = (cause as { code?: string }).code ?? (cause instanceof Error ? cause.message : 'no answer');
  return new MudError(
    'unreachable',
    `The server at ${url} cannot be reached (${reason}).`,
    'Check that it is running and that the URL is right, then try again. Your work is safe.',
  );
}
