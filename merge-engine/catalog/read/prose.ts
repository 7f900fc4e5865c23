import type { WrittenName } from '../name.ts';
import { type Scope, subjectAreaOf } from './scope.ts';
import { partsIn } from './source.ts';

const QUOTED_NAME = /(?<![\w"])"\w[^"<>=\n]{0,200}"(?:\."[^"\n]{1,200}"){1,3}/g;

/** What looks like a quoted name in a link, a script or any other text whose meaning is not known. */
export function namesInProse(text: string, scope: Scope): WrittenName[] {
  if (!text.includes('"."')) return [];
  return [...text.matchAll(QUOTED_NAME)].map(([name]) => ({
    role: 'column',
    certainty: 'possible',
    within: [subjectAreaOf(scope)],
    parts: partsIn(name).map((part) => part.text),
  }));
}
