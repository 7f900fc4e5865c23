/** The master that a user has chosen for each server, for commands that name none. */
import { existsSync, readFileSync } from 'node:fs';
import { MudError, savedJson } from '../../merge-engine/basics.ts';
import { replaceOwnFile } from '../folder/disk.ts';
import { configFile } from './credentials.ts';

export interface DefaultMaster {
  name: string;
  source: 'MUD_MASTER' | 'configuration';
}

const FILE = 'default-masters.json';

/** The default for a server: `MUD_MASTER`, or else the saved one. */
export function defaultMasterOf(url: string): DefaultMaster | undefined {
  const { MUD_MASTER } = process.env;
  if (MUD_MASTER) return { name: MUD_MASTER, source: 'MUD_MASTER' };
  const name = readSaved()[url];
  return name ? { name, source: 'configuration' } : undefined;
}

/** Saves a server's default master or, without a name, forgets it. */
export function saveDefaultMaster(url: string, name: string | undefined): void {
  replaceOwnFile(configFile(FILE), `${JSON.stringify({ ...readSaved(), [url]: name }, null, 2)}\n`);
}

function readSaved(): Record<string, string> {
  const path = configFile(FILE);
  // A build server's account may not be allowed into its home folder, and then has no default.
  if (!existsSync(path)) return {};
  try {
    const saved = savedJson(readFileSync(path), path);
    if (isTableOfNames(saved)) return saved;
  } catch {
    // Whatever is wrong with the file, the next step is the same.
  }
  throw new MudError(
    'input/damaged-default-masters',
    `${path} cannot be read.`,
    'Delete it, and choose your default master again.',
    { path },
  );
}

function isTableOfNames(value: unknown): value is Record<string, string> {
  return typeof value === 'object' && value !== null && Object.values(value).every((name) => typeof name === 'string');
}
