import { unique } from '../../collections.ts';
import type { WrittenName } from '../name.ts';
import { type Scope, subjectAreaOf } from './scope.ts';
import { partsIn } from './source.ts';

const QUOTED_NAME = /(?<![\w"])"\w[^"<>=\n]{0,200}"(?:\."[^"\n]{1,200}"){1,3}/g;
/** A parameter of a link to an analysis or a dashboard. `colN` names a column, and so does every third `PN`. */
const PARAMETER = /[?&;](col|P)(\d{1,2})=((?:"[^"]{0,200}"|[^&"'\s<>])+)/gi;

/** What looks like a name in a link, a script or any other text whose meaning is not known. */
export function namesInProse(text: string, scope: Scope): WrittenName[] {
  if (!text.includes('.')) return [];
  const inLinks = [...text.matchAll(PARAMETER)].flatMap(([, kind = '', number, value]) =>
    kind.length > 1 || Number(number) % 3 === 2 ? (new URLSearchParams(`name=${value}`).get('name') ?? []) : [],
  );
  return unique([...(text.match(QUOTED_NAME) ?? []), ...inLinks])
    .map((name) => partsIn(name).map((part) => part.text))
    .filter(({ length }) => length > 1 && length < 5)
    .map((parts) => ({ role: 'column', certainty: 'possible', within: [subjectAreaOf(scope)], parts }));
}
