import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withOperands } from '../../merge-engine/formula/bind.ts';
import { MOST_NESTING } from '../../merge-engine/formula/cursor.ts';
import { faultInWords } from '../../merge-engine/formula/faults.ts';
import { parse } from '../../merge-engine/formula/parse.ts';
import { nodesOf } from '../../merge-engine/formula/tree.ts';
import { inferTypes } from '../../merge-engine/formula/types.ts';
import { checkTypedText } from '../../merge-engine/index.ts';
import { anyTree, tokensFor, withoutSpans } from '../support/formulas.js';

const treeOf = (text) => withoutSpans(parse(text).tree ?? parse(text));
const seeded = { seed: 13, numRuns: 400 };

describe('the parser', () => {
  test('gives the tree that was printed, with each node at its place', () => {
    const kinds = new Set();
    const reads = (tree) => {
      const text = tokensFor(tree).join(' ');
      expect(treeOf(text)).toEqual(tree);
      for (const node of nodesOf(parse(text).tree)) {
        kinds.add(node.kind);
        if (!['type', 'constant', 'list', 'quantified'].includes(node.kind))
          expect(treeOf(text.slice(node.start, node.end))).toEqual(withoutSpans(node));
      }
    };
    fc.assert(fc.property(anyTree, reads), seeded);
    expect(kinds.size).toBe(15);
  });

  test('gives one tree whatever the spacing, the comments and the letter case', () => {
    const anyGaps = fc.array(fc.constantFrom('', '', ' ', '\r\n\t', ' /* a ( */ ', " -- it's\n", ' // )\n', ' # x\n'), {
      minLength: 7,
    });
    let tight = 0;
    const reads = (tree, gaps) => {
      const text = tokensFor(tree).reduce((before, token, place) => {
        const mayTouch = /[(),]$/.test(before) || /^[(),]/.test(token);
        const gap = gaps[place % gaps.length] || (mayTouch ? '' : ' ');
        if (gap === '') tight++;
        return before + gap + (/^['"]/.test(token) || place % 3 === 0 ? token : token.toLowerCase());
      }, '');
      expect(treeOf(text)).toEqual(tree);
    };
    fc.assert(fc.property(anyTree, anyGaps, reads), seeded);
    expect(tight).toBeGreaterThan(500);
  });

  test('gives any text a tree or a fault within it', () => {
    const anyPiece = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 2 }),
      fc.constantFrom(
        '',
        '(',
        ')',
        "'",
        '"',
        ',',
        '.',
        '/*',
        'CASE',
        'END',
        'IN',
        'NOT',
        'AS',
        '{',
        '1',
        'SELECT',
        'FROM',
      ),
    );
    const met = { trees: 0, faults: 0 };
    const copes = (tree, damages) => {
      const text = damages
        .reduce((tokens, [at, piece]) => tokens.with(at % tokens.length, piece), tokensFor(tree))
        .join(' ');
      const { tree: read, fault } = parse(text);
      met[read ? 'trees' : 'faults']++;
      if (read) inferTypes(read, () => 'text');
      else expect(fault.start >= 0 && fault.start <= fault.end && fault.end <= text.length).toBe(true);
    };
    fc.assert(fc.property(anyTree, fc.array(fc.tuple(fc.nat(), anyPiece), { minLength: 1, maxLength: 2 }), copes), {
      ...seeded,
      numRuns: 2000,
    });
    expect(Math.min(met.trees, met.faults)).toBeGreaterThan(50);
  });

  test.each([
    ['1 + 2 * 3 - 4', '1 + (2 * 3) - 4'],
    ['a OR b AND NOT c = d', 'a OR (b AND (NOT (c = d)))'],
    ['a BETWEEN 1 AND 2 AND b', '(a BETWEEN 1 AND 2) AND b'],
    ["a || b + 1 LIKE 'x'", "(a || (b + 1)) LIKE 'x'"],
    ['- a * b', '(- a) * b'],
    ['NOT a IS NULL', 'NOT (a IS NULL)'],
    ["{d '2020-01-31'}", "DATE '2020-01-31'"],
    ['"DB"..."T"."C"', '"DB"."".""."T".c'],
  ])('reads %s as %s', (text, meant) => {
    expect(parse(text).fault).toBeUndefined();
    expect(treeOf(text)).toEqual(treeOf(meant));
  });

  test.each([
    'a NOT IN (SELECT DISTINCT s.b AS "B" FROM "Area" s WHERE s.d = VALUEOF(NQ_SESSION.USER))',
    'NOT EXISTS (SELECT * FROM t WHERE t.a = a) OR EXISTS(SELECT t.* FROM t)',
    'a / (SELECT MAX(b) FROM t) > ALL (SELECT b FROM t) AND a = ANY (1, 2)',
    'a IN (SELECT b FROM t UNION ALL SELECT c FROM u EXCEPT (SELECT d FROM v) ORDER BY 1)',
    'a IN ((SELECT b FROM t) INTERSECT (SELECT c FROM u))',
    'a IN ((SELECT MIN(b) FROM t), 2)',
    'a IN (SELECT b FROM t GROUP BY b, (c, d) HAVING COUNT(*) > 1 ORDER BY b DESC NULLS LAST, c OFFSET 2 ROWS FETCH NEXT 5 ROWS ONLY)',
    'a = (SELECT b FROM t FETCH FIRST ROW ONLY)',
    'a IN (SELECT x.b FROM (SELECT b FROM t) x LEFT OUTER JOIN (u y JOIN v USING (k, l)) ON x.b = y.b, w AS z)',
    'a IN (SELECT_PHYSICAL b FROM "DB".."S"."T" NATURAL JOIN u)',
    'a IN (WITH w AS (SELECT b FROM t) SELECT b FROM w)',
    `a IN (SELECT XSA('ana'.'Shops')."Columns"."Code" FROM XSA('ana'.'Shops'))`,
    '(a, b) NOT IN ((1,2),(3,4)) AND (a, b) <> (1,2) AND (a, b) IN (SELECT c, d FROM t) AND (a, b) = ANY ((1, 2))',
    'FILTER(m USING (a, b) IN (VALUEOF(NQ_SESSION.PAIRS)))',
    "FORECAST(m target, (a y, b q), 'forecast', 'numPeriods=4')",
    "TRENDLINE(m, (a DESC, b) BY (c), 'LINEAR', 'VALUE') + TRENDLINE(m, (a ASC) BY (), 'LINEAR', 'VALUE')",
    "CLUSTER((a, b), (m, n), 'clusterId', '') + REGR(m, (n), (), 'fitted', '')",
    'AGGREGATE(m AT (a, b)) + SUM(m BY (a, b)) + SUM(m BY ()) + SUM(m BY (a) + 1)',
    'BIN(m BY a, b WHERE c = 1 INTO 4 BINS BETWEEN 0 AND 100 RETURNING RANGE_LOW)',
    'Offset + Union * Exists - Any',
  ])('reads %s', (text) => {
    expect(parse(text).fault).toBeUndefined();
    expect(inferTypes(parse(text).tree, () => undefined).mismatches).toEqual([]);
  });

  test.each([
    ['2 * (a - b', 'at character 5, this ( has no ): 2 * ▸(a - b'],
    ['a +', 'at character 4, it ends where a value is needed: a +▸'],
    ['a +\n* b', 'at line 2, character 1, * stands where a value is needed: a + ▸* b'],
    ['CASE WHEN a THEN b', 'at character 1, this CASE has no END: ▸CASE WHEN a THEN b'],
    ["a = 'it''s", "at character 5, this string is never closed: a = ▸'it''s"],
    ['a IN (SELECT FROM t)', 'at character 14, FROM stands where a value is needed: a IN (SELECT ▸FROM t)'],
    [
      '(a, b) IN ((1, 2), (3))',
      'at character 20, this list has one value, and is compared with one of 2: (a, b) IN ((1, 2), ▸(3))',
    ],
    ['a b', 'at character 3, b stands where an operator is needed: a ▸b'],
  ])('points at the fault in %j', (text, message) => {
    expect(faultInWords(text, parse(text).fault)).toBe(message);
  });

  test.each([
    ['(a, b) + 1', false],
    ['ABS((a, b))', false],
    ['(a, b) IN (1, c)', false],
    ['a IN (SELECT b FROM t FOR UPDATE)', false],
    ['a IN (SELECT b FROM t LIMIT 1,2)', false],
    ['a IN [1, 2]', false],
    ['a IN (SELECT FROM t)', true],
    ['a IN (SELECT b, FROM t)', true],
    ['a IN (SELECT b FROM)', true],
    ['a IN (SELECT b FROM WHERE c = 1)', true],
    ['a IN (SELECT b FROM t WHERE)', true],
    ['a IN (SELECT b FROM t ORDER BY)', true],
    ['a IN (SELECT b FROM t UNION)', true],
    ['a IN (SELECT b FROM t', true],
    ['a IN (1, , 2)', true],
    ['(a, b) IN ((1, 2), (3, ))', true],
    ['(a, b IN ((1, 2))', true],
    ["FORECAST(a, (b, c, 'forecast')", true],
    ['AGGREGATE(a AT )', false],
    ['a < > b', false],
    ['a IS NULL = TRUE', false],
    ['a\u3000+ b', false],
    ['/* none for now */', false],
    ['(a + )', true],
    ['a + b)', true],
    ['(CASE WHEN a THEN b)', true],
    ['a + * b', true],
    ['= a', true],
    ['a \u2013 b', true],
  ])('is certain of the fault in %j: %s', (text, isCertain) => {
    expect(parse(text).fault).toMatchObject({ isCertain });
  });

  test.each([
    '(',
    'F(',
    '- ',
    'NOT ',
    'CASE ',
    'a IN (',
    'POSITION(',
    '{fn ',
    '(SELECT ',
    '(SELECT a FROM ',
    '(SELECT a UNION ',
    '(WITH a AS ',
    'F((a, ',
    'a = ANY (',
    'BIN(a INTO ',
  ])('refuses %j nested past the limit', (opening) => {
    expect(parse(`${opening.repeat(50_000)}1`).fault.message).toBe(`it nests more than ${MOST_NESTING} deep`);
  });

  test('refuses tables in brackets nested past the limit', () => {
    expect(parse(`(SELECT a FROM ${'('.repeat(50_000)}t`).fault.message).toBe(
      `it nests more than ${MOST_NESTING} deep`,
    );
  });

  test('reads queries nested close to the limit, a list of 50,000 rows, and a union of 20,000 queries', () => {
    const depth = MOST_NESTING / 2 - 1;
    for (const text of [
      `${'a IN (SELECT b FROM t WHERE '.repeat(depth)}a = 1${')'.repeat(depth)}`,
      `(a, b) IN (${Array(50_000).fill('(1, 2)').join(', ')})`,
      `a IN (${Array(20_000).fill('SELECT b FROM t').join(' UNION ')})`,
    ])
      expect(inferTypes(parse(text).tree, () => undefined)).toEqual({ type: 'condition', mismatches: [] });
  });

  test('reads a formula at the limit, and one of 200,000 terms', () => {
    const deep = `${'ABS('.repeat(MOST_NESTING - 1)}1${')'.repeat(MOST_NESTING - 1)}`;
    for (const text of [deep, Array(200_000).fill('1').join('+')])
      expect(inferTypes(parse(text).tree, () => undefined).type).toBe('number');
  });
});

