/** Normalizes names for searching: letter case, and the kinds of spaces, dashes and apostrophes, are ignored. */

/** A name that only needs lower-casing. This is a fast path: a search reads thousands, and most are like this. */
const PLAIN = /^(?! )(?!.* {2})[ -\-/-~]*(?<! )$/;

export function normalizedName(name: string): string {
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

/** The longest word of a text, normalized. Every name that matches the text holds it, so an index can look for it. */
export function longestWordOf(text: string): string {
  const read = normalizedName(text);
  const pieces = read.match(/\w+/g) ?? read.split(/[ .'-]/);
  return pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest), '');
}
