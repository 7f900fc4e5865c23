/** Random renames, moves and swaps in the presentation layer, against a plain lookup that shares no code. */
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { CatalogFixer, catalogOf, changedPaths, effectsBetween, readCatalog } from '../../merge-engine/index.ts';
import { analysis, catalogFiles, filesOf, hierarchicalColumn, level, promptWithSql } from '../support/catalog.js';
import { edited } from '../support/edits.js';
import { sample } from '../support/sample.js';
import { SCALE, SEED } from './laws.js';

const NEW_NAMES = ['Plain', 'Two  Spaces', 'Größe & <x>', 'Say "hi"', "It's $1", 'Select', 'A.B', 'Year', 'Time', '#1'];

const quoted = (name) => `"${name.replaceAll('"', '""')}"`;
const namesOf = ({ name, aliases = [] }) => [name, ...aliases];
const childrenOf = (model, parent) => (parent ? model.childrenOf(parent.id) : model.ofType('PresentationCatalog'));

function lookUp(model, path) {
  let found;
  for (const part of path) {
    found = childrenOf(model, found).find((each) =>
      namesOf(each).some((name) => name.toLowerCase() === part.toLowerCase()),
    );
    if (!found) return undefined;
  }
  return found;
}

/** Each presentation object, with the path of its last alias or else its name. */
function objectsIn(model, parent, above = []) {
  return childrenOf(model, parent).flatMap((object) => {
    const path = [...above, namesOf(object).at(-1)];
    return [{ object, path }, ...objectsIn(model, object, path)];
  });
}

