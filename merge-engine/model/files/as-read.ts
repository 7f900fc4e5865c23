/** Names as a person reads them: letter case, and the kinds of spaces, dashes and apostrophes, make no difference. */

/** Nothing but the case can differ in such a name. A search reads thousands, and most are like this. */
const PLAIN = /^(?! )(?!.* {2})[ -\-/-~]*(?<! )$/;

export function asRead(name: string): string {
  if (PLAIN.test(name)) return name.toLowerCase();
  return name
    .normalize('NFC')
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, '')
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/[‘’]/g, "'")
    .replace(/\s+/g, ' ')
    .replace(/ ?\. ?/g, '.')
    .trim()
    .toLowerCase();
}

/** A piece of the text that a name which reads like it has too, in lower case. An index can look for that. */
export function plainPieceOf(text: string): string {
  const read = asRead(text);
  const pieces = read.match(/\w+/g) ?? read.split(/[ .'-]/);
  return pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest), '');
}
