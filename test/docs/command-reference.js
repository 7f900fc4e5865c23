import { wordsOf } from '../../client-sdk/cli/command.ts';

const PREFACE = `# Commands

This page is generated from the commands. To update it, run \`npx vitest run --project unit docs/reference --update\`.

| Exit code | Meaning |
|---|---|
| 0 | Done |
| 1 | Conflicts or consistency errors need a person |
| 2 | Bad usage or bad input |
| 3 | Locked or busy |
| 4 | Not signed in, or not allowed |
| 5 | The server is unreachable or failed |`;

function optionTable(options = []) {
  const row = ({ flags, help, takes, required }) => {
    const notes = [Array.isArray(takes) && `One of ${takes.join(', ')}`, required && 'Required'].filter(Boolean);
    return `| \`${flags}\` | ${[help.charAt(0).toUpperCase() + help.slice(1), ...notes].join('. ')} |`;
  };
  return options.length > 0 && ['| Option | Meaning |', '|---|---|', ...options.map(row)].join('\n');
}

export function commandReference(...programs) {
  const parts = programs.flatMap(({ name, summary, options, sections }) => [
    `## ${name}`,
    `${summary} Every command takes:`,
    optionTable(options),
    ...Object.values(sections)
      .flat()
      .flatMap((command) => [
        `### ${name} ${wordsOf(command).join(' ')}`,
        [`\`${name} ${command.usage}\`: ${command.summary}.`, command.details].filter(Boolean).join(' '),
        optionTable(command.options),
        ['```sh', ...command.examples, '```'].join('\n'),
      ]),
  ]);
  return `${[PREFACE, ...parts].filter(Boolean).join('\n\n')}\n`;
}
