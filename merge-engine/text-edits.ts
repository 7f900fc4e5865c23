export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** The text with each edit's span replaced. The edits must be in order, and not overlap. */
export function withEdits(text: string, edits: TextEdit[]): string {
  let [result, done] = ['', 0];
  for (const edit of edits) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
