/** Keeps a spreadsheet from running the text of a quoted CSV cell, since that text is other people's. */

const STARTS_A_FORMULA = /^(?=\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Characters that can neither call a function, nor link to a file or a program, nor hide a quote. */
const PLAIN = String.raw`\p{L}\p{N} \t_.,)+\-*/<>=%`;

/** Oracle's words before a parenthesis that a spreadsheet either does not know, or only calculates with. */
const HARMLESS_CALLS =
  'ABS AGO AND AVG CAST COALESCE COUNT ELSE FILTER IFNULL IN MAX MIN NOT NULLIF OR ROUND SUM THEN TODATE VALUEOF WHEN';

/** A plain character, a short text in apostrophes, or a parenthesis that follows an operator or a harmless word. */
const HARMLESS = [
  `[${PLAIN}]`,
  String.raw`'[\p{L}\p{N} _]*'`,
  String.raw`\((?<=(?:[+\-*/,(<>=]|[^\p{L}\p{N}_.](?:${HARMLESS_CALLS.replaceAll(' ', '|')})) ?\()`,
].join('|');

/** The lines that start with a sign, as those of a long formula do, and that do no harm as cells of their own. */
const HARMLESS_LINES = [
  // The file doubles the quotes of a name, and `""Cost""` is a syntax error. A URL is no name.
  String.raw`[ \t]*[+\-][${PLAIN}(]*"[\p{L}\p{N}][^":;\r\n]*"`,
  // A last line must end in an operand, or the cell's closing quote would open a string.
  String.raw`[ \t]*[+\-](?:${HARMLESS})*(?:[;\r\n]|$(?<=[\p{L}\p{N}.)']))`,
];

/** A formula's start within a cell. With semicolons as separators, a spreadsheet ignores our quotes and splits here. */
const STARTS_ONE_INSIDE = new RegExp(
  String.raw`[;\r\n](?=[ \t"]*[=+\-@＝＋－＠])(?!${HARMLESS_LINES.join('|')})`,
  'gu',
);

/** Puts an apostrophe before a formula that starts a cell, and before one inside it that could do harm. */
export function escapeFormulas(text: string): string {
  return text.replace(STARTS_A_FORMULA, "'").replace(STARTS_ONE_INSIDE, "$&'");
}