describe('types', () => {
  const inferred = (text) =>
    inferTypes(
      parse(text.replace(/\b[ntdu]\b/g, (name) => `"%${'ntdu'.indexOf(name) + 1}"`)).tree,
      (place) => ['number', 'text', 'date'][place - 1],
    );

  test.each([
    ['n * u', 'number'],
    ['d - 1', undefined],
    ['COUNT(DISTINCT t) + LENGTH(t)', 'number'],
    ["CAST(n AS VARCHAR(4)) || 'x'", 'text'],
    ["CASE WHEN d > '2020-01-01' THEN t ELSE NULL END", 'text'],
    ['IFNULL(u, 0)', undefined],
    ['MAX(d BY t, n)', 'date'],
    ["FILTER(n USING t IN ('a', 'b'))", 'number'],
    ["EVALUATE('f(%1)' AS DATE, t)", 'date'],
    ['SOME_NEW_FUNCTION(t, n)', undefined],
    ['(SELECT MAX(d) FROM x)', 'date'],
    ['(SELECT d FROM x UNION SELECT u FROM y)', undefined],
    ['EXISTS (SELECT n, t FROM x)', 'condition'],
    ["(n, t) IN ((1, 'a'), (2, 'b'))", 'condition'],
    ['(n, t) IN (SELECT * FROM x)', 'condition'],
    ['VALUEOF(NQ_SESSION.X) = n', 'condition'],
  ])('%s is %s, and nothing is amiss', (text, type) => {
    expect(inferred(text)).toEqual({ type, mismatches: [] });
  });

  test.each([
    ['2 * t', 'arithmetic'],
    ['- UPPER(t)', 'arithmetic'],
    ['SOME_NEW_FUNCTION(1 + t)', 'arithmetic'],
    ['AVG(t BY n)', 'aggregation'],
    ['YEAR(n)', 'argument'],
    ['t || n', 'argument'],
    ['IFNULL(n)', 'argument count'],
    ['n BETWEEN 1 AND d', 'comparison'],
    ['CASE t WHEN 1 THEN 2 END', 'comparison'],
    ['CASE WHEN n > 0 THEN t ELSE 0 END', 'results'],
    ['FILTER(n USING t)', 'condition'],
    ['n IN (SELECT t FROM x)', 'comparison'],
    ['n > ALL (SELECT t FROM x)', 'comparison'],
    ['n IN (SELECT n, t FROM x)', 'comparison'],
    ['(n, t) IN ((1, 2))', 'comparison'],
    ['EXISTS (SELECT 1 FROM x WHERE n)', 'condition'],
    ["CLUSTER((t, 2 * t), (n), 'clusterId', '')", 'arithmetic'],
  ])('%s has a fault of %s', (text, kind) => {
    expect(inferred(text).mismatches.map((mismatch) => mismatch.kind)).toEqual([kind]);
  });
});

