#!/usr/bin/env node
/**
 * Starts `mud`. The build cuts it into parts, so that a command reads only its own. It also puts each part's source and
 * V8's bytecode in one file, which serves only the release of Node that built it. Any other compiles the parts, as usual.
 */
import { existsSync, openSync, readFileSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import { Script } from 'node:vm';

type Span = [offset: number, length: number];

const FOLDER = `${import.meta.dirname}${sep}mud${sep}`;
const COMPILED = `${FOLDER}${process.version}-${process.platform}-${process.arch}`;

const compiled = existsSync(COMPILED) ? openSync(COMPILED, 'r') : -1;
/** The file starts with the place of its table of contents. */
const contents: Record<string, [source: Span, bytecode: Span]> =
  compiled < 0 ? {} : JSON.parse(read(JSON.parse(read([0, 32]).toString())).toString());
const parts = new Map<string, { exports: unknown }>();

function read([offset, length]: Span): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(compiled, bytes, 0, length, offset));
}

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const known = parts.get(name);
  if (known) return known.exports;
  const part = { exports: {} };
  parts.set(name, part);
  const filename = FOLDER + name.slice(2);
  const [source = readFileSync(filename), cachedData] = contents[name]?.map(read) ?? [];
  new Script(source.toString(), { filename, cachedData }).runInThisContext()(part, load, import.meta.dirname);
  return part.exports;
}

load('./main.js');
