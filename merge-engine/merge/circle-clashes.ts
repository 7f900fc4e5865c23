import { circleThrough, successorsOf } from '../check/circles.ts';
import { uniqueBy } from '../collections.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { adoptFacts, keysWith } from './adopt.ts';
import type { Clash } from './conflict.ts';
import { removeFromBoth } from './remove.ts';
import type { Sides } from './sides.ts';
import { opposite, SIDES, type Side } from './three-way.ts';

type Edge = [from: string, to: string];

/** Circles that neither side has alone. */
export function circleClashes(sides: Sides, result: Model, touched: readonly string[]): Clash[] {
  const circles = touched.flatMap((id) => {
    const isNewEdge = (to: string) => !leads(sides.given.theirs, [id, to]);
    const circle = successorsOf(result.outline(id)).some(isNewEdge) ? circleThrough(result, id) : undefined;
    return circle ? [edgesOf(circle)] : [];
  });
  return uniqueBy(circles, (edges) => edges.join())
    .filter((edges) => !SIDES.some((side) => edges.every((edge) => leads(sides.given[side], edge))))
    .map((edges) => clashOf(sides, result, edges));
}

function leads(model: Model, [from, to]: Edge): boolean {
  return successorsOf(model.outline(from)).includes(to);
}

/** Starting at the lowest id, so that a circle is the same wherever it is entered. */
function edgesOf(circle: string[]): Edge[] {
  const start = circle.indexOf(circle.toSorted()[0] ?? '');
  const members = [...circle.slice(start), ...circle.slice(0, start)];
  return members.map((from, index) => [from, members[(index + 1) % members.length] ?? from]);
}

function clashOf(sides: Sides, result: Model, edges: Edge[]): Clash {
  const addedBy = (side: Side) => edges.filter((edge) => !leads(sides.given[opposite(side)], edge));
  const inWords = (list: Edge[]) =>
    list.map(([from, to]) => `${refTo(from, result).name} depends on ${refTo(to, result).name}`).join('\n') || null;
  const members = edges.map(([from]) => from);
  return {
    kind: 'circle',
    subject: members[0] ?? '',
    identity: members,
    summary: 'the two changes form a circle',
    original: inWords(edges.filter((edge) => leads(sides.original, edge))),
    ours: inWords(addedBy('ours').filter((edge) => !leads(sides.base, edge))),
    theirs: inWords(addedBy('theirs').filter((edge) => !leads(sides.base, edge))),
    involved: members,
    evidence: edges.map(([from, to]) => factsLeading(result, [from, to]).map((fact) => fact.meaning)),
    take: (target, side) => breakCircle(target, side, addedBy(opposite(side))),
  };
}

function factsLeading(model: Model, [from, to]: Edge) {
  const facts = [...(model.object(from)?.facts.values() ?? [])];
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
    for (const side of SIDES) {
      for (const { type, key } of factsLeading(sides[side], edge))
        adoptFacts(sides[side], source, edge[0], keysWith(type, key), sides.isOutside);
    }
  }
}
