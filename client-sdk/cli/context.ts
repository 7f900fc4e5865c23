/** Finds the server, master and checkout that a command applies to. */
import { MudError } from '../../merge-engine/basics.ts';
import { Checkout } from '../checkout/checkout.ts';
import { findCheckout } from '../checkout/store.ts';
import { type Connection, MudClient } from '../client/client.ts';
import { savedConnection } from '../client/credentials.ts';
import { defaultMasterOf } from '../client/default-masters.ts';
import { isUnencrypted } from '../client/urls.ts';
import type { Input, JsonOperationName, Output } from '../protocol/operations/table.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import { parseVersionNumber, unlessMain, type VersionRef } from '../protocol/versions.ts';
import type { Invocation } from './command.ts';
import { DefaultMasterClient } from './default-master-client.ts';
import { usageError, warn } from './terminal.ts';

type Options = Invocation['options'];

export function connectTo(connection: Connection): MudClient {
  return warnIfUnencrypted(new MudClient(connection));
}

function warnIfUnencrypted(client: MudClient): MudClient {
  if (isUnencrypted(client.url))
    warn(`Warning: ${client.url} is not HTTPS, so your token crosses the network unencrypted.`);
  return client;
}

async function connect(checkoutUrl?: string): Promise<MudClient> {
  return connectTo(savedConnection(checkoutUrl));
}

function openCheckout(options: Options): Checkout {
  return Checkout.open(options.C ?? process.cwd(), connect);
}

/** Opens the command's checkout. It refuses a --master that differs, or work would be published to the wrong one. */
export function checkoutAt(options: Options): Checkout {
  const checkout = openCheckout(options);
  if (options.master === undefined) return checkout;
  const { master } = checkout.info;
  if (master.toLowerCase() === options.master.toLowerCase()) return checkout;
  throw new MudError(
    'input/checkout-of-other-master',
    `${checkout.folder} is a checkout of ${master}, not of ${options.master}.`,
    'Leave out --master, or name another checkout with -C FOLDER.',
    { master },
  );
}

/** Where a command works. `branch` and `at` are undefined for the newest version of `main`. */
interface Target {
  client: MudClient;
  master: string;
  branch: string | undefined;
  at: string | undefined;
}

/** Connects to the command's server. Inside a checkout, its server, master and branch are the defaults. */
export async function serverFor(options: Options & { at?: string; branch?: string }): Promise<Target> {
  if (options.at !== undefined && options.branch !== undefined)
    throw usageError('Both --at and --branch name a version.', 'Give one of them.');
  const found = options.C !== undefined || findCheckout('.') ? openCheckout(options).info : undefined;
  const connection = savedConnection(found?.url);
  // A checkout never goes by the default, even if MUD_URL names another server: that may be its own, spelled otherwise.
  const byDefault = found || options.master !== undefined ? undefined : defaultMasterOf(connection.url);
  const client = byDefault ? warnIfUnencrypted(new DefaultMasterClient(connection, byDefault)) : connectTo(connection);
  const isMeant =
    found?.url === client.url && (options.master ?? found.master).toLowerCase() === found.master.toLowerCase();
  const here = isMeant ? found : undefined;
  const branch = unlessMain(options.branch ?? here?.branch);
  const master = options.master ?? here?.master ?? byDefault?.name ?? ONLY_MASTER;
  return { client, master, branch, at: options.at ?? branch };
}

/** Calls one operation on the command's server, and fills in the command's master. */
export async function callMaster<Name extends JsonOperationName>(
  options: Options,
  name: Name,
  input: Omit<Input<Name>, 'master'>,
): Promise<Output<Name>> {
  const { client, master } = await serverFor(options);
  return client.call(name, { master, ...input } as Input<Name>);
}

/** A `catch` handler for a mistyped checkout id. The server's own hint assumes a folder whose checkout was closed. */
export function unknownCheckout(id: string): (error: unknown) => never {
  return (error) => {
    // A server older than codes gives the kind alone.
    if (!(error instanceof MudError && ['unknown-checkout', 'not-found'].includes(error.code))) throw error;
    throw new MudError(
      'not-found/unknown-checkout-id',
      `There is no open checkout ${id}.`,
      'Take its whole id from `mud checkouts`.',
      { id },
    );
  };
}

/** Parses a version argument. A number is sent as a number, which a server without tags understands too. */
export function versionRef(text = ''): VersionRef {
  return parseVersionNumber(text) || text;
}

/** Parses the number of a proposal, a comment or a webhook, with or without a #. */
export function numberOf(what: string, text = ''): number {
  if (/^#?[1-9]\d{0,8}$/.test(text)) return Number(text.replace('#', ''));
  throw usageError(`"${text}" is not the number of a ${what}.`, 'Give one such as 3.');
}
