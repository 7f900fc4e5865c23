/** Keeps a spreadsheet from computing the text of a quoted CSV cell, since that text is other people's. */

const STARTS_A_FORMULA = /^(?=\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Characters that can neither call a function, nor link to a file or a program, nor hide a quote. */
const PLAIN = String.raw`\p{L}\p{N} \t_.,:)+\-*/<>=%#$&`;

/** The lines that start with a sign, as those of a long formula do, and that stay text as cells of their own. */
const STAYS_TEXT = [
  // The file doubles the quotes of a name, and `""Cost""` is a syntax error. A URL is no name.
  String.raw`[ \t]*[+\-][${PLAIN}(]*"[\p{L}\p{N}][^":;\r\n]*"`,
  // So is a last line that ends in an operand, since the cell's closing quote follows it.
  String.raw`[ \t]*[+\-][${PLAIN}]*[\p{L}\p{N}.)]$`,
  // An indented line is text. A spreadsheet that trims it finds nothing in it to call.
  String.raw`[ \t]+[+\-][${PLAIN}]*[;\r\n]`,
  // A sign alone has nothing to compute.
  String.raw`[+\-] *[\r\n]`,
];

/** A formula's start within a cell. With semicolons as separators, a spreadsheet ignores our quotes and splits here. */
const STARTS_ONE_INSIDE = new RegExp(String.raw`[;\r\n](?=[ \t"]*[=+\-@＝＋－＠])(?!${STAYS_TEXT.join('|')})`, 'gu');

/** Puts an apostrophe before anything that a spreadsheet could compute. */
export function escapeFormulas(text: string): string {
  return text.replace(STARTS_A_FORMULA, "'").replace(STARTS_ONE_INSIDE, "$&'");
}
