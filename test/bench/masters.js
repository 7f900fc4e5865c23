/** Large repositories, made from the project's own sample. */
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProject } from '../support/commands.js';

const BASE = 'oracle/bi/server/base';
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

/** Changes the file of the object of this type and name. */
export function editFile(folder, type, name, change) {
  const files = readdirSync(join(folder, BASE, type)).map((file) => join(folder, BASE, type, file));
  const file = files.find((each) => readFileSync(each, 'utf8').split('\n')[1].includes(` name="${name}"`));
  writeFileSync(file, change(readFileSync(file, 'utf8')));
}

export function addColumns(folder, table, names) {
  const columns = names.map(
    (name) => `<PhysicalColumn mdsid="m${randomUUID()}" name="${name}" dataType="INT">\n</PhysicalColumn>\n`,
  );
  editFile(folder, 'PhysicalTable', table, (xml) =>
    xml.replace(/(?<=<\/PhysicalColumn>\n)(?!<PhysicalColumn)/, columns.join('')),
  );
}

/** Adds formulas to `Fact - Budget` that each name a column of `Fact - Orders`, as `Margin` does. */
export function addFormulas(folder, count) {
  let margin;
  editFile(folder, 'LogicalTable', 'Fact - Orders', (xml) => {
    [margin] = /<LogicalColumn [^>]* name="Margin" .*?<\/LogicalColumn>\n/s.exec(xml);
    return xml;
  });
  const columns = Array.from({ length: count }, (_, number) =>
    margin
      .replace(/mdsid="[^"]*" name="Margin"/, `mdsid="m${randomUUID()}" name="Margin ${number}"`)
      .replaceAll(
        /m[\da-f]{8}-01f4-0000-[\da-f]{4}/g,
        `m${(number + 100).toString(16).padStart(8, '0')}-01f4-0000-beef`,
      ),
  );
  editFile(folder, 'LogicalTable', 'Fact - Budget', (xml) =>
    xml.replace(/(?<=<\/LogicalColumn>\n)(?!<LogicalColumn)/, columns.join('')),
  );
}
