/** Property groups, and the keys of their facts. */
import { unique } from '../../collections.ts';
import type { PropertyGroup } from '../../format/rule.ts';
import { groupsOf, propertyRule } from '../../format/table.ts';
import type { ModelObject } from '../object.ts';

type Versions = readonly (ModelObject | undefined)[];

/** The property in a fact's key, which is `property` or `property:entry`. */
export function propertyOf(key: string): string {
  return key.replace(/:.*/s, '');
}

/** The entry in a fact's key, if it has one. */
export function entryIn(key: string): string | undefined {
  return /:(.*)/s.exec(key)?.[1];
}

export function groupOf(type: string, key: string): PropertyGroup | undefined {
  return groupsOf(type).find(({ properties }) => properties.includes(key) || properties.includes(propertyOf(key)));
}

/** The keys that these properties have in any of the versions of one object. */
export function keysOf(properties: readonly string[], versions: Versions): string[] {
  const objects = versions.filter((object) => object !== undefined);
  return properties.flatMap((property) => {
    if (propertyRule(objects[0]?.type ?? '', property).merge !== 'keyed') return property;
    const keys = objects.flatMap(({ facts }) => [...facts.keys()].filter((key) => propertyOf(key) === property));
    return unique(keys).sort();
  });
}

/** The keys of the facts that are decided together with this one. */
export function keysWith(key: string, ...versions: Versions): string[] {
  const group = groupOf(versions.find((object) => object)?.type ?? '', key);
  return group ? keysOf(group.properties, versions) : [key];
}
