import { MudError } from '../errors.ts';

const SAVE_AGAIN = 'Save the file again from the Administration Tool, or put back a good copy.';

export function malformed(path: string, line: number, cause: string, hint = SAVE_AGAIN): MudError {
  return new MudError('input/malformed-file', `${path}, line ${line}: ${cause}`, hint, { path, line });
}

export function conflictMarker(path: string, line: number): MudError {
  const message = `${path}, line ${line}: a conflict marker of another tool.`;
  return new MudError('input/conflict-marker', message, 'Put back one whole version of the file.', { path, line });
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** An XML error whose line is found later, by searching the source for `excerpt`. */
export class Fault extends Error {
  readonly excerpt: string;

  constructor(cause: string, excerpt: string) {
    super(cause);
    this.excerpt = excerpt;
  }
}
