/** Finds and runs Oracle's command-line tools. They take the repository's password as an argument. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import spawn from 'cross-spawn';
import { MudError } from '../../merge-engine/basics.ts';

export type ToolName = 'biserverxmlgen' | 'validaterpd';

export interface Tool {
  name: ToolName;
  path: string;
}

const IS_WINDOWS = process.platform === 'win32';
/** The endings that the tools have. From 12c on they are scripts. */
const ENDINGS = IS_WINDOWS ? ['.exe', '.cmd', '.bat'] : ['', '.sh'];
const DEFAULT_SECONDS = 1800;
/** The longest time that a timer takes. */
const MOST_SECONDS = 2_000_000;
const LAST_OUTPUT_MS = 2000;
const MOST_OUTPUT = 64 * 1024;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Finds a tool in the folder that MUD_ORACLE_TOOLS names, or else on the PATH. Throws if that folder lacks it. */
export function findTool(name: ToolName): Tool | undefined {
  const named = process.env.MUD_ORACLE_TOOLS?.trim().replace(/^"(.*)"$/, '$1');
  const folders = named ? [named] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const path = folders
    .flatMap((folder) => ENDINGS.map((ending) => resolve(join(folder, name + ending))))
    .find(isProgram);
  if (path || !named) return path === undefined ? undefined : { name, path };
  throw new MudError(
    'input/oracle-tool-missing',
    `MUD_ORACLE_TOOLS names ${named}, which has no program ${name}.`,
    "Set it to the folder of Oracle's tools, such as DOMAIN_HOME/bitools/bin.",
    { tool: name },
  );
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Runs a tool until it ends or its time is up, and gives what it printed, without the password. */
export async function runTool(
  tool: Tool,
  args: string[],
  password: string,
): Promise<{ isSuccess: boolean; output: string }> {
  // A script of Windows hands its arguments on through cmd.exe a second time, which no quoting survives.
  if (/\.(cmd|bat)$/i.test(tool.path) && args.some((each) => /["%!^&|<>\r\n]/.test(each)))
    throw new MudError(
      'input/unsafe-for-script',
      `${tool.path} is a script, and cannot be given a password or a path with any of " % ! ^ & | < >.`,
      "Name the folder that has Oracle's .exe in MUD_ORACLE_TOOLS, or run the tool yourself.",
      { tool: tool.name },
    );
  const seconds = timeLimit();
  const { MUD_RPD_PASSWORD: _, MUD_TOKEN: __, ...env } = process.env;
  // In a process group of its own, a script can be ended with the program that it has started.
  const child = spawn(tool.path, args, {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: !IS_WINDOWS,
    windowsHide: true,
  });
  const printed: Buffer[] = [];
  let size = 0;
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size - chunk.length < MOST_OUTPUT) printed.push(chunk);
    });
  const end = await new Promise<number | null | 'timeout' | 'interrupted' | Error>((settle) => {
    const timer = setTimeout(() => finish('timeout'), seconds * 1000);
    const interrupt = () => finish('interrupted');
    const finish = (how: Parameters<typeof settle>[0]) => {
      clearTimeout(timer);
      for (const signal of SIGNALS) process.off(signal, interrupt);
      settle(how);
    };
    for (const signal of SIGNALS) process.on(signal, interrupt);
    child.on('error', finish).on('close', finish);
    // A program that the tool has left running may hold its output open.
    child.on('exit', (status) => setTimeout(() => finish(status), LAST_OUTPUT_MS).unref());
  });
  for (const stream of [child.stdout, child.stderr]) stream?.destroy();
  // What is cut off may end in a part of the password.
  const text = Buffer.concat(printed).toString();
  const output = withoutPassword(size > MOST_OUTPUT ? text.slice(0, text.lastIndexOf('\n') + 1) : text, password);
  if (typeof end === 'number' || end === null) return { isSuccess: end === 0, output };
  if (end instanceof Error) throw toolFailed(tool, `could not be started (${'code' in end ? end.code : end.name})`, '');
  endWithChildren(child.pid);
  if (end === 'interrupted') throw toolFailed(tool, 'was interrupted', '');
  throw new MudError(
    'failed/oracle-tool-timed-out',
    `Oracle's ${tool.name} did not end within ${seconds} seconds, and was stopped.${quoted(output)}`,
    'Run it by hand to see what it waits for. MUD_ORACLE_TIMEOUT gives it more seconds.',
    { tool: tool.name, seconds },
  );
}

function timeLimit(): number {
  const seconds = Number(process.env.MUD_ORACLE_TIMEOUT || DEFAULT_SECONDS);
  if (seconds > 0) return Math.min(seconds, MOST_SECONDS);
  throw new MudError('input/bad-usage', 'MUD_ORACLE_TIMEOUT is no number of seconds.', 'Set it to one such as 600.');
}

function endWithChildren(pid: number | undefined): void {
  if (pid === undefined) return;
  try {
    IS_WINDOWS ? spawn.sync('taskkill', ['/pid', String(pid), '/t', '/f']) : process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** A tool's words, which may repeat its arguments: in UTF-16, or with accents in another encoding. */
export function withoutPassword(text: string, password: string): string {
  const pattern = password.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/[^ -~]+/g, '[^ -~]+');
  const plain = text.replaceAll('\0', '');
  return (password ? plain.replace(new RegExp(pattern, 'g'), '********') : plain).trim();
}

export function toolFailed({ name }: Tool, cause: string, output: string): MudError {
  return new MudError(
    'input/oracle-tool-failed',
    `Oracle's ${name} ${cause}.${quoted(output)}`,
    'Check the password, and that the tool is of the same release as the repository. Nothing was changed.',
    { tool: name },
  );
}

function quoted(output: string): string {
  return (
    output &&
    ` It said:\n${output
      .split(/\r?\n/)
      .slice(-20)
      .map((line) => `  ${line}`)
      .join('\n')}`
  );
}
