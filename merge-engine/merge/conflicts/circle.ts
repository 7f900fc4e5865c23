import { successorsOf } from '../../check/circles.ts';
import { groupBy, reachable, unique } from '../../collections.ts';
import type { Draft } from '../../model/draft.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import type { Model } from '../../model/model.ts';
import { refTo } from '../../model/names.ts';
import { factsIn } from '../../model/object.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptFacts } from '../decide/adopt.ts';
import { removeFromBoth } from '../decide/remove.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

type Edge = [from: string, to: string];

/** The conflicts over circles that neither side has alone. Circles that share an object are one conflict. */
export function circleConflicts(sides: Sides, result: Draft): FoundConflict[] {
  const circles: Edge[][] = [];
  const onCircle = new Set<string>();
  for (const id of result.touched) {
    const isNewEdge = (to: string) => !hasEdge(sides.given.theirs, [id, to]);
    if (onCircle.has(id) || !successorsOf(result.outline(id)).some(isNewEdge)) continue;
    const edges = circlesThrough(result, id);
    for (const [from] of edges) onCircle.add(from);
    circles.push(edges);
  }
  return circles
    .filter((edges) => !SIDES.some((side) => edges.every((edge) => hasEdge(sides.given[side], edge))))
    .map((edges) => conflictOf(sides, result, edges));
}

function hasEdge(model: Model, [from, to]: Edge): boolean {
  return successorsOf(model.outline(from)).includes(to);
}

/** The edges of all the circles that an object is on, in an order that is the same for each object on them. */
function circlesThrough(model: Model, start: string): Edge[] {
  const successors = (id: string) => unique(successorsOf(model.outline(id))).sort();
  const edges = [...reachable([start], successors)]
    .sort()
    .flatMap((from) => successors(from).map((to): Edge => [from, to]));
  const arriving = groupBy(edges, ([, to]) => to);
  const leadingBack = reachable([start], (id) => (arriving.get(id) ?? []).map(([from]) => from));
  return edges.filter(([, to]) => leadingBack.has(to));
}

function conflictOf(sides: Sides, result: Model, edges: Edge[]): FoundConflict {
  const addedBy = (side: Side) => edges.filter((edge) => !hasEdge(sides.given[opposite(side)], edge));
  const describeEdges = (list: Edge[]) =>
    list.map(([from, to]) => `${refTo(from, result).name} depends on ${refTo(to, result).name}`).join('\n') || null;
  const members = unique(edges.map(([from]) => from));
  return {
    kind: 'circle',
    subject: members[0] ?? '',
    identity: members,
    summary: 'the two changes form a circle',
    original: describeEdges(edges.filter((edge) => hasEdge(sides.original, edge))),
    ours: describeEdges(addedBy('ours').filter((edge) => !hasEdge(sides.whole, edge))),
    theirs: describeEdges(addedBy('theirs').filter((edge) => !hasEdge(sides.whole, edge))),
    involved: members,
    evidence: edges.map((edge) => factsBehindEdge(result, edge).map((fact) => fact.meaning)),
    take: (target, side) => breakCircle(target, side, addedBy(opposite(side))),
  };
}

function factsBehindEdge(model: Model, [from, to]: Edge) {
  const facts = factsIn(model.object(from));
  return facts.filter(
    ({ rule, property, targets }) => (rule.acyclic || property === '@containerRef') && targets.includes(to),
  );
}

/** Takes back the loser's part of the circle, wherever the winner has a version of the object to go back to. */
function breakCircle(sides: Sides, winner: Side, losing: Edge[]): void {
  const source = sides.given[winner];
  const revertible = losing.filter(([from]) => source.outline(from));
  if (revertible.length === 0)
    removeFromBoth(
      sides,
      losing.map(([from]) => from),
    );
  for (const edge of revertible) {
    const [id] = edge;
    for (const draft of [sides.ours, sides.theirs]) {
      for (const { key } of factsBehindEdge(draft, edge))
        adoptFacts(draft, source, id, keysWith(key, draft.object(id), source.object(id)), sides.isOutside);
    }
  }
}
