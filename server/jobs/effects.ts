/** Jobs that say what the change between two versions does, to everyone or to one area. */
import { remembered } from '../../merge-engine/basics.ts';
import {
  type Area,
  affectedColumns,
  compareWithEffects,
  contentsOfArea,
  type Delta,
  deltasBetween,
  type Effects,
  type EffectsOptions,
  effectsBetween,
  effectsWithin,
  findArea,
} from '../../merge-engine/index.ts';
import { type WithCatalog, withCatalog, withCatalogInfo } from './stored-catalog.ts';
import type { VersionCache } from './version-cache.ts';

export interface Versions {
  from: number;
  to: number;
}

export function comparison({ from, to, catalog: address }: Versions & WithCatalog, cache: VersionCache) {
  const pair = cache.comparison(from, to);
  return withCatalog(address, (catalog) => withCatalogInfo(compareWithEffects(pair, catalog), catalog));
}

type EffectsJob = Versions & WithCatalog & Omit<EffectsOptions, 'catalog'> & { withColumns: boolean };

/** The effects of a version. `withColumns` asks for each affected presentation column too. */
export function effects({ from, to, withColumns, catalog: address, ...options }: EffectsJob, cache: VersionCache) {
  const pair = cache.comparison(from, to);
  const found = withCatalog(address, (catalog) =>
    withCatalogInfo(effectsBetween(pair, { ...options, catalog }), catalog),
  );
  return { ...found, affected: withColumns ? affectedColumns(found.effects.results, pair) : [] };
}

export interface AreaJob {
  /** The version in which the area has this name. */
  version: number;
  area: Area;
  questions: {
    /** The ids to look for in the area, and the versions in any of which they may be there. */
    ids: string[];
    versions: number[];
    /** The step in which changes reached the branch, and the objects whose changes are asked about. */
    arrival?: (Versions & { objects: string[] }) | undefined;
  }[];
}

/** For each question, those of its ids that are in the area, and what its changes do there. */
export function inArea(
  { version, area, questions }: AreaJob,
  cache: VersionCache,
): { ids: string[]; effects?: Effects }[] {
  const found = findArea(cache.at(version), area);
  const byStructure = new Map<object, Set<string>>();
  const contentsAt = (at: number) =>
    remembered(byStructure, cache.at(at).structure, () => contentsOfArea(cache.at(at), found));
  const deltasByVersion = new Map<number, Delta[]>();
  return questions.map(({ versions, ids, arrival }) => {
    const contents = versions.map(contentsAt);
    const isInArea = (id: string) => contents.some((each) => each.has(id));
    if (!arrival) return { ids: ids.filter(isInArea) };
    const { from, to, paths } = cache.pair(arrival.from, arrival.to);
    const asked = new Set(arrival.objects);
    const deltas = remembered(deltasByVersion, arrival.to, () => deltasBetween(from, to, paths));
    return {
      ids: ids.filter(isInArea),
      effects: effectsWithin(
        isInArea,
        deltas.filter(({ id }) => asked.has(id)),
        from,
        to,
      ),
    };
  });
}
