/** Variables in an item's text: the repository's, and presentation variables, which the dashboard fills in. */
import { MAY_MENTION, spansOfMentions } from '../../format/mentions.ts';
import type { Span } from '../../formula/tokens.ts';
import { withEdits } from '../../text-edits.ts';
import { type Certainty, leastCertain, type WrittenName } from '../name.ts';
import { type Part, partsIn, type Source, sliceOf, written } from './source.ts';

/** `@{name}[format]{default}`, of which the last two may be missing. */
export interface PresentationVariable extends Span {
  name: string;
  default: Span | undefined;
}

const START = /@\{([^{}]*)\}(?:\[[^\]{}]*\])?/g;
const OF_SERVER = /@\{\s*biServer\.variables(?:\[\s*['"]([^'"{}]*)['"]\s*\]|\.([\w.]+))\s*\}/dgi;
const SESSION_PREFIX = /^NQ_(SESSION|GLOBAL)(\.|$)/i;

/** The presentation variables in a text, without those that are nested in a default. */
export function presentationVariablesIn(text: string): PresentationVariable[] {
  const found: PresentationVariable[] = [];
  if (!text.includes('@{')) return found;
  const closings = closingBraces(text);
  for (const { 0: head, 1: name = '', index: start } of text.matchAll(START)) {
    if (start < (found.at(-1)?.end ?? 0)) continue;
    const opening = start + head.length;
    const closing = closings.get(opening);
    const given = closing === undefined ? undefined : { start: opening + 1, end: closing };
    found.push({ start, end: given ? given.end + 1 : opening, name, default: given });
  }
  return found;
}

function closingBraces(text: string): Map<number, number> {
  const [closings, open] = [new Map<number, number>(), [] as number[]];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g))
    brace === '{' ? open.push(index) : closings.set(open.pop() ?? -1, index);
  return closings;
}

/** Whether a presentation variable stands in a part of a name. */
export function isBuilt(part: string | null): boolean {
  return part?.includes('@{') === true;
}

/** The text as it is until a prompt sets its variables. */
export function withDefaults(text: string): string {
  const edits = presentationVariablesIn(text).flatMap(({ start, end, default: given }) =>
    given ? { start, end, text: text.slice(given.start, given.end) } : [],
  );
  return withEdits(text, edits);
}

/** The variables that a text names as `@{biServer.variables['X']}`. That works in any text of an item. */
export function serverVariablesIn(source: Source): WrittenName[] {
  if (!source.text.includes('@{')) return [];
  return [...source.text.matchAll(OF_SERVER)].flatMap(({ indices }) => {
    const [start = 0, end = 0] = indices?.[1] ?? indices?.[2] ?? [];
    return variableNamedBy(sliceOf(source, { start, end }), 'certain', 'plain');
  });
}

/** The variables that SQL names with `VALUEOF`. */
export function mentionedIn(source: Source, certaintyAt: (span: Span) => Certainty | undefined): WrittenName[] {
  if (!MAY_MENTION.test(source.text)) return [];
  return spansOfMentions(source.text).flatMap((span) => {
    const certainty = certaintyAt(span);
    return certainty ? variableNamedBy(sliceOf(source, span), certainty, 'word') : [];
  });
}

/** The variable that a whole text names, with any scope or init block in front. */
export function variableNamedBy(source: Source, certainty: Certainty, unquotedForm: Part['form']): WrittenName[] {
  const all = partsIn(source.text).map((part) => (part.form === 'word' ? { ...part, form: unquotedForm } : part));
  const [first, ...rest] = all;
  if (!first) return [];
  const prefix = SESSION_PREFIX.exec(first.text)?.[0];
  if (prefix === undefined) return [{ role: 'variable', certainty, within: [], ...written(source, all) }];
  // The scope may stand within the name's quotes.
  const inner = { ...first, text: first.text.slice(prefix.length), start: first.start + prefix.length };
  return [sessionVariable(source, rest.at(-1) ?? inner, certainty)];
}

/** The BI Server and row-wise init blocks set session variables that no repository declares, so none is `certain`. */
export function sessionVariable(source: Source, part: Part, certainty: Certainty): WrittenName {
  const atMost = leastCertain(certainty, 'if found');
  return { role: 'session variable', certainty: atMost, within: [], ...written(source, [part]) };
}
