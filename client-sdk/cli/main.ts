#!/usr/bin/env node
import { MUD } from './commands/program.ts';
import { run } from './run.ts';

void run(MUD, process.argv.slice(2));
