/** The words that have a meaning of their own in Oracle's expression language. */

const wordsIn = (text: string) => new Set(text.split(' '));

/** The words that stand before, between or after the arguments of a call. */
export const ARGUMENT_WORDS = wordsIn(
  'ALL AS ASC AT BOTH BY DENSE DESC DISTINCT FOR FROM IN LEADING ORDER PARTITION SPARSE TRAILING USING',
);

export const SELECTS = ['SELECT', 'SELECT_PHYSICAL', 'SELECT_BUSINESS_MODEL'];

export const SET_OPERATORS = ['UNION', 'INTERSECT', 'EXCEPT', 'MINUS'];

/** The words that stand between a comparison and its list of values. */
export const QUANTIFIERS = ['ALL', 'ANY', 'SOME'];

const STRUCTURE = wordsIn('AND BETWEEN CASE ELSE END ESCAPE FALSE IS LIKE NOT NULL OR THEN TRUE WHEN');

/** The words that make the string after them a literal of that kind. */
export const LITERAL_PREFIXES = wordsIn('DATE TIME TIMESTAMP DATETIME INTERVAL N X B');

export const INTERVAL_UNITS = wordsIn('YEAR MONTH DAY HOUR MINUTE SECOND TO');

/** Whether a word is reserved. Like `isConstant`, it takes the word in upper case. */
export function isReserved(word: string): boolean {
  return STRUCTURE.has(word) || ARGUMENT_WORDS.has(word) || SELECTS.includes(word);
}

export function isConstant(word: string): boolean {
  return /^(CURRENT_(DATE|TIME|TIMESTAMP)|SQL_TSI_\w+|UNBOUND|:.+)$/.test(word);
}

/** Whether a name can stand in a formula without quotes. */
export function isPlainName(name: string): boolean {
  const word = name.toUpperCase();
  return (
    /^[A-Z]\w*$/i.test(name) &&
    !isReserved(word) &&
    !isConstant(word) &&
    !(word.length > 1 && LITERAL_PREFIXES.has(word))
  );
}
