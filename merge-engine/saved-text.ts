/** Turns the bytes of a file into text. The page does so too, so nothing here needs Node. */
import { MudError } from './errors.ts';

/** The form of Unicode that a file's first bytes show, by a byte-order mark or an ASCII character's zero byte. */
export function unicodeFormOf([first, second, third]: Uint8Array): 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'UTF-8';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'UTF-16BE';
  return undefined;
}

/** The text of bytes in an encoding, with its byte-order mark, or undefined if they do not fit that encoding. */
export function textIn(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  try {
    // Node 20 takes Windows-1252 for ISO-8859-1, except in a stream.
    return decoder.decode(bytes, { stream: decoder.encoding === 'windows-1252' }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The text at the start of any file, to tell its format by. Only its ASCII characters are sure to be right. */
export function headOf(bytes: Uint8Array, size: number): string {
  return new TextDecoder(unicodeFormOf(bytes)).decode(bytes.subarray(0, size));
}

/** The text of a file that does not name its encoding. It must be UTF-8, UTF-16 or Windows-1252, or is refused. */
export function savedText(bytes: Uint8Array, path: string): string {
  const form = unicodeFormOf(bytes);
  const text = form ? textIn(bytes, form) : (textIn(bytes, 'UTF-8') ?? textInWindows1252(bytes));
  if (text !== undefined && !text.includes('\0')) return text.replace(/^\ufeff/, '');
  throw new MudError(
    'input/mixed-encoding',
    `${path} is not all in one of UTF-8, UTF-16 and Windows-1252.`,
    'Open it in an editor, check its accents, and save it as UTF-8.',
    { path },
  );
}

/** UTF-8's accents, signs and byte-order mark as they read in Windows-1252. No language has these sequences. */
export const PART_IN_UTF_8 = /[ÂÃÅ][^\0-\x7fÀ-ÿ]|â[€\x81‚ƒ„][^\0-\x7fÀ-ÿ]|ï»¿/;
/** The bytes that Windows-1252 has no character for. They show another code page, such as a console's. */
export const UNASSIGNED = /[\x81\x8d\x8f\x90\x9d]/;

function textInWindows1252(bytes: Uint8Array): string | undefined {
  const text = textIn(bytes, 'windows-1252');
  return text === undefined || PART_IN_UTF_8.test(text) || UNASSIGNED.test(text) ? undefined : text;
}
