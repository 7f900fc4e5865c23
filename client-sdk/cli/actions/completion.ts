/** Shell completions. Each script holds one table from the words typed so far to the words that can follow. */
import { unique } from '../../../merge-engine/basics.ts';
import { type Invocation, type OptionSpec, type ProgramSpec, type Result, wordsOf } from '../command.ts';
import { usageError } from '../terminal.ts';

const SHELLS = ['bash', 'zsh', 'powershell'];
const ZSH_EMULATION = 'autoload -U +X compinit bashcompinit && compinit -i && bashcompinit\n\n';

type Table = [words: string, next: string][];

function flagsOf({ flags }: OptionSpec): string[] {
  return flags.match(/(?<=^|, )-[\w-]+/g) ?? [];
}

function tableOf({ sections, options: common }: ProgramSpec): Table {
  const table = new Map<string, Set<string>>();
  const add = (words: string[], next: readonly string[]) =>
    table.set(words.join(' '), new Set([...(table.get(words.join(' ')) ?? []), ...next]));
  add([], [...common.flatMap(flagsOf), '--help', '--version']);
  for (const command of Object.values(sections).flat()) {
    const words = wordsOf(command);
    const options = command.options ?? [];
    for (const [index, word] of words.entries()) add(words.slice(0, index), [word]);
    add(words, [...options, ...common].flatMap(flagsOf).concat('--help'));
    for (const option of options)
      for (const flag of flagsOf(option)) {
        const values = typeof option.takes === 'object' ? option.takes : option.suggests;
        if (values) add([...words, flag], values);
      }
  }
  return [...table].map(([words, next]) => [words, [...next].join(' ')]);
}

/** The flags that take a value. Only their choices or a path can follow them. */
function valuedFlagsOf({ sections, options }: ProgramSpec): string[] {
  const commands = Object.values(sections).flat();
  const all = [...options, ...commands.flatMap((command) => command.options ?? [])];
  return unique(all.filter(({ flags }) => flags.includes('<')).flatMap(flagsOf));
}

/** The script for bash, which zsh also runs through its emulation. */
function bash(name: string, table: Table, valued: string[]): string {
  return `_${name}_after() {
  case "$1" in
${table.map(([words, next]) => `    '${words}') echo '${next}' ;;`).join('\n')}
  esac
}

_${name}_takes_value() {
  case "$1" in ${valued.join(' | ')}) return 0 ;; esac
  return 1
}

_${name}() {
  local known='' longer word last='' offered
  for word in "\${COMP_WORDS[@]:1:$((COMP_CWORD - 1))}"; do
    longer="\${known:+$known }$word"
    case "$word" in -* | '') ;; *) ! _${name}_takes_value "$last" && [ -n "$(_${name}_after "$longer")" ] && known="$longer" ;; esac
    last="$word"
  done
  offered="$(_${name}_after "$known $last")"
  COMPREPLY=()
  [ -z "$offered" ] && _${name}_takes_value "$last" && return 0
  COMPREPLY=($(compgen -W "\${offered:-$(_${name}_after "$known")}" -- "\${COMP_WORDS[COMP_CWORD]}"))
  # After a command, anything but an option is most likely a path.
  case "$offered\${COMP_WORDS[COMP_CWORD]}" in "$offered"-*) ;; *) [ -z "$offered" ] && COMPREPLY=($(compgen -W "\${COMPREPLY[*]}" -X '-*')) ;; esac
  return 0
}

complete -o default -F _${name} ${name}
`;
}

function powershell(name: string, table: Table, valued: string[]): string {
  return `Register-ArgumentCompleter -Native -CommandName ${name} -ScriptBlock {
  param($typed, $line, $cursor)
  $after = @{
${table.map(([words, next]) => `    '${words}' = '${next}'`).join('\n')}
  }
  $known = ''
  $last = ''
  foreach ($element in $line.CommandElements | Select-Object -Skip 1) {
    if ($element.Extent.EndOffset -ge $cursor) { break }
    $last = "$element"
    $longer = "$known $last".Trim()
    if ($last -notlike '-*' -and $after.ContainsKey($longer)) { $known = $longer }
  }
  if (-not $after.ContainsKey("$known $last") -and $last -cin ${valued.map((flag) => `'${flag}'`).join(', ')}) { return }
  $offered = if ($after.ContainsKey("$known $last")) { $after["$known $last"] } else { $after[$known] }
  $offered.Split(' ') | Where-Object { $_.StartsWith($typed) -and ($typed -or $_ -notlike '-*') }
}
`;
}

export async function completion(program: ProgramSpec, { args: [given = ''] }: Invocation): Promise<Result> {
  const shell = given.toLowerCase();
  if (!SHELLS.includes(shell))
    throw usageError(`There is no completion for ${given}.`, `Name one of ${SHELLS.join(', ')}.`);
  const body = (shell === 'powershell' ? powershell : bash)(program.name, tableOf(program), valuedFlagsOf(program));
  const script = shell === 'zsh' ? ZSH_EMULATION + body : body;
  return { json: { script }, text: script, isDocument: true };
}
