import { isatty } from 'node:tty';
import { type ErrorKind, MudError } from '../../merge-engine/basics.ts';
import { hasCode } from '../folder/disk.ts';
import { asMudError } from '../folder/file-errors.ts';
import type { Progress } from '../folder/output.ts';

export const EXIT_CODES: Record<ErrorKind, number> = {
  input: 2,
  'not-found': 2,
  busy: 3,
  unauthenticated: 4,
  forbidden: 4,
  unreachable: 5,
  failed: 5,
};

/** The error for arguments or options that a command cannot accept. */
export function usageError(message: string, hint: string): MudError {
  return new MudError('input/bad-usage', message, hint);
}

/** Replaces control characters. Names and messages are other people's text, and must not steer the terminal. */
function sanitize(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (char) => (char === '\r' ? '' : '\ufffd'));
}

let stdout: NodeJS.WriteStream | undefined;

/** Writes text to standard output unchanged. */
export function print(text: string): void {
  stdout ??= process.stdout.on('error', exitOnWriteError);
  stdout.write(text);
}

/** Exits when output fails. A closed pipe, as with `head`, is no failure, but a file that is cut off is one. */
function exitOnWriteError(error: Error): never {
  if (!hasCode(error, 'ENOSPC', 'EDQUOT', 'EFBIG')) process.exit();
  const { message, hint, kind } = asMudError(Object.assign(error, { path: 'The output' }));
  warn(`${message}\nNext: ${hint}`);
  process.exit(EXIT_CODES[kind]);
}

/** Prints text for a person on standard output, with a line end. Empty text prints nothing. */
export function say(text: string): void {
  clearProgress();
  if (text !== '') print(`${sanitize(text)}\n`);
}

export function warn(text: string): void {
  clearProgress();
  process.stderr.write(`${sanitize(text)}\n`);
}

let shownAt = 0;

/** Shows a progress line on standard error, if that is a terminal. Returns the function that updates it. */
export function showProgress(what: string, unit = 'files'): Progress {
  if (!isatty(2)) return () => {};
  const show = (text: string) => {
    shownAt = Date.now();
    process.stderr.write(`\r\x1b[K${text}`);
  };
  show(`${what}…`);
  return (done, total) => {
    if (Date.now() - shownAt > 100) show(`${what}: ${done}${total === undefined ? '' : ` of ${total}`} ${unit}`);
  };
}

function clearProgress(): void {
  if (shownAt > 0) process.stderr.write('\r\x1b[K');
  shownAt = 0;
}

export function isInteractive(options: { json?: boolean }): boolean {
  return !options.json && process.stdin.isTTY === true && process.stdout.isTTY === true;
}

/** Asks a question, and reads one line from standard input. With `hidden`, a terminal does not echo it. */
export async function ask(question: string, { hidden = false } = {}): Promise<string> {
  const { createInterface } = await import('node:readline');
  clearProgress();
  const isTerminal = process.stdin.isTTY === true;
  if (hidden && isTerminal) process.stderr.write(question);
  const lines = createInterface({
    input: process.stdin,
    output: hidden || !isTerminal ? undefined : process.stderr,
    terminal: isTerminal,
  });
  try {
    return await new Promise<string>((resolve, reject) => {
      lines
        .once('line', resolve)
        .once('close', () => reject(new MudError('input/no-answer', 'No answer was given.', 'Run the command again.')));
      lines.setPrompt(sanitize(question));
      lines.prompt();
    });
  } finally {
    lines.close();
    if (hidden && isTerminal) process.stderr.write('\n');
  }
}

/** Asks a person at a terminal whether to go on, and throws unless they say yes. */
export async function confirm(question: string): Promise<void> {
  if (/^y(es)?$/i.test((await ask(`${question} [y/N] `)).trim())) return;
  throw new MudError('input/not-confirmed', 'Nothing was done.');
}

/** Resolves when the user or the system asks the program to end. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}
