import { MUD } from './commands/program.ts';
import { run } from './run.ts';
import { isAllWritten } from './terminal.ts';

// Left to itself, Node would take a twentieth of a short command to close a socket that the system closes anyway.
void run(MUD, process.argv.slice(2)).then(() => isAllWritten() && process.exit());
