import { savedText } from './saved-text.ts';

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
