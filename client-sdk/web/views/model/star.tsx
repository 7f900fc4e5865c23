import { groupBy, type ObjectDetails, type ObjectRef } from '../../../browser.ts';
import { CARD, Graph, type PositionedObject } from './graph.tsx';
import type { ObjectProps } from './props.ts';

/**
 * Positions a fact table and the tables around it. Half of them curve round each side, in rows of their own, since wide
 * cards on a true circle would overlap. A snowflaked table lies further out, behind the one that it joins.
 */
function layOutStar({ object: fact, star }: ObjectDetails): PositionedObject[] {
  const joined = groupBy(star, ({ joinedTo }) => joinedTo);
  const below = (id: string) => (joined.get(id) ?? []).map(({ table }) => table);
  const rowsOf = (tables: ObjectRef[]): number =>
    tables.reduce((sum, { id }) => sum + Math.max(1, rowsOf(below(id))), 0);
  const nearest = below(fact.id);
  const halves = [nearest.filter((_, index) => index % 2 === 0), nearest.filter((_, index) => index % 2 === 1)];
  const placed = halves.flatMap((half, index) => {
    const height = rowsOf(half);
    const place = (tables: ObjectRef[], top: number, inner?: number): PositionedObject[] =>
      tables.flatMap((object, number) => {
        const start = top + rowsOf(tables.slice(0, number));
        const row = start + rowsOf([object]) / 2 - height / 2;
        const out = inner === undefined ? 0.6 + 0.8 * Math.cos((Math.PI * row) / height) : inner + 1.15;
        const at = { x: (index === 0 ? -out : out) * CARD.width, y: row * CARD.height * 1.6 };
        return [{ object, ...at }, ...place(below(object.id), start, out)];
      });
    return place(half, 0);
  });
  return [{ object: fact, x: 0, y: 0 }, ...placed];
}

export function Star({ details }: ObjectProps) {
  const edges = details.star.map(({ table, joinedTo }) => ({
    id: table.id,
    source: joinedTo,
    target: table.id,
    type: 'straight',
  }));
  return (
    <Graph label="Star diagram" layout="radial" main={details.object.id} placed={layOutStar(details)} edges={edges} />
  );
}