test.each([
  ['EXTRACT(YEAR FROM Date) + Year /* Year */', 'EXTRACT(YEAR FROM "%1") + "%2" /* Year */'],
  ["CAST(a AS DATE) > DATE '2020-01-01' OR a IS NULL", `CAST("%1" AS DATE) > DATE '2020-01-01' OR "%1" IS NULL`],
  ['VALUEOF(NQ_SESSION.GROUP) = "A".b', 'VALUEOF(NQ_SESSION."%1") = "%2"'],
  ['("M"."T"."C" oddly "x"', '("%1" oddly "x"'],
  [
    'a IN (SELECT s.b FROM "D"."S"."T" s WHERE c = "M"."T"."C" AND d = VALUEOF(V))',
    '"%1" IN (SELECT s.b FROM "D"."S"."T" s WHERE c = "%2" AND d = VALUEOF("%3"))',
  ],
])('the names in %s become operands', (text, pattern) => {
  expect(withOperands(text, (id) => ({ id })).pattern).toBe(pattern);
});

test('the names in a list after AT are levels', () => {
  const levels = [];
  withOperands('AGGREGATE(m AT (a, b))', (name, _, isLevel) => void (isLevel && levels.push(name)));
  expect(levels).toEqual(['a', 'b']);
});

test.each([
  ['formula', 'Revenue \u2013 Cost', 'character 9, an en dash (U+2013)'],
  ['formula', 'Name = \u2018A\u2019', 'a curly quote (U+2018)'],
  ['formula', '\u201cUnit Cost\u201d', 'a curly quote (U+201C)'],
  ['formula', 'Revenue\u00a0* 2', 'a non-breaking space'],
  ['formula', 'Revenue * 0,2', 'a decimal comma'],
  ['formula', '(Revenue * 0,2) + 1', 'a decimal comma'],
  ['formula', 'IFNULL(Revenue, 0,5)', 'a decimal comma'],
  ['number', '1,5', 'a decimal comma'],
  ['number', '\u22121', 'a typographic dash'],
  ['sql', 'SELECT A FROM T WHERE B = \u2019x\u2019', 'a curly quote'],
])('a typed %s %s is refused by what was pasted', (kind, text, cause) => {
  expect(() => checkTypedText(kind, text)).toThrow(cause);
});

test('such characters are at home in a string, a quoted name and a description', () => {
  for (const [kind, text] of [
    ['formula', `"A \u2013 B" IN ('\u2019', 1,2)`],
    ['text', 'It\u2019s \u2013 fine'],
  ])
    expect(() => checkTypedText(kind, text)).not.toThrow();
});
