/** What the demo's developers do in the Administration Tool, made as plain edits to their checkouts' files. */
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BASE_FOLDER, type Checkout, readRepository } from '../../client-sdk/index.ts';
import { findObject } from '../../merge-engine/index.ts';

function editFileOf({ folder }: Checkout, name: string, change: (xml: string, id: string) => string): void {
  const repository = readRepository(folder);
  const { id } = findObject(repository, name);
  const file = repository.fileOf(id);
  if (file) writeFileSync(join(folder, ...BASE_FOLDER, file.path), change(Buffer.from(file.bytes).toString(), id));
}

export function appendColumn(checkout: Checkout, table: string, name: string): void {
  const column = `<PhysicalColumn mdsid="m${randomUUID()}" name="${name}" dataType="VARCHAR" precision="20" nullable="true">\n</PhysicalColumn>\n`;
  editFileOf(checkout, `PhysicalTable:${table}`, (xml) =>
    xml.replace(/(?<=<\/PhysicalColumn>\n)(?!<PhysicalColumn)/, column),
  );
}

/** Replaces a logical column's formula. `formula` is in its stored form, with the operands that the column has. */
export function setFormula(checkout: Checkout, column: string, formula: string): void {
  editFileOf(checkout, `LogicalColumn:${column}`, (xml, id) =>
    xml.replace(
      new RegExp(`(mdsid="${id}".*?<ExprText><!\\[CDATA\\[).*?(?=\\]\\]>)`, 's'),
      (_, start) => start + formula,
    ),
  );
}

/** Renames a presentation column, and keeps no alias of its old name. */
export function renameColumn(checkout: Checkout, column: string, name: string): void {
  editFileOf(checkout, `PresentationColumn:${column}`, (xml, id) =>
    xml.replace(new RegExp(`(?<=mdsid="${id}" )name="[^"]*"(.*overrideLogicalName=)"false"`), `name="${name}"$1"true"`),
  );
}
