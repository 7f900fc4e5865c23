/** Whether XML can hold the text at all. */
export function isXmlText(text: string): boolean {
  return !/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text);
}

/** In text that has been decoded, and so has no half of a pair of surrogates. */
export const CONTROL = /[^\t\n\r -\ufffd]/;

/** Line ends as XML reads them. */
export function withNewlines(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