const decoded = (text) =>
  text.replace(/&(\w+);/g, (_, name) => ({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" })[name]);
const partsOf = (text) =>
  text.match(/"(?:[^"]|"")*"|\w+/g).map((part) => part.replace(/^"|"$/g, '').replaceAll('""', '"'));
const valueIn = (text, name) => decoded(new RegExp(` ${name}="([^"]*)"`).exec(text)[1]);
const areaIn = (text) => partsOf(valueIn(text, 'subjectArea'));
const formulaIn = (text) => decoded(/sqlExpression">SUM\((.*)\)</.exec(text)[1]);
const bare = (name) => (/^[A-Z]+$/i.test(name) ? name.toUpperCase() : quoted(name));

/** The ways to write a name: an item for a path, and how to read the path back from one. */
const FORMS = {
  PresentationColumn: [
    ...[quoted, bare].map((spelled) => ({
      write: ([area, ...rest]) => analysis(area, `SUM(${rest.map(spelled).join('.')})`),
      read: (text) => [...areaIn(text), ...partsOf(formulaIn(text))].slice(-3),
    })),
    {
      write: (path) => analysis(path[0], `SUM(${path.map(quoted).join('.')})`),
      read: (text) => partsOf(formulaIn(text)),
    },
    {
      write: ([area, ...rest]) => promptWithSql(area, `SELECT ${rest.map(quoted).join('.')} FROM ${quoted(area)}`),
      read(text) {
        const [, name, area] = /^SELECT (.*) FROM (.*)$/.exec(valueIn(text, 'sourceFormula'));
        return [...partsOf(area), ...partsOf(name)].slice(-3);
      },
    },
  ],
  PresentationLevel: [
    {
      write: ([area, table, hierarchy, name]) => analysis(area, hierarchicalColumn(table, hierarchy, level(name))),
      read: (text) => [
        ...areaIn(text),
        ...partsOf(valueIn(text, 'tableName')),
        valueIn(text, 'hierarchyID'),
        valueIn(text, 'levelID'),
      ],
    },
  ],
};

const OBJECTS = objectsIn(sample);
const ITEMS = OBJECTS.flatMap(({ object, path }) =>
  (FORMS[object.type] ?? []).map(({ write, read }, form) => ({
    file: `${object.id} ${form}`,
    object,
    path,
    text: write(path),
    read,
  })),
);
const CATALOG = catalogOf(
  readCatalog(catalogFiles(Object.fromEntries(ITEMS.map(({ file, text }) => [file, text])))).items,
);

const TYPES = ['Catalog', 'Table', 'Table', 'Column', 'Column', 'Hierarchy', 'Level'].map(
  (type) => `Presentation${type}`,
);
const anyEdit = fc.record({
  kind: fc.constantFrom('rename', 'rename with alias', 'move', 'swap'),
  type: fc.constantFrom(...TYPES),
  one: fc.nat(),
  other: fc.nat(),
});

/** Makes one edit, unless it would give two siblings one name. */
function applied(model, { kind, type, one, other }) {
  const all = objectsIn(model).map(({ object }) => object);
  const pick = (among, number) => among[number % among.length];
  const object = pick(
    all.filter((each) => each.type === type),
    one,
  );
  const siblings = (parent) => all.filter((each) => each.parent === parent && each !== object);
  const isFree = (parent, names) =>
    !siblings(parent)
      .flatMap(namesOf)
      .some((taken) => names.some((name) => name.toLowerCase() === taken.toLowerCase()));
  if (kind === 'move') {
    const parentType = model.outline(object.parent ?? '')?.type;
    const parent = pick(
      all.filter((each) => each.type === parentType && isFree(each.id, namesOf(object))),
      other,
    );
    return parent && type !== 'PresentationLevel' ? edited(model, (edit) => edit.move(object.id, parent.id)) : model;
  }
  if (kind === 'swap') {
    const partner = pick(
      siblings(object.parent).filter((each) => each.type === type),
      other,
    );
    const swap = (edit) =>
      [
        [object, partner],
        [partner, object],
      ].map(([own, { name }]) => edit.rename(own.id, name, { alias: false }));
    return partner ? edited(model, swap) : model;
  }
  const name = pick(NEW_NAMES, other);
  return isFree(object.parent, [name])
    ? edited(model, (edit) => edit.rename(object.id, name, { alias: kind !== 'rename' }))
    : model;
}

let models;
beforeAll(() => {
  const options = { seed: SEED, numRuns: Math.ceil(40 * SCALE), unbiased: true };
  const cases = fc.sample(fc.array(anyEdit, { minLength: 2, maxLength: 6 }), options);
  models = cases.map((edits) => edits.reduce(applied, sample));
}, 300_000 * SCALE);

test(
  'after any renames, moves and swaps, a fixed item leads to the same object, and one that did is untouched',
  () => {
    const met = { rewritten: 0, swapped: 0, inOtherArea: 0, left: 0 };
    for (const [run, to] of models.entries()) {
      const fixer = new CatalogFixer(sample, to);
      const now = new Map(objectsIn(to).map(({ object, path }) => [object.id, path]));
      for (const { file, object, path, text, read } of ITEMS) {
        const { bytes, left } = fixer.fix(Buffer.from(text), file);
        const [found, story] = [lookUp(to, path), `case ${run}: ${path.join('.')} in ${text}`];
        const hasLeftArea = lookUp(to, now.get(object.id).slice(0, 1)).id !== lookUp(sample, path.slice(0, 1)).id;
        // Only a formula can name another subject area than its criteria's.
        if (hasLeftArea && object.type === 'PresentationLevel') {
          if (found?.id !== object.id) expect(left, story).not.toEqual([]);
          met.left++;
          continue;
        }
        expect(left, story).toEqual([]);
        expect(lookUp(to, read(Buffer.from(bytes ?? text).toString()))?.id, story).toBe(object.id);
        if (found?.id === object.id && !hasLeftArea) expect(bytes, story).toBeUndefined();
        met.rewritten += Number(bytes !== undefined);
        met.swapped += Number(found !== undefined && found.id !== object.id);
        met.inOtherArea += Number(hasLeftArea);
      }
    }
    for (const [situation, count] of Object.entries(met)) expect(count, situation).toBeGreaterThan(10 * SCALE);
  },
  300_000 * SCALE,
);

test(
  'the items that break are those whose names no longer lead to what shows the same',
  () => {
    const shown = (object) => object?.links.find(({ property }) => property.startsWith('@logical'))?.targets[0];
    let broken = 0;
    for (const [run, to] of models.entries()) {
      const pair = { from: sample, to, paths: changedPaths(sample.snapshot, to.snapshot) };
      const expected = ITEMS.filter(({ object, path }) => shown(lookUp(to, path)) !== shown(object));
      expect(filesOf(effectsBetween(pair, { catalog: CATALOG }).analyses.broken), `case ${run}`).toEqual(
        filesOf(expected).sort(),
      );
      broken += expected.length;
    }
    expect(broken).toBeGreaterThan(500 * SCALE);
  },
  300_000 * SCALE,
);
