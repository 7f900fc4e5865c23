/** Turns a readable formula into a stored one. */
import { remembered } from '../collections.ts';
import { parse } from './parse.ts';
import { type Span, type Token, tokensOf } from './tokens.ts';
import { type Expression, levelsAmong, type Node, nodesOf, nodesOutsideQueries, tablesAmong } from './tree.ts';

/** What a name in a formula refers to, as its position shows. */
export type NameUse = 'object' | 'variable' | 'session variable';

interface Name extends Span {
  use: NameUse;
  /** Whether the name stands where only a level or a dimension can, and no column. */
  isLevel?: boolean;
}

/** Replaces each name that `resolve` knows with a placeholder. Returns that text, and the objects in their order. */
export function withOperands<T extends { id: string }>(
  text: string,
  resolve: (name: string, use: NameUse, isLevel: boolean) => T | undefined,
): { pattern: string; operands: T[] } {
  const operands = new Map<string, { operand: T; place: number }>();
  let [pattern, done] = ['', 0];
  for (const { start, end, use, isLevel = false } of namesIn(text)) {
    const operand = resolve(text.slice(start, end), use, isLevel);
    if (!operand) continue;
    const { place } = remembered(operands, operand.id, () => ({ operand, place: operands.size + 1 }));
    pattern += `${text.slice(done, start)}"%${place}"`;
    done = end;
  }
  return { pattern: pattern + text.slice(done), operands: [...operands.values()].map(({ operand }) => operand) };
}

function namesIn(text: string): Name[] {
  const { tree } = parse(text);
  if (!tree) return quotedNamesIn(text);
  const nodes = nodesOf(tree);
  const scopes = new Map<Expression, NameUse>(
    nodes.flatMap((node) =>
      node.kind === 'variable' ? [[node.name, node.scope ? 'session variable' : 'variable']] : [],
    ),
  );
  const levels = levelsAmong(nodes);
  const [outside, tables] = [new Set(nodesOutsideQueries(tree)), tablesAmong(nodes)];
  // A short name in a subquery is an alias, or a column of the subquery's own tables.
  const namesObject = (node: Node<'name'>) =>
    outside.has(node) || scopes.has(node) || (node.parts.length > 2 && !tables.has(node));
  return nodes
    .filter((node) => node.kind === 'operand' || (node.kind === 'name' && namesObject(node)))
    .map((node) => ({
      start: node.start,
      end: node.end,
      use: scopes.get(node) ?? 'object',
      isLevel: levels.has(node),
    }));
}

/** The fully qualified names in a formula that cannot be parsed. It still depends on those objects. */
function quotedNamesIn(text: string): Name[] {
  const runs: Token[][] = [];
  let previous: Token | undefined;
  for (const token of tokensOf(text)) {
    const isPart = token.kind === 'quoted' || token.text === '.';
    const goesOn =
      previous !== undefined && runs.at(-1)?.at(-1) === previous && [token.text, previous.text].includes('.');
    if (isPart && goesOn) runs.at(-1)?.push(token);
    else if (token.kind === 'quoted') runs.push([token]);
    previous = token;
  }
  return runs
    .filter((run) => run.filter(({ kind }) => kind === 'quoted').length > 2)
    .map((run) => ({ start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0, use: 'object' }));
}
