/** Reads the JSON files that people write, and says where one is wrong. */
import { type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import { savedText } from './saved-text.ts';

const MISTAKES: [RegExp, string][] = [
  [/[“”„]/, 'It has typographic quotes, where " is needed.'],
  [/^\s*(\/\/|\/\*|#)/m, 'JSON has no comments.'],
  [/,\s*[}\]]/, 'No comma may follow the last entry.'],
  [/\\/, 'In a string, write each \\ twice.'],
];

/** The value of a JSON file. A fault is thrown as a `SyntaxError` that names its line and, if it can, the mistake. */
export function savedJson(bytes: Uint8Array, path: string): unknown {
  return parsedJson(savedText(bytes, path));
}

/** The value of JSON text. It throws as `savedJson` does, and quotes none of the text, which may hold a password. */
export function parsedJson(text: string): unknown {
  if (text.trim() === '') throw new SyntaxError('The file is empty.');
  try {
    return JSON.parse(text);
  } catch {
    throw new SyntaxError(firstFaultIn(text));
  }
}

function firstFaultIn(text: string): string {
  let fault: string | undefined;
  const onError = (code: ParseErrorCode, _offset: number, _length: number, line: number) => {
    fault ??= `Line ${line + 1}: ${inWords(printParseErrorCode(code))}.${mistakeNear(line, text)}`;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // The parser is recursive.
    fault ??= 'It is nested too deeply.';
  }
  return fault ?? 'It is not JSON.';
}

/** The name of a fault as a phrase: `CommaExpected` gives "Comma expected". */
function inWords(fault: string): string {
  if (fault === 'InvalidSymbol') return 'Unexpected token';
  return fault.replace(/\B[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

/** A sentence on the common mistake that a line, or the one before it, shows. Lines count from 0. */
function mistakeNear(line: number, text: string): string {
  const near = text.split('\n').slice(Math.max(0, line - 1), line + 1);
  const mistake = MISTAKES.find(([pattern]) => pattern.test(near.join('\n')));
  return mistake ? ` ${mistake[1]}` : '';
}
