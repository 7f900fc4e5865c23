/** A catalog's items on the wire. */
import { z } from 'zod';
import {
  CERTAINTIES,
  ITEM_KINDS,
  MOST_NAMES_IN_ITEM,
  MOST_PART_LENGTH,
  MOST_PARTS,
  NAME_ROLES,
} from '../../../merge-engine/basics.ts';
import type * as engine from '../../../merge-engine/index.ts';

/** Oracle's limit for a path. */
const path = z.string().min(1).max(16_000);
const part = z.string().max(MOST_PART_LENGTH);

export const itemRef = z.object({ file: path, path, kind: z.enum(ITEM_KINDS) });

export const catalogItem = itemRef.extend({
  names: z
    .array(
      z.object({
        role: z.enum(NAME_ROLES),
        certainty: z.enum(CERTAINTIES),
        within: z.array(part.nullable()).max(MOST_PARTS),
        parts: z.array(part).max(MOST_PARTS),
      }),
    )
    .max(MOST_NAMES_IN_ITEM),
  needs: z.array(path).max(MOST_NAMES_IN_ITEM),
}) satisfies z.ZodType<engine.CatalogItem>;

const item = itemRef.extend({ names: z.array(z.string()), through: z.array(z.string()) }).meta({
  id: 'Item',
  description:
    'A saved item. `names` are those in the item itself that are concerned, and `through` the files of the concerned items that it needs.',
}) satisfies z.ZodType<engine.ConcernedItem>;

export const catalogInfo = z
  .object({
    master: z.string(),
    time: z.string().describe('When it was last set.'),
    user: z.string(),
    itemCount: z.number(),
    damagedCount: z.number(),
    unknownCount: z.number().describe('How many items have a presentation variable where a name can stand.'),
  })
  .meta({ id: 'Catalog' });

/** Lists of items, with the catalog that they are from. */
function itemLists<const List extends string>(...lists: List[]) {
  return z.object({
    catalog: catalogInfo,
    ...(Object.fromEntries(lists.map((list) => [list, z.array(item)])) as Record<List, z.ZodArray<typeof item>>),
    personal: z
      .partialRecord(z.enum(lists), z.number())
      .optional()
      .describe('How many items under `users` each list leaves out. An administrator gets them in the lists.'),
  });
}

export const analyses = itemLists('broken', 'mayBreak', 'affected', 'mended')
  .extend({
    fingerprint: z
      .string()
      .describe('Of the shared items that break, and of whether any others are concerned. Empty if none is.'),
  })
  .meta({
    id: 'Analyses',
    description: 'What a change does to the saved items. It comes with the effects, if the master has a catalog.',
  });

export const catalogUses = itemLists('uses').meta({ id: 'CatalogUses' });
export const catalogState = itemLists('broken', 'damaged');
export const itemDetails = itemLists('contents', 'neededBy', 'broken').extend({ item: itemRef });

export type CatalogInfo = z.infer<typeof catalogInfo>;
export type AnalysesReport = z.infer<typeof analyses>;
export type CatalogUses = z.infer<typeof catalogUses>;
export type CatalogState = z.infer<typeof catalogState>;
export type ItemDetails = z.infer<typeof itemDetails>;
