import { MudError } from '../../../merge-engine/basics.ts';
import type { Choice } from '../../../merge-engine/index.ts';
import { findCheckout } from '../../checkout/store.ts';
import type { ServerConflict } from '../../protocol/schemas.ts';
import { conflictReport, sideNamed } from '../../text/conflicts.ts';
import { counted, indented, lines, named, paragraphs } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { checkoutAt, serverFor } from '../context.ts';
import { checkoutDesk, type Desk, fileDesk, gitDesk, remoteDesk, walkThrough } from '../desk.ts';
import { isInteractive } from '../terminal.ts';

interface DeskOptions {
  checkout?: string;
  decisions?: string;
}

interface ResolveOptions extends DeskOptions {
  all?: boolean;
  take?: string;
  value?: string;
  rename?: string;
}

async function deskFor({ options }: Invocation<DeskOptions>): Promise<Desk> {
  const { checkout, decisions } = options;
  if (checkout === undefined) return decisions === undefined ? deskHere(options) : fileDesk(decisions);
  if (decisions === undefined) return remoteDesk((await serverFor(options)).client, checkout);
  throw new MudError('input', '--checkout and --decisions name two different merges.', 'Give one of them.');
}

async function deskHere(options: Invocation['options']): Promise<Desk> {
  const here = options.C ?? '.';
  const waiting = findCheckout(here) ? undefined : (await import('../../git/strategy.ts')).GitMerge.waitingIn(here);
  return waiting ? gitDesk(waiting) : checkoutDesk(checkoutAt(options));
}

export async function conflicts(invocation: Invocation<DeskOptions>): Promise<Result> {
  const desk = await deskFor(invocation);
  const json = await desk.list();
  const decided =
    json.decisions.length > 0 &&
    lines(
      `${counted(json.decisions.length, 'conflict is', 'conflicts are')} decided. To change a decision, resolve its id again.`,
      json.decisions.map(({ id, object, summary }) => indented(`${id}  ${named(object)}: ${summary}`)),
    );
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
  const desk = await deskFor(invocation);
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
