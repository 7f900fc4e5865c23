/** Names that differ only in letter case, or in how an accent is composed, are one name. */
export function caseFolded(text: string): string {
  return text.normalize('NFC').toLowerCase();
}
