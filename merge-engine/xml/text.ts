/** Whether XML can hold the text at all. */
export function isXmlText(text: string): boolean {
  return !/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text);
}

/** Matches a character that XML forbids. It is for decoded text, which has no unpaired surrogates. */
export const CONTROL = /[^\t\n\r -\ufffd]/;

/** The text with every line end as `\n`, as XML reads it. */
export function withNewlines(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
