/** Keeps `AttrDefn` and `AttributeDefn`, which repeat one of a logical column's mappings, from going stale. */

import { isDefined, unique } from '../collections.ts';
import { changedFacts } from '../diff/deltas.ts';
import { MAPPING } from '../format/logical.ts';
import { OPERAND_TYPES, typesWith } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import { type Fact, isFormula, operandsOf } from '../model/fact.ts';
import { sourcesMapping } from '../model/meaning/columns.ts';
import { type Model, usesThrough } from '../model/model.ts';
import { factsIn, withFact, withoutFacts } from '../model/object.ts';
import { childOf, mapTree, type XmlElement } from '../xml/element.ts';

const COPYING_TYPES = typesWith(({ merge }) => merge === 'copy');
const copyingUses = usesThrough(({ merge }) => merge === 'copy');

/** Mends the copies that a draft has made stale. One that fits is taken from the first of the `sources` that has it. */
export function refreshMappingCopies(draft: Draft, sources = [draft.start]): void {
  for (const id of possiblyStaleCopies(draft)) {
    for (const copy of factsIn(draft.object(id)).filter(({ rule }) => rule.merge === 'copy')) {
      const fresh = refreshedCopy(sources, draft, id, copy);
      if (fresh === copy) continue;
      draft.update(id, (column) => (fresh ? withFact(column, fresh) : withoutFacts(column, (fact) => fact === copy)));
    }
  }
}

function possiblyStaleCopies(draft: Draft): string[] {
  const columns = draft.touched.flatMap((id) => {
    const [before, after] = [draft.start.object(id), draft.object(id)];
    const users = !after && OPERAND_TYPES.includes(before?.type ?? '') ? copyingUses(draft, id) : [];
    const mapped = changedFacts({ before, after }).flatMap(({ property, entry }) =>
      property === MAPPING ? (entry ?? []) : [],
    );
    return [id, ...users.map(({ user }) => user.id), ...mapped];
  });
  return unique(columns).filter((id) => COPYING_TYPES.includes(draft.outline(id)?.type ?? ''));
}

/** The copy, mended. One that repeats none of its column's mappings follows the first, or goes if there is none. */
function refreshedCopy(sources: Model[], draft: Model, id: string, copy: Fact): Fact | undefined {
  const mappings = mappingsOf(draft, id);
  const signatures = mappings.map(signatureOf);
  const fits = (fact: Fact) =>
    signatures.includes(copiedSignature(fact)) || (mappings.length === 0 && fact.targets.length === 0);
  // What a tool wrote for this very definition stands, even where it is no plain repetition.
  const wasWritten = (source: Model, fact: Fact) =>
    definitionOf(source, id) === definitionOf(draft, id) &&
    fact.targets.every((target) => draft.outline(target) || !source.outline(target));
  if (fits(copy)) return copy;
  for (const source of sources) {
    const written = source.object(id)?.facts.get(copy.key);
    if (written && (fits(written) || wasWritten(source, written))) return written;
  }
  const [first] = mappings;
  if (!first) return undefined;
  const follow = (node: XmlElement) => (isFormula(node) ? { ...node, children: first.children } : node);
  return copy.with(copy.elements.map((root) => mapTree(root, follow)));
}

function definitionOf(model: Model, column: string): string {
  const formula = model.object(column)?.facts.get('Expr')?.meaning;
  return [formula, ...mappingsOf(model, column).map(signatureOf).sort()].join();
}

function mappingsOf(model: Model, column: string): XmlElement[] {
  const entries = sourcesMapping(model, column).flatMap(
    ({ id }) => model.object(id)?.facts.get(`${MAPPING}:${column}`)?.elements ?? [],
  );
  return entries.map((entry) => childOf(entry, 'Expr')).filter(isDefined);
}

function copiedSignature({ elements: [root] }: Fact): string {
  return root ? signatureOf(childOf(root, 'Expr') ?? root) : '';
}

function signatureOf(formula: XmlElement): string {
  return `${childOf(formula, 'ExprText')?.text ?? ''} ${operandsOf(formula)}`;
}
