import { readFileSync, statSync } from 'node:fs';
import { connectionsIn, poolListIn, type Repository } from '../../merge-engine/index.ts';
import { readNonEmptyRepository } from '../folder/repositories.ts';
import type { Input, Output } from '../protocol/operations/table.ts';
import { ONLY_MASTER } from '../protocol/routes.ts';
import type { MudClient } from './client.ts';

export interface EnvironmentOptions extends Pick<Input<'setEnvironment'>, 'at' | 'replace'> {
  master?: string | undefined;
}

/**
 * Sets an environment's connections from a repository, a folder of MDS XML, a XUDML file, or the JSON of Oracle's `datamodel
 * listconnectionpool`. Only the connections are sent.
 */
export async function setEnvironment(
  client: MudClient,
  name: string,
  source: string | Repository,
  { master = ONLY_MASTER, at, replace }: EnvironmentOptions = {},
): Promise<Output<'setEnvironment'>> {
  const connections = typeof source === 'string' ? connectionsAt(source) : connectionsIn(source);
  return client.call('setEnvironment', { master, environment: name, connections, at, replace });
}

function connectionsAt(path: string) {
  const poolList = statSync(path, { throwIfNoEntry: false })?.isFile() && poolListIn(readFileSync(path), path);
  return poolList || connectionsIn(readNonEmptyRepository(path));
}
