/** Edits to a folder of the sample, as the Administration Tool would save them. */
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BASE } from './masters.js';

let made = 0;

function fileOf(folder, type, name) {
  const files = readdirSync(join(folder, BASE, type)).map((file) => join(folder, BASE, type, file));
  return files.find((each) => readFileSync(each, 'utf8').split('\n')[1].includes(` name="${name}"`));
}

/** Changes the file of the object of this type and name. */
export function editFile(folder, type, name, change) {
  const file = fileOf(folder, type, name);
  const before = readFileSync(file, 'utf8');
  const after = change(before);
  assert.ok(after !== before, `The edit of ${name} changes nothing`);
  writeFileSync(file, after);
}

/** Returns their names. */
export function addColumns(folder, table, count) {
  const names = Array.from({ length: count }, () => `BENCH_${++made}`);
  const columns = names.map(
    (name) => `<PhysicalColumn mdsid="m${randomUUID()}" name="${name}" dataType="INT">\n</PhysicalColumn>\n`,
  );
  editFile(folder, 'PhysicalTable', table, (xml) =>
    xml.replace(/(?<=<\/PhysicalColumn>\n)(?!<PhysicalColumn)/, columns.join('')),
  );
  return names;
}

/** The usual edit. It changes the outlines, so that no subset stays what it was. */
export const addColumn = (folder, table) => addColumns(folder, table, 1)[0];

/** Asserts that a report's changes are these new columns, and nothing else. */
export function assertAdded({ changes }, ...names) {
  assert.deepEqual(
    changes.map(({ kind, object }) => `${kind} ${object.name.split('"').at(-2)}`).sort(),
    names.map((name) => `added ${name}`).sort(),
  );
}

export function setType(folder, table, column, type) {
  editFile(folder, 'PhysicalTable', table, (xml) =>
    xml.replace(new RegExp(`(?<= name="${column}" dataType=")\\w+`), type),
  );
}

/** Puts a further pair of brackets round each mapping of a source. */
export function wrapMappings(folder, source) {
  editFile(folder, 'LogicalTableSource', source, (xml) =>
    xml.replace(/(<Expr [^>]*>\n<ExprText><!\[CDATA\[)(.*)(?=]]>)/g, '$1($2)'),
  );
}

/** Adds derived columns to the logical table `into`. Each adds a number to `column` of the logical table `table`. */
export function addFormulas(folder, count, { into, table, column }) {
  const file = fileOf(folder, 'LogicalTable', table);
  const [, id] = new RegExp(`<LogicalColumn mdsid="([^"]*)" name="${column}"`).exec(readFileSync(file, 'utf8'));
  const operand = `/${BASE}/LogicalTable/${basename(file)}#${id}`;
  const columns = Array.from({ length: count }, (_, number) => {
    const formula = `m${number.toString(16).padStart(8, '0')}-01f4-0000-beef-000000000000`;
    return `<LogicalColumn mdsid="m${randomUUID()}" name="${column} ${number}" isDerived="true" isWriteable="false">
<Expr mdsid="${formula}" name="Expr">
<ExprText><![CDATA["%1" + ${number}]]></ExprText>
<ExprTextDesc><![CDATA["Sales"."${table}"."${column}" + ${number}]]></ExprTextDesc>
<ObjectRefList>
<RefObject refId="${formula}-${id}" objectTypeId="2006" objectRef="${operand}"/>
</ObjectRefList>
</Expr>
</LogicalColumn>
`;
  });
  editFile(folder, 'LogicalTable', into, (xml) =>
    xml.replace(/(?<=<\/LogicalColumn>\n)(?!<LogicalColumn)/, columns.join('')),
  );
}

/** Takes the first object off those that the role Regional Managers may not read. */
export function liftDenial(folder) {
  editFile(folder, 'ObjectPrivilege', 'ObjPriv_1500:487481700000000', (xml) => xml.replace(/<RefObject .*\n/, ''));
}
