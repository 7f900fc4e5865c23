/** Large repositories, made from the project's own sample. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject } from '../support/commands.js';

export const BASE = 'oracle/bi/server/base';
const SAMPLE = inProject(`fixtures/sample/${BASE}`);
const HAS_PARENT = / (container|logicalTable|database|cubeTable|dimension)Ref=|^<(LogicalTable|Dimension) /;

/** So many copies of the sample have about the 4,200 files of a real repository of middling size. */
export const COPIES_A_SCALE = 32;

/** The sample, and copies of it under other ids and names. Returns the number of files. */
export function writeCopies(folder, copies) {
  let count = 0;
  for (const type of readdirSync(SAMPLE)) {
    mkdirSync(join(folder, BASE, type), { recursive: true });
    for (const name of readdirSync(join(SAMPLE, type))) {
      const text = readFileSync(join(SAMPLE, type, name), 'utf8');
      for (let copy = 0; copy < copies; copy++, count++)
        writeFileSync(join(folder, BASE, type, withIdsOf(name, copy)), copy === 0 ? text : copied(text, copy));
    }
  }
  return count;
}

function withIdsOf(text, copy) {
  return text.replace(/(?<=-[\da-f]{4}-[\da-f]{4})0{8}/g, copy.toString(16).padStart(8, '0'));
}

function copied(text, copy) {
  const named = HAS_PARENT.test(text.split('\n')[1]) ? text : text.replace(/ name="[^"]*/, `$& ${copy}`);
  return withIdsOf(named.replace(/"(Sales|Warehouse|Planning)"\./g, `"$1 ${copy}".`), copy);
}
