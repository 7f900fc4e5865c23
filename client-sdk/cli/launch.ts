#!/usr/bin/env node
/**
 * Starts `mud`. The build cuts it into parts, so that a command reads only its own. It also puts each part's source and
 * V8's bytecode in one file, which serves only the release of Node that built it. Any other compiles the parts, as usual.
 */
import { openSync, readFileSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

type Place = [offset: number, length: number];
type Contents = Record<string, [source: Place, bytecode: Place]>;

const FOLDER = `${import.meta.dirname}${sep}mud${sep}`;
const parts = new Map<string, { exports: unknown }>();
const compiled = openCompiled();

/** Gives a part's source and bytecode, or nothing. The file's first line has the place of its table of contents. */
function openCompiled(): (name: string) => Buffer[] {
  try {
    const file = openSync(`${FOLDER}${process.version}-${process.platform}-${process.arch}`, 'r');
    const read = ([offset, length]: Place) => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, offset));
    };
    const [line = ''] = `${read([0, 100])}`.split('\n');
    const contents: Contents = JSON.parse(`${read(JSON.parse(line))}`);
    return (name) => contents[name]?.map(read) ?? [];
  } catch {
    // It is for another Node, or is cut off: its table comes last.
    return () => [];
  }
}

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const known = parts.get(name);
  if (known) return known.exports;
  const part = { exports: {} };
  parts.set(name, part);
  const filename = FOLDER + name.slice(2);
  const [source = readFileSync(filename), cachedData] = compiled(name);
  new Script(source.toString(), { filename, cachedData }).runInThisContext()(part, load, import.meta.dirname);
  return part.exports;
}

load('./main.js');
