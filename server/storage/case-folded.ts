/** The form in which names are compared: without regard to letter case, or to how an accent is composed. */
export function caseFolded(text: string): string {
  return text.normalize('NFC').toLowerCase();
}
