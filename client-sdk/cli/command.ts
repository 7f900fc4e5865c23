/** The types that describe commands. The parser, the help, the reference and the completions are made from them. */

export interface Invocation<Options = object> {
  args: string[];
  options: Options & { C?: string; master?: string; json?: boolean };
}

export interface Result {
  /** The value that `--json` prints. Undefined for a command that has printed as it ran. */
  json: unknown;
  /** The output without `--json`. A function is called only if the text is printed. */
  text: string | (() => string | Promise<string>);
  /** Whether the text is a file for other programs. Its control characters are then replaced only on a terminal. */
  isDocument?: boolean;
  /** A note for standard error. It is left out with `--json`. */
  remark?: string | undefined;
  /** Whether conflicts or consistency errors need a person, which makes the exit code 1. */
  needsPerson?: boolean;
}

export interface OptionSpec {
  flags: string;
  help: string;
  /** The kind of value: `many` repeats, `count` is 1 or more, `amount` is any number, and a list gives the choices. */
  takes?: 'many' | 'count' | 'amount' | readonly string[];
  /** The values that a shell completes, of an option that takes others too. */
  suggests?: readonly string[];
  /** Whether an option with choices may be given several times. */
  repeats?: boolean;
  required?: boolean;
}

export interface CommandSpec {
  /** The words and arguments, as in `project grant <project> <user>`. */
  usage: string;
  summary: string;
  details?: string;
  examples: string[];
  options?: OptionSpec[];
  /** Whether the command runs when its group is named alone. */
  isDefault?: boolean;
  /** Loads the command's action, so that a run loads the code of only one command. */
  load(): Promise<(invocation: Invocation<never>) => Promise<Result>>;
}

export interface ProgramSpec {
  name: string;
  summary: string;
  /** The options that every command takes, before or after its name. */
  options: OptionSpec[];
  /** The summary of each group of commands. A group is the first word of two-word commands. */
  groups: Record<string, string>;
  /** The commands, by their heading in the help. */
  sections: Record<string, CommandSpec[]>;
}

export const JSON_OPTION: OptionSpec = { flags: '--json', help: 'print one JSON value, errors too' };

/** The words of a command's name, without its arguments. */
export function wordsOf({ usage }: CommandSpec): string[] {
  return usage.split(' ').filter((word) => !/^[<[]/.test(word));
}
