/** Commands as data. The parser, the help, the reference and the shell completions are all made from it. */

export interface Invocation<Options = object> {
  args: string[];
  options: Options & { C?: string; master?: string; json?: boolean };
}

export interface Result {
  /** What `--json` prints. Undefined for a command that has printed as it went. */
  json: unknown;
  /** What people get. A function is called only for them. */
  text: string | (() => string | Promise<string>);
  /** The text is a file for other programs. It is changed for the sake of a terminal only if it goes to one. */
  isDocument?: boolean;
  /** For people, on standard error. */
  remark?: string | undefined;
  /** Conflicts or consistency errors need a person. */
  needsPerson?: boolean;
}

export interface OptionSpec {
  flags: string;
  help: string;
  /** `many` repeats. A list gives the allowed values. */
  takes?: 'many' | 'count' | 'amount' | readonly string[];
  required?: boolean;
}

export interface CommandSpec {
  /** The words and arguments, as in `project grant <project> <user>`. */
  usage: string;
  summary: string;
  details?: string;
  examples: string[];
  options?: OptionSpec[];
  /** Runs when its group is named alone. */
  isDefault?: boolean;
  /** Loads the code, so that a run pays only for its own command. */
  load(): Promise<(invocation: Invocation<never>) => Promise<Result>>;
}

export interface ProgramSpec {
  name: string;
  summary: string;
  /** Every command takes these, before or after its name. */
  options: OptionSpec[];
  /** What each first word of a two-word command stands for. */
  groups: Record<string, string>;
  /** Commands by the heading that they stand under. */
  sections: Record<string, CommandSpec[]>;
}

export const JSON_OPTION: OptionSpec = { flags: '--json', help: 'print one JSON value, errors too' };

export function wordsOf({ usage }: CommandSpec): string[] {
  return usage.split(' ').filter((word) => !/^[<[]/.test(word));
}
