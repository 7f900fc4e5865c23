/** Reads the repositories that commands are given, binary ones too. */
import { MudError } from '../../merge-engine/basics.ts';
import type { Repository } from '../../merge-engine/index.ts';
import { isRpd } from '../folder/layout.ts';
import { readNonEmptyRepository } from '../folder/repositories.ts';
import { ask, showProgress } from './terminal.ts';

/** Reads an `.rpd` through Oracle's tool, and anything else with `read`. */
export async function readSource(
  source: string,
  read: (source: string) => Repository = readNonEmptyRepository,
  password = () => rpdPassword(source),
): Promise<Repository> {
  if (!isRpd(source)) return read(source);
  const { readRpd } = await import('../oracle/rpd.ts');
  return readRpd(source, async () => {
    const given = await password();
    showProgress(`Converting ${source}`);
    return given;
  });
}

/** A repository's password, from the environment or from the person at the terminal. A new one is asked for twice. */
export async function rpdPassword(path: string, { isNew = false } = {}): Promise<string> {
  if (process.env.MUD_RPD_PASSWORD) return process.env.MUD_RPD_PASSWORD;
  const typed = process.stdin.isTTY ? await ask(`Password ${isNew ? 'for' : 'of'} ${path}: `, { hidden: true }) : '';
  if (typed && (!isNew || typed === (await ask('Again: ', { hidden: true })))) return typed;
  throw new MudError(
    'input/no-rpd-password',
    typed ? 'The two passwords differ.' : `${path} needs a password.`,
    'Set MUD_RPD_PASSWORD, or type it at a terminal.',
    { path },
  );
}
