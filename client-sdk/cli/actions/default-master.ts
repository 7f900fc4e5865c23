import { MudError } from '../../../merge-engine/basics.ts';
import type { MudClient } from '../../client/client.ts';
import { defaultMasterOf, saveDefaultMaster } from '../../client/default-masters.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor } from '../context.ts';
import { missingDefaultError } from '../default-master-client.ts';
import { usageError } from '../terminal.ts';

export async function defaultMaster({ args: [name], options }: Invocation<{ unset?: boolean }>): Promise<Result> {
  if (name !== undefined && options.unset) throw usageError('--unset takes no name.', 'Give one or the other.');
  if (options.master !== undefined)
    throw usageError('--master does not choose a default.', `Run \`mud master default ${options.master}\`.`);
  const { client } = await serverFor(options);
  if (options.unset) return save(client.url, undefined);
  return name === undefined ? show(client) : save(client.url, await existingMaster(client, name));
}

async function show(client: MudClient): Promise<Result> {
  const { url } = client;
  const chosen = defaultMasterOf(url);
  if (!chosen)
    return { json: jsonOf(url), text: `You have no default master at ${url}. Next: \`mud master default NAME\`.` };
  if (!find(await masterNames(client), chosen.name)) throw missingDefaultError(url, chosen);
  const origin = chosen.source === 'MUD_MASTER' ? ', by MUD_MASTER' : '';
  return { json: jsonOf(url), text: `Your default master at ${url} is ${chosen.name}${origin}.` };
}

function save(url: string, name: string | undefined): Result {
  saveDefaultMaster(url, name);
  const json = jsonOf(url);
  return {
    json,
    text: name
      ? `Your default master at ${url} is now ${name}. --master, and a checkout's own master, win over it.`
      : `No default master is saved for ${url}.`,
    remark: json.source === 'MUD_MASTER' ? `MUD_MASTER is ${json.master}, and wins while it is set.` : undefined,
  };
}

/** The default that is in force. */
function jsonOf(url: string) {
  const chosen = defaultMasterOf(url);
  return { url, master: chosen?.name ?? null, source: chosen?.source ?? null };
}

/** A master's name as the server spells it. */
async function existingMaster(client: MudClient, name: string): Promise<string> {
  const masters = await masterNames(client);
  const found = find(masters, name);
  if (found) return found;
  throw new MudError(
    'not-found/unknown-default-master',
    `There is no master ${name}.`,
    masters.length > 0 ? `Choose one of these: ${masters.join(', ')}.` : 'The server has none yet.',
    { name, masters },
  );
}

async function masterNames(client: MudClient): Promise<string[]> {
  return (await client.call('listMasters', {})).masters.map(({ name }) => name);
}

function find(names: string[], wanted: string): string | undefined {
  return names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}
