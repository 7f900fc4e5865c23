/** The text of a file that a person has saved, in whichever way their editor or shell chose. */
import { MudError } from './errors.ts';

// Bytes 0x80 to 0x9F. Node 20's TextDecoder reads this code page as ISO-8859-1, and it has no encoder.
export const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads UTF-8, UTF-16 and Windows-1252, with or without a byte-order mark. What is none of them is refused. */
export function savedText(bytes: Uint8Array, path: string): string {
  const text = recognizedText(bytes);
  if (text !== undefined) return text;
  throw new MudError(
    'input/mixed-encoding',
    `${path} is not all in one of UTF-8, UTF-16 and Windows-1252.`,
    'Open it in an editor, check its accents, and save it as UTF-8.',
    { path },
  );
}

export function recognizedText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  const text =
    isLittle || isBig
      ? strictly(isLittle ? 'utf-16le' : 'utf-16be', bytes)
      : (strictly('utf-8', bytes) ?? fromWindows1252(bytes));
  return text?.includes('\0') ? undefined : text;
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** What the accents, signs and byte-order mark of UTF-8 look like byte by byte. No language spells so. */
export const PART_IN_UTF_8 = /[\xc2\xc3\xc5][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]|\xef\xbb\xbf/;
/** The code page has no character for these, so they show another, such as a console's. */
const UNASSIGNED = /[\x81\x8d\x8f\x90\x9d]/;
const CHUNK = 8192;

function fromWindows1252(bytes: Uint8Array): string | undefined {
  let raw = '';
  for (let at = 0; at < bytes.length; at += CHUNK) raw += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return PART_IN_UTF_8.test(raw) || UNASSIGNED.test(raw) ? undefined : asWindows1252(raw);
}

/** From text that was read as ISO-8859-1. */
export function asWindows1252(raw: string): string {
  return raw.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

const SLIPS: [RegExp, string][] = [
  [/^\s*$/, 'The file is empty.'],
  [/[“”„]/, 'It has typographic quotes, where " is needed.'],
  [/^\s*(\/\/|\/\*|#)/m, 'JSON has no comments.'],
  [/,\s*[}\]]/, 'No comma may follow the last entry.'],
  [/\\/, 'In a string, write each \\ twice.'],
];

/** The value of a JSON file. A fault is thrown as a `SyntaxError` that names its line and, if it can, the slip. */
export function savedJson(bytes: Uint8Array, path: string): unknown {
  return parsedJson(savedText(bytes, path));
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const lines = text.split('\n');
    const line = lineOfFault(error, lines);
    const near = line ? lines.slice(Math.max(0, line - 2), line).join('\n') : text;
    const slip = SLIPS.find(([pattern]) => pattern.test(near))?.[1];
    // The parser quotes the text around some faults, which may hold a password.
    const cause = error.message.replace(/ in JSON at position.*|(?<=^Unexpected token '.'),.*/s, '');
    throw new SyntaxError(`${line ? `Line ${line}: ` : ''}${cause}.${slip ? ` ${slip}` : ''}`);
  }
}

/** For a stray sign the parser gives no position. It is then in the first line up to which the text fails so. */
function lineOfFault({ message }: SyntaxError, lines: string[]): number | undefined {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return lines.join('\n').slice(0, Number(position)).split('\n').length;
  if (!STRAY_SIGN.test(message)) return undefined;
  let [sound, faulty] = [0, lines.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (hasStraySign(lines.slice(0, middle).join('\n'))) faulty = middle;
    else sound = middle;
  }
  return faulty;
}

const STRAY_SIGN = /^Unexpected token/;

function hasStraySign(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return STRAY_SIGN.test((error as Error).message);
  }
}
