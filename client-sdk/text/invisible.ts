/** Spells out invisible differences, since values that are shown side by side must not look equal unless they are. */
import { groupBy, unique } from '../../merge-engine/basics.ts';

const INVISIBLE = /[\s\p{Cc}\p{Default_Ignorable_Code_Point}]+/gu;

const NAMES: Record<string, string> = { ' ': 'space', '\t': 'tab', '\r': 'CR', '\n': 'LF', '\u00a0': 'no-break space' };

/**
 * Returns a function that spells out the invisible characters in which a value differs from another that looks the
 * same, such as `Sales‹space›`. Where the whole values look different, it does so for their lines.
 */
export function revealerFor(values: (string | null | undefined)[]): (value: string) => string {
  // A blank value looks like none.
  const texts = values.map((value) => value ?? '');
  const wholes = markLookalikes(texts);
  const lines = markLookalikes(unsharedLines(texts));
  return (value) => wholes.get(value) ?? value.replace(/[^\n]+/g, (line) => lines.get(line) ?? line);
}

/** The lines that some values lack. Lines that all of them have are no difference, even if they look alike. */
function unsharedLines(texts: string[]): string[] {
  const all = texts.filter((text) => text !== '').map((text) => new Set(text.split('\n')));
  return all.flatMap((own) => [...own]).filter((line) => line !== '' && !all.every((lines) => lines.has(line)));
}

/** Maps each text that looks like another one to its form with the differences spelled out. */
function markLookalikes(texts: string[]): Map<string, string> {
  const alike = [...groupBy(unique(texts), appearanceOf).values()].filter(({ length }) => length > 1);
  return new Map(
    alike.flatMap((group) => {
      const runs = group.map(runsIn);
      const mark = (run: string, position: number) =>
        runs.every((each) => each.get(position) === run) ? run : spellOut(run);
      return group.map((text) => [text, replaceRuns(text, mark)] as const);
    }),
  );
}

function appearanceOf(text: string): string {
  return text.replace(INVISIBLE, (run) => (/[\t\n\p{Z}]/u.test(run) ? ' ' : '')).trim();
}

/** Replaces each run of invisible characters. A run's position is the length of the visible text before it. */
function replaceRuns(text: string, replace: (run: string, position: number) => string): string {
  let hidden = 0;
  return text.replace(INVISIBLE, (run: string, offset: number) => {
    const position = offset - hidden;
    hidden += run.length;
    return replace(run, position);
  });
}

function runsIn(text: string): Map<number, string> {
  const runs = new Map<number, string>();
  replaceRuns(text, (run, position) => {
    runs.set(position, run);
    return run;
  });
  return runs;
}

function spellOut(run: string): string {
  return run.replace(/ {2,}|./gsu, (part) => {
    if (part.startsWith('  ')) return `‹${part.length} spaces›`;
    const name = NAMES[part] ?? `U+${part.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    return part === '\n' ? `‹${name}›\n` : `‹${name}›`;
  });
}
