/** Merges of folders whose edits are large. Five times the edit may take five times as long, and no longer. */
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { addColumns, addFormulas, editFile } from '../edits.js';
import { writeCopies } from '../masters.js';
import { run } from '../rig.js';
import { printRatio } from '../tables.js';
import { medians, timed } from '../timing.js';

const MERGES = [
  {
    what: 'Renaming a table that 1000 formulas name',
    size: 1000,
    base: (side, size) => addFormulas(side, size, { into: 'Fact - Budget', table: 'Fact - Orders', column: 'Revenue' }),
    ours: (side) =>
      editFile(side, 'LogicalTable', 'Fact - Orders', (xml) => xml.replace('name="Fact - Orders"', 'name="Orders"')),
    theirs: (side) => editFile(side, 'LogicalTable', 'Fact - Budget', (xml) => xml.replace(/ x="\d+"/, ' x="1"')),
    changes: () => 1,
  },
  {
    what: 'Both sides editing a table of 5000 columns',
    size: 5000,
    base: (side, size) => addColumns(side, 'STG_RETURNS', size),
    ours: (side, size) => addColumns(side, 'STG_RETURNS', size / 5),
    theirs: (side) =>
      editFile(side, 'PhysicalTable', 'STG_RETURNS', (xml) => xml.replaceAll('dataType="INT"', 'dataType="DOUBLE"')),
    changes: (size) => size / 5,
  },
];

export async function folders({ scratch }) {
  for (const { what, size, ...edits } of MERGES) {
    const rounds = [size / 5, size].map((each) => mergeRound(mkdtempSync(join(scratch, 'merge-')), each, edits));
    printRatio(['Milliseconds of mud merge3', 'A fifth', 'Full size'], what, await medians(3, rounds), 5);
  }
}

function mergeRound(folder, size, edits) {
  const [base, ours, theirs] = ['base', 'ours', 'theirs'].map((side) => join(folder, side));
  writeCopies(base, 1);
  edits.base(base, size);
  for (const side of [ours, theirs]) cpSync(base, side, { recursive: true });
  edits.ours(ours, size);
  edits.theirs(theirs, size);
  let outputs = 0;
  return () =>
    timed(
      () => run('mud', ['merge3', base, ours, theirs, '--output', join(folder, `merged${++outputs}`)]),
      ({ conflicts, changes }) => assert.deepEqual([conflicts, changes.length], [[], edits.changes(size)]),
    );
}
