/** The signatures of Oracle's functions. A function that is not here takes anything, and gives an unknown type. */

/** The kinds of value that the BI Server will not use in place of each other. */
export type ValueType = 'number' | 'text' | 'date' | 'condition';

interface Signature {
  /** The types of the first arguments. `any` is every type. */
  takes: readonly (ValueType | 'any')[];
  /** The fewest and the most arguments, not counting those after `BY`, `AT` or `USING`. */
  least: number;
  most: number;
  /** The result's type. `first` is that of the first argument, and `alike` that of all from the argument `from` on. */
  gives: ValueType | 'first' | 'alike' | undefined;
  from?: number;
  /** Whether the function does arithmetic on its first argument, over many rows. */
  isAggregate?: boolean;
  /** Whether the function runs along a time dimension. */
  isTimeSeries?: boolean;
}

const MANY = Number.POSITIVE_INFINITY;

function each(names: string, gives: Signature['gives'], takes: Signature['takes'], more: Partial<Signature> = {}) {
  return names
    .split(' ')
    .map((name): [string, Signature] => [name, { takes, least: takes.length, most: takes.length, gives, ...more }]);
}

export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map([
  ...each('SUM AVG MEDIAN STDDEV STDDEV_POP STDDEV_SAMP RSUM', 'number', ['number'], { isAggregate: true }),
  ...each('MAVG MSUM', 'number', ['number', 'number'], { isAggregate: true }),
  ...each('COUNT RCOUNT RANK PERCENTILE', 'number', ['any']),
  ...each('NTILE TOPN BOTTOMN', 'number', ['any', 'number']),
  ...each('MIN MAX RMIN RMAX FIRST LAST FIRST_PERIOD LAST_PERIOD AGGREGATE REPORT_AGGREGATE FILTER', 'first', ['any']),
  ...each('AGO', 'first', ['any', 'any'], { most: 3, isTimeSeries: true }),
  ...each('TODATE', 'first', ['any', 'any'], { isTimeSeries: true }),
  ...each('PERIODROLLING', 'first', ['any', 'number', 'number'], { most: 4, isTimeSeries: true }),
  ...each('ABS ACOS ASIN ATAN CEILING COS COT DEGREES EXP FLOOR LOG LOG10 RADIANS SIGN SIN SQRT TAN', 'number', [
    'number',
  ]),
  ...each('ATAN2 MOD POWER EXTRACTBIT', 'number', ['number', 'number']),
  ...each('ROUND TRUNCATE', 'number', ['number', 'number'], { least: 1 }),
  ...each('PI RAND', 'number', [], { most: 1 }),
  ...each('ASCII BIT_LENGTH CHAR_LENGTH CHARACTER_LENGTH LENGTH OCTET_LENGTH', 'number', ['text']),
  ...each('LOCATE POSITION', 'number', ['text', 'text', 'number'], { least: 2 }),
  ...each('LOWER UPPER', 'text', ['text']),
  ...each('TRIM', 'text', ['text', 'text'], { least: 1 }),
  ...each('CHAR SPACE', 'text', ['number']),
  ...each('LEFT RIGHT REPEAT', 'text', ['text', 'number']),
  ...each('SUBSTRING', 'text', ['text', 'number', 'number'], { least: 2 }),
  ...each('CONCAT', 'text', ['text', 'text']),
  ...each('REPLACE', 'text', ['text', 'text', 'text']),
  ...each('INSERT', 'text', ['text', 'number', 'number', 'text']),
  ...each('USER DATABASE', 'text', []),
  ...each('DAYNAME MONTHNAME', 'text', ['date']),
  ...each('YEAR QUARTER_OF_YEAR MONTH MONTH_OF_QUARTER WEEK_OF_YEAR WEEK_OF_QUARTER', 'number', ['date']),
  ...each('DAY DAYOFYEAR DAY_OF_QUARTER DAYOFMONTH DAYOFWEEK HOUR MINUTE SECOND', 'number', ['date']),
  ...each('EXTRACT', 'number', ['any', 'date']),
  ...each('TIMESTAMPDIFF', 'number', ['any', 'date', 'date']),
  ...each('TIMESTAMPADD', 'date', ['any', 'number', 'date']),
  ...each('NOW CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP', 'date', [], { most: 1 }),
  ...each('TO_DATETIME', 'date', ['text', 'text']),
  ...each('CAST', undefined, ['any']),
  ...each('IFNULL', 'alike', ['any', 'any']),
  ...each('INDEXCOL', 'alike', ['any', 'any'], { most: MANY, from: 1 }),
  ...each('LOOKUP', 'first', ['any', 'any'], { most: MANY }),
  ...each('EVALUATE EVALUATE_AGGR EVALUATE_ANALYTIC', undefined, ['any'], { most: MANY }),
  ...each('EVALUATE_PREDICATE ISANCESTOR ISDESCENDANT ISPARENT ISCHILD ISSIBLING ISLEAF ISROOT', 'condition', ['any'], {
    most: MANY,
  }),
]);

const DATA_TYPES: [RegExp, ValueType][] = [
  [/^(U?(TINY|SMALL|BIG)?INT(EGER)?|DOUBLE( PRECISION)?|FLOAT|REAL|NUMERIC|NUMBER|DECIMAL)$/, 'number'],
  [/^((LONG)?VARCHAR|CHAR(ACTER)?( VARYING)?)$/, 'text'],
  [/^(DATE|TIME|DATETIME|TIMESTAMP)$/, 'date'],
];

/** The kind of a physical column's or a cast's data type. */
export function valueTypeOf(dataType: string | undefined): ValueType | undefined {
  return DATA_TYPES.find(([pattern]) => pattern.test(dataType ?? ''))?.[1];
}
