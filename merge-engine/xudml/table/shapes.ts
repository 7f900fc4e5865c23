/** The XUDML shape of each type of object. Reading and writing both follow this table, and so name few types. */
import { type Shape, same } from './field.ts';
import { LOGICAL } from './logical.ts';
import { MARKETING, PROJECTS, SECURITY, VARIABLES } from './others.ts';
import { PHYSICAL } from './physical.ts';
import { PRESENTATION } from './presentation.ts';

const SHAPES = new Map(
  Object.entries({
    ...PHYSICAL,
    ...VARIABLES,
    ...LOGICAL,
    ...PRESENTATION,
    ...MARKETING,
    ...SECURITY,
    ...PROJECTS,
  }).map(([type, shape]): [string, Shape] => [type, { ...shape, fields: [same('Description'), ...shape.fields] }]),
);

const TYPES = [...SHAPES.keys()];

/** The position of an object's type in a file. Oracle's tools demand a fixed order, whatever refers to what. */
export function rankOf({ type }: { type: string }): number {
  return TYPES.indexOf(type);
}

export function shapeOf(type: string): Shape | undefined {
  return SHAPES.get(type);
}

const INVERSES = [...SHAPES.values()].flatMap(({ fields }) => fields.filter((field) => field.kind === 'inverse'));

/** Whether XUDML declares this property with the objects that it refers to, and not with its holder. */
export function isDeclaredByTarget(type: string, property: string): boolean {
  return INVERSES.some((field) => field.type === type && field.property === property);
}

/** Whether an owner's declaration lists these nested objects in order. If not, their own declarations' order counts. */
export function listsOrderOf(owner: string, type: string): boolean {
  return shapeOf(owner)?.fields.some((field) => field.kind === 'order' && field.type === type) ?? false;
}
