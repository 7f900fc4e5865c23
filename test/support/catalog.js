/** Saved items as Presentation Services writes them, and catalogs of those. A catalog is texts by file. */
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SAMPLE_CATALOG = fileURLToPath(new URL('../../fixtures/catalog', import.meta.url));

const NAMESPACES = [
  'xmlns:saw="com.siebel.analytics.web/report/v1.1"',
  'xmlns:sawx="com.siebel.analytics.web/expression/v1.1"',
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
].join(' ');

export const escaped = (text) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

export const item = (tag, body, attributes = '') =>
  `<?xml version="1.0" encoding="utf-8"?>\n<saw:${tag} ${NAMESPACES} ${attributes}>${body}</saw:${tag}>`;

export const inArea = (area) => `subjectArea="${escaped(`"${area}"`)}"`;

export const sql = (formula) => `<sawx:expr xsi:type="sawx:sqlExpression">${escaped(formula)}</sawx:expr>`;

export const column = (formula) =>
  `<saw:column xsi:type="saw:regularColumn"><saw:columnFormula>${sql(formula)}</saw:columnFormula></saw:column>`;

export const hierarchicalColumn = (table, hierarchy, body = '', id = 'c1') =>
  `<saw:column xsi:type="saw:hierarchicalColumn" columnID="${id}" tableName="${escaped(`"${table}"`)}" hierarchyID="${escaped(hierarchy)}">${body}</saw:column>`;

export const level = (name) => `<saw:hierarchyLevel levelID="${escaped(name)}"/>`;

export const criteria = (area, body) =>
  `<saw:criteria xsi:type="saw:simpleCriteria" ${inArea(area)}>${body}</saw:criteria>`;

/** Each column is a formula, or XML. */
export function analysis(area, columns, { filter = '', views = '' } = {}) {
  const all = [columns].flat().map((each) => (each.startsWith('<') ? each : column(each)));
  const body = `<saw:columns>${all.join('')}</saw:columns><saw:filter>${filter}</saw:filter>`;
  return item('report', `${criteria(area, body)}<saw:views>${views}</saw:views>`);
}

export const savedFilter = (area, formula) =>
  item('savedFilterObject', `<saw:filter>${sql(formula)}</saw:filter>`, inArea(area));

export const usingFilter = (path) => `<sawx:expr xsi:type="sawx:savedFilter" path="${escaped(path)}"/>`;

export const prompt = (area, body) => item('view', `<saw:prompt ${inArea(area)}>${body}</saw:prompt>`);

export const promptWithSql = (area, statement) =>
  prompt(area, `<saw:promptSource sourceFormula="${escaped(statement)}"/>`);

const references = (tag, paths) => paths.map((path) => `<saw:${tag} path="${escaped(path)}"/>`).join('');

export const page = (...paths) => item('dashboardPage', references('reportRef', paths));

export const dashboard = (...pages) => item('dashboard', references('dashboardPageRef', pages));

/** What the engine reads a catalog from. `trueNames` stand for its `.atr` files. */
export function catalogFiles(texts, trueNames = {}) {
  return {
    files: Object.keys(texts),
    read: (file) => Buffer.from(texts[file]),
    trueNameOf: (file) => trueNames[file],
  };
}

export function writeCatalog(folder, texts) {
  for (const [file, text] of Object.entries(texts)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return folder;
}

/** A copy of the sample's catalog, with more items. */
export function copyOfSampleCatalog(folder, texts = {}) {
  cpSync(SAMPLE_CATALOG, folder, { recursive: true });
  return writeCatalog(folder, texts);
}

export const filesOf = (items) => items.map(({ file }) => file);
