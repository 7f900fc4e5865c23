#!/usr/bin/env node
/**
 * Starts `mud`. The build cuts it into parts, so that a command reads only its own, and keeps V8's bytecode beside each.
 * That serves only the release of Node that built it. Any other compiles the source, as usual.
 */
import { existsSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

const BYTECODE = `.${process.version}-${process.platform}-${process.arch}`;
const parts = new Map<string, { exports: unknown }>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const known = parts.get(name);
  if (known) return known.exports;
  const part = { exports: {} };
  parts.set(name, part);
  const filename = [import.meta.dirname, 'mud', name.slice(2)].join(sep);
  const cachedData = existsSync(filename + BYTECODE) ? readFileSync(filename + BYTECODE) : undefined;
  new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(
    part,
    load,
    import.meta.dirname,
  );
  return part.exports;
}

load('./main.js');
