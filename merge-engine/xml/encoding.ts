/** Which encoding an XML file is read and written in. */
import { Buffer, isAscii, isUtf8 } from 'node:buffer';
import { headOf, textIn, UNASSIGNED, unicodeFormOf } from '../saved-text.ts';
import { lineAt, malformed } from './malformed.ts';

const SPELLINGS: [RegExp, string][] = [
  // A file that says UTF-16 in single bytes was converted by a tool that left its declaration alone.
  [/^(utf-?(8|16)([lb]e)?|(us-)?ascii)$/i, 'UTF-8'],
  [/^(iso[-_]?8859[-_]1|latin-?1)$/i, 'ISO-8859-1'],
  [/^(windows-?|cp)1252$/i, 'windows-1252'],
];
const WESTERN = ['ISO-8859-1', 'windows-1252'];
const SAVE_AS_UTF_8 =
  'Save the file as UTF-8 with encoding="UTF-8" in its first line, or name its real encoding there.';

/** Decodes XML as its byte-order mark or its declaration says. Bytes that do not fit are refused. */
export function decode(bytes: Uint8Array, path: string, encoding = encodingOf(bytes, path)) {
  // To a TextDecoder, ISO-8859-1 is another name of Windows-1252.
  const text = encoding === 'ISO-8859-1' ? Buffer.from(bytes).toString('latin1') : textIn(bytes, encoding);
  if (text === undefined) {
    const lenient = new TextDecoder(encoding).decode(bytes);
    throw wrongEncoding(path, lineAt(lenient, lenient.indexOf('\ufffd')), encoding);
  }
  const byteOrderMark = text.startsWith('\ufeff');
  return { text: byteOrderMark ? text.slice(1) : text, encoding, byteOrderMark };
}

/** Decodes XUDML. Oracle declares ISO-8859-1, and an editor leaves that line when it saves UTF-8 or Windows-1252. */
export function decodeXudml(bytes: Uint8Array, path: string) {
  const encoding = encodingOf(bytes, path);
  if (!WESTERN.includes(encoding)) return decode(bytes, path, encoding);
  if (isUtf8(bytes)) return decode(bytes, path, 'UTF-8');
  const decoded = decode(bytes, path, 'windows-1252');
  const unassigned = decoded.text.search(UNASSIGNED);
  if (unassigned === -1) return decoded;
  throw wrongEncoding(path, lineAt(decoded.text, unassigned), encoding);
}

function wrongEncoding(path: string, line: number, encoding: string) {
  return malformed(path, line, `the file says ${encoding}, but these bytes are not.`, SAVE_AS_UTF_8);
}

function encodingOf(bytes: Uint8Array, path: string): string {
  const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']*)/.exec(headOf(bytes, 200))?.[1] ?? 'UTF-8';
  const common = unicodeFormOf(bytes) ?? SPELLINGS.find(([pattern]) => pattern.test(declared))?.[1];
  if (common) return common;
  if (!isSupported(declared)) throw malformed(path, 1, `the encoding "${declared}" is not supported.`, SAVE_AS_UTF_8);
  // Nearly any bytes are valid in a code page, so UTF-8 would pass for it.
  if (isUtf8(bytes) && !isAscii(bytes))
    throw malformed(path, 1, `the file says ${declared}, but its bytes are UTF-8.`, SAVE_AS_UTF_8);
  return declared;
}

/** Whether a declaration that was read in single bytes can be true, and names an encoding that Node has. */
function isSupported(encoding: string): boolean {
  try {
    return !new TextDecoder(encoding).encoding.startsWith('utf-16');
  } catch {
    return false;
  }
}

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);

/** The bytes of a text. Undefined if the encoding cannot hold every character, or is one that is only read. */
export function encode(text: string, encoding: string): Uint8Array | undefined {
  if (encoding === 'UTF-8') return Buffer.from(text, 'utf8');
  if (encoding === 'UTF-16LE') return Buffer.from(text, 'utf16le');
  if (encoding === 'UTF-16BE') return Buffer.from(text, 'utf16le').swap16();
  if (encoding === 'ISO-8859-1') return /[^\0-\xff]/.test(text) ? undefined : Buffer.from(text, 'latin1');
  if (encoding !== 'windows-1252') return undefined;
  const characters = textIn(EVERY_BYTE, encoding) ?? '';
  const bytes = Array.from(text, (character) => characters.indexOf(character));
  return bytes.includes(-1) ? undefined : Buffer.from(bytes);
}
