import type { Fact } from '../../model/fact.ts';
import { type ModelObject, withFacts } from '../../model/object.ts';
import { childOf, mapTree } from '../../xml/element.ts';

const [QUERY, BY_DATABASE] = ['InitString', 'DBMapItem'];

/**
 * An init block holds its query twice, and Oracle's tools keep the two alike. Where an amendment gives only one of
 * them, the other follows.
 */
export function withQueriesAlike(amended: ModelObject, old: ModelObject, given: ReadonlySet<string>): ModelObject {
  const query = old.facts.get(QUERY);
  if (!query || given.has(QUERY) === given.has(BY_DATABASE)) return amended;
  const copies = [...old.facts.values()].filter(
    (fact) => fact.property === BY_DATABASE && sqlIn(fact)?.trim() === sqlIn(query)?.trim(),
  );
  const [leaders, followers] = given.has(QUERY) ? [[query], copies] : [copies, [query]];
  const sql = leaders.map(({ key }) => sqlIn(amended.facts.get(key))).find((text) => text !== undefined);
  if (sql === undefined) return amended;
  const following = followers.filter(({ key }) => amended.facts.has(key));
  return withFacts(
    amended,
    following.map((fact) =>
      fact.with(
        fact.elements.map((root) =>
          mapTree(root, (node) => ([QUERY, 'Value'].includes(node.tag) ? { ...node, text: sql } : node)),
        ),
      ),
    ),
  );
}

function sqlIn(fact: Fact | undefined): string | undefined {
  const [node] = fact?.elements ?? [];
  return node && (childOf(node, 'Value') ?? node).text;
}
