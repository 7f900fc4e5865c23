import { remembered } from '../../merge-engine/basics.ts';
import { type Area, contentsOfArea, findArea, readableBy } from '../../merge-engine/index.ts';
import type { VersionCache } from './version-cache.ts';

interface AreaOrder {
  /** The version in which the area has this name. */
  version: number;
  area: Area;
  questions: { versions: number[]; ids: string[] }[];
}

/** For each question, those of its ids that are in the area in any of its versions. */
export function inArea({ version, area, questions }: AreaOrder, cache: VersionCache): string[][] {
  const found = findArea(cache.at(version), area);
  const byStructure = new Map<object, Set<string>>();
  const contentsAt = (at: number) =>
    remembered(byStructure, cache.at(at).structure, () => contentsOfArea(cache.at(at), found));
  return questions.map(({ versions, ids }) => {
    const contents = versions.map(contentsAt);
    return ids.filter((id) => contents.some((each) => each.has(id)));
  });
}

export function readable({ version, who }: { version: number; who: string | undefined }, cache: VersionCache) {
  return readableBy(cache.at(version), who);
}
