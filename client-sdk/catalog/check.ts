import * as engine from '../../merge-engine/index.ts';
import type { Progress } from '../folder/output.ts';
import { openCatalog } from './folder.ts';

export interface CatalogCheck extends Partial<engine.Analyses> {
  /** The folder that holds `shared`. */
  root: string;
  itemCount: number;
  broken: engine.ConcernedItem[];
  /** The items with names that are neither found nor surely missing. */
  unknown: engine.ConcernedItem[];
  damaged: engine.DamagedItem[];
}

/** The items of a catalog folder that fail on a model. With `since`, only by the names that worked in that one. */
export function checkCatalog(
  folder: string,
  model: engine.Repository,
  { since, onProgress }: { since?: engine.Repository | undefined; onProgress?: Progress | undefined } = {},
): CatalogCheck {
  const source = openCatalog(folder);
  const { items, damaged } = engine.readCatalog(source, onProgress);
  const catalog = engine.catalogOf(items);
  const { broken, unknown } = engine.checkCatalog(catalog, since ?? model);
  const pair = since && { from: since, to: model, paths: engine.changedPaths(since.snapshot, model.snapshot) };
  const ofChange = pair && engine.effectsBetween(pair, { catalog }).analyses;
  return { root: source.root, itemCount: items.length, broken, ...ofChange, unknown, damaged };
}
