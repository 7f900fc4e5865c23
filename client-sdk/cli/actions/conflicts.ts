import { MudError } from '../../../merge-engine/basics.ts';
import type { Choice } from '../../../merge-engine/index.ts';
import type { ServerConflict } from '../../protocol/schemas.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt } from '../context.ts';
import { checkoutDesk, type Desk, fileDesk, walkThrough } from '../desk.ts';
import { isInteractive } from '../terminal.ts';
import { conflictReport, sideNamed } from '../text/conflicts.ts';
import { counted, paragraphs } from '../text/layout.ts';

interface ResolveOptions {
  all?: boolean;
  take?: string;
  value?: string;
  rename?: string;
  decisions?: string;
}

function deskFor({ options }: Invocation<{ decisions?: string }>): Desk {
  return options.decisions === undefined ? checkoutDesk(checkoutAt(options)) : fileDesk(options.decisions);
}

export async function conflicts(invocation: Invocation<{ decisions?: string }>): Promise<Result> {
  const desk = deskFor(invocation);
  const json = await desk.list();
  const decided =
    json.decisions.length > 0 && `${counted(json.decisions.length, 'conflict is', 'conflicts are')} decided.`;
  return {
    json,
    text: paragraphs(
      conflictReport(json.conflicts, desk.voice, desk.command) || 'There are no open conflicts.',
      decided,
    ),
  };
}

export async function resolve(invocation: Invocation<ResolveOptions>): Promise<Result> {
  const { args, options } = invocation;
  const desk = deskFor(invocation);
  const choices: Choice[] = [
    ...(options.take === undefined ? [] : [{ take: sideNamed(options.take) }]),
    ...(options.value === undefined ? [] : [{ value: options.value }]),
    ...(options.rename === undefined ? [] : [{ rename: options.rename }]),
  ];
  const [choice, second] = choices;
  if (!choice && args.length === 0 && !options.all && isInteractive(options)) {
    const open = await walkThrough(desk, (await desk.list()).conflicts);
    return {
      json: undefined,
      text:
        open.length > 0
          ? `\n${counted(open.length, 'conflict is', 'conflicts are')} still open.`
          : `\n${noneLeft(desk)}`,
    };
  }
  if (!choice || second)
    throw new MudError(
      'input',
      'Give one of --take, --value and --rename.',
      `For example: ${desk.command} --all --take ${desk.voice.ours.word}`,
    );
  if (Boolean(options.all) === args.length > 0)
    throw new MudError('input', 'Name the conflicts by id, or pass --all.', 'See the ids with `mud conflicts`.');
  const ids = options.all ? (await desk.list()).conflicts.map(({ id }) => id) : args;
  if (ids.length === 0) return { json: { conflicts: [] }, text: 'There are no open conflicts.' };
  const json = await desk.decide(ids.map((id) => ({ id, choice })));
  return { json, text: paragraphs(`Decided ${counted(ids.length, 'conflict')}.`, whatIsLeft(desk, json.conflicts)) };
}

function whatIsLeft(desk: Desk, open: ServerConflict[]): string {
  return open.length > 0 ? conflictReport(open, desk.voice, desk.command) : noneLeft(desk);
}

function noneLeft(desk: Desk): string {
  return `No conflict is open. Next: ${desk.afterwards}`;
}
