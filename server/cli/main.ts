#!/usr/bin/env node
import { run } from '../../client-sdk/index.ts';
import { MUD_SERVER } from './program.ts';

await run(MUD_SERVER, process.argv.slice(2));
