import { Command, CommanderError, type HelpConfiguration, InvalidArgumentError, Option } from 'commander';
import type { MudError } from '../../merge-engine/basics.ts';
import manifest from '../../package.json' with { type: 'json' };
import { asMudError } from '../folder/file-errors.ts';
import { errorReply } from '../text/command-hints.ts';
import { type CommandSpec, type Invocation, type OptionSpec, type ProgramSpec, wordsOf } from './command.ts';
import { EXIT_CODES, print, say, usageError, warn } from './terminal.ts';

export const RELEASE: string = manifest.version;

const COMMON_OPTIONS = 'Options of every command:';

/** The layout of the help. Usage lines show the required options in place of `[options]`, which every command has. */
const HELP: HelpConfiguration = {
  visibleCommands: (command) => [...command.commands],
  subcommandTerm: (command) => [command.name(), ...operandsOf(command)].join(' '),
  commandUsage(command) {
    const words = (each: Command | null): string[] => (each ? [...words(each.parent), each.name()] : []);
    const required = command.options.filter(({ mandatory }) => mandatory);
    const flags = required.map(({ flags }) => flags.replace(/, --\S+/, ''));
    return [...words(command), ...operandsOf(command), ...flags].join(' ');
  },
};

function operandsOf(command: Command): string[] {
  if (command.commands.length > 0) return [command.usage()];
  return command.registeredArguments.map((argument) => {
    const name = `${argument.name()}${argument.variadic ? '...' : ''}`;
    return argument.required ? `<${name}>` : `[${name}]`;
  });
}

/** Runs one command. This is the one place that prints a result or a failure, and sets the exit code. */
export async function run(spec: ProgramSpec, argv: string[]): Promise<void> {
  let asJson = argv.includes('--json');
  const perform = async (command: CommandSpec, invocation: Invocation) => {
    asJson = invocation.options.json === true;
    const action = await command.load();
    const { json, text, needsPerson, isDocument, remark } = await action(invocation as Invocation<never>);
    const shown = asJson ? '' : typeof text === 'string' ? text : await text();
    if (isDocument && !process.stdout.isTTY) print(shown);
    else say(shown);
    if (asJson && json !== undefined) print(`${JSON.stringify(json)}\n`);
    if (!asJson && remark) warn(remark);
    process.exitCode = needsPerson ? 1 : 0;
  };
  try {
    await parserFor(spec, argv, perform).parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const failure = errorReply(error instanceof CommanderError ? usageErrorFrom(spec, argv, error) : asMudError(error));
    if (process.env.MUD_DEBUG) console.error(error);
    if (asJson) print(`${JSON.stringify({ error: failure })}\n`);
    else warn([failure.message, failure.hint && `Next: ${failure.hint}`].filter(Boolean).join('\n'));
    process.exitCode = EXIT_CODES[failure.kind];
  }
}

/** Rewords a parser's error as a sentence. Commander gives the option or argument at fault only inside its message. */
function usageErrorFrom(spec: ProgramSpec, argv: string[], { code, message }: CommanderError): MudError {
  const named = Object.values(spec.sections)
    .flat()
    .map(wordsOf)
    .concat(Object.keys(spec.groups).map((group) => [group]))
    .filter((words) => words.every((word) => argv.includes(word)));
  const words = [spec.name, ...(named.sort((one, other) => other.length - one.length)[0] ?? [])].join(' ');
  const cause =
    code === 'commander.help'
      ? 'A command is missing.'
      : message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase()).replace(/^(.*[^.\n])(?=\n|$)/, '$1.');
  return usageError(cause, `See \`${words} --help\`.`);
}

function parserFor(
  spec: ProgramSpec,
  argv: string[],
  perform: (command: CommandSpec, invocation: Invocation) => Promise<void>,
): Command {
  // Options are positional so that a value such as the message "-C is gone" is never taken for one.
  const program = new Command(spec.name)
    .usage('<command>')
    .description(spec.summary)
    .enablePositionalOptions()
    .version(RELEASE, '-V, --version', 'print the release')
    .addHelpOption(new Option('-h, --help', 'show this help').helpGroup(COMMON_OPTIONS))
    .addHelpText('after', `\nFor a command's options and examples: ${spec.name} COMMAND --help`)
    .configureHelp(HELP)
    .exitOverride();
  program.configureOutput({ writeOut: print, outputError: () => {} });
  const common = spec.options.map((option) => optionFrom(option).helpGroup(COMMON_OPTIONS));
  const withOptions = (command: Command, own: OptionSpec[] = []) => {
    for (const option of [...own.map(optionFrom), ...common]) command.addOption(option);
    return command;
  };
  withOptions(program);
  const groups = new Map<string, Command>();
  for (const [heading, commands] of Object.entries(spec.sections)) {
    for (const command of commands) {
      const [first = '', second] = wordsOf(command);
      if (second && !groups.has(first)) {
        const group = program.command(first).usage('<command>').helpGroup(`${heading}:`);
        groups.set(first, withOptions(group).description(spec.groups[first] ?? ''));
      }
      if (command.isDefault) groups.get(first)?.usage('[command]');
      const usage = second ? command.usage.slice(first.length + 1) : command.usage;
      const parser = (groups.get(first) ?? program).command(usage, { isDefault: command.isDefault });
      if (!second) parser.helpGroup(`${heading}:`);
      parser.summary(command.summary);
      // A command that is not named is at most listed.
      if (!argv.includes(first)) continue;
      withOptions(parser, command.options)
        .description([`${command.summary}.`, command.details].filter(Boolean).join(' '))
        .addHelpText('after', `\nExamples:\n${command.examples.map((example) => `  ${example}`).join('\n')}`)
        .action(() => perform(command, { args: parser.args, options: parser.optsWithGlobals() }));
    }
  }
  return program;
}

function optionFrom({ flags, help, takes, repeats, required = false }: OptionSpec): Option {
  const option = new Option(flags, help).makeOptionMandatory(required);
  if (takes === 'many') return option.argParser((value, earlier: string[] = []) => [...earlier, value]);
  if (takes === 'count') return option.argParser(numberParser(/^[1-9]\d*$/, 'It must be a whole number from 1 up.'));
  if (takes === 'amount') return option.argParser(numberParser(/^\d+(\.\d+)?$/, 'It must be a number.'));
  if (!takes) return option;
  const check = option.choices(takes).parseArg;
  return repeats
    ? option.argParser((value, earlier: string[] = []) => [...earlier, check?.(value, value) ?? value])
    : option;
}

function numberParser(pattern: RegExp, complaint: string): (value: string) => number {
  return (value) => {
    if (!pattern.test(value)) throw new InvalidArgumentError(complaint);
    return Number(value);
  };
}
