const TYPES = { csv: 'text/csv', md: 'text/markdown', xml: 'application/xml' };

/** Offers a text as a file, whose name is made of the parts. */
export function download(parts: (string | number | undefined)[], ending: keyof typeof TYPES, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: `${TYPES[ending]};charset=utf-8` }));
  const name = parts
    .filter(Boolean)
    .join('-')
    .replace(/[^\p{L}\p{N}_]+/gu, '-');
  Object.assign(document.createElement('a'), { href, download: `${name}.${ending}` }).click();
  // The browser reads the file after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
