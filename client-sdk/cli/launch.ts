#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
/**
 * Starts `mud`. Parsing it is a sixth of a short command, so the build keeps V8's work beside it.
 * That serves only the release of Node that built it. Any other compiles the source, as usual.
 */
import { readIfPresent } from '../folder/disk.ts';

const filename = join(import.meta.dirname, 'mud-main.js');
const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}`;
const cachedData = readIfPresent(bytecode) ?? undefined;
const main = new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext();
main(createRequire(filename), import.meta.dirname);
