/** What the code of a subset can read of its model. `structure.test.js` compiles this. */
import type { Model } from '../../../merge-engine/model/model.ts';
import type { Outline } from '../../../merge-engine/model/outline.ts';
import type { contentsOfArea } from '../../../merge-engine/subset/area.ts';
import type { closureOf } from '../../../merge-engine/subset/closure.ts';

declare const model: Parameters<typeof closureOf>[0] & Parameters<typeof contentsOfArea>[0];
const [table] = model.ofType('PhysicalTable');

export const allowed = [table?.name, table?.links[0]?.targets, table?.links[0]?.mentions];

export const refused = [
  // @ts-expect-error A formula.
  table?.links[0]?.formulas,
  // @ts-expect-error A formula, by way of a use.
  model.usesOf('id')[0]?.link.formulas,
  // @ts-expect-error The scope in which a variable is read.
  table?.links[0]?.sessionMentions,
  // @ts-expect-error A data type.
  table?.traits?.['@dataType'],
  // @ts-expect-error Any other fact.
  model.object('id'),
  // @ts-expect-error Handing an object to a function that could read those.
  table satisfies Outline | undefined,
  // @ts-expect-error Handing the model to one.
  model satisfies Model,
];
