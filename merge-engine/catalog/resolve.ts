/** Looks names up as the BI Server does: in any letter case, and by aliases too. */

import { businessModelOf } from '../check/business-model.ts';
import { groupBy, isDefined, remembered } from '../collections.ts';
import { POOL } from '../connections/variables.ts';
import { showsAlike } from '../effects/breaks.ts';
import { AVAILABLE, DIMENSION } from '../format/logical.ts';
import { mentionOf } from '../format/mentions.ts';
import { DATABASE } from '../format/physical.ts';
import { PRESENTATION_COLUMN, SUBJECT_AREA } from '../format/presentation.ts';
import { blockOf, type Resolve, resolverFor } from '../model/meaning/variables.ts';
import { type Model, withAncestors } from '../model/model.ts';
import { isSet, type Outline } from '../model/outline.ts';
import type { CatalogName } from './name.ts';

const [TABLE, HIERARCHY, LEVEL] = ['PresentationTable', 'PresentationHierarchy', 'PresentationLevel'];

type Path = (string | null)[];

/** The type at each step down to an object. */
const STEPS = {
  'subject area': [SUBJECT_AREA],
  table: [SUBJECT_AREA, TABLE],
  column: [SUBJECT_AREA, TABLE, PRESENTATION_COLUMN],
  hierarchy: [SUBJECT_AREA, TABLE, HIERARCHY],
  level: [SUBJECT_AREA, TABLE, HIERARCHY, LEVEL],
};

/** What a name may lead to, in the order in which it is tried. A formula does not say which of them it means. */
const TRIED: Record<keyof typeof STEPS, (keyof typeof STEPS)[]> = {
  'subject area': ['subject area'],
  table: ['table'],
  column: ['column', 'hierarchy', 'level'],
  hierarchy: ['hierarchy'],
  level: ['level', 'hierarchy'],
};

/** It reads only what it is asked about, so the model must not change meanwhile. */
export class NameResolver {
  readonly model: Model;
  readonly #variable: Resolve;
  readonly #children = new Map<string, { all: readonly Outline[]; byName: Map<string, Outline[]> }>();

  constructor(model: Model) {
    this.model = model;
    this.#variable = resolverFor(model);
  }

  /** The objects that a name leads to. There are several only where it leaves a part open. */
  find({ role, within, parts }: CatalogName): Outline[] {
    switch (role) {
      case 'presentation variable':
      case 'data set':
        return [];
      case 'variable':
      case 'session variable':
        return this.#variables(parts, role === 'session variable');
      case 'pool':
        return this.#follow([DATABASE, POOL], parts.length > 1 ? parts : [null, ...parts]);
      case 'physical':
        return this.#follow([DATABASE], [...within, ...parts]);
      case 'dimension':
        return this.#follow(STEPS['subject area'], within)
          .flatMap((area) => this.#businessModelOf(area) ?? [])
          .flatMap((model) => this.#named(model, DIMENSION, parts[0] ?? ''));
      default:
        return this.#presented(TRIED[role], within, parts);
    }
  }

  /** The same, without what is in a subject area whose business model is switched off. */
  findWorking(name: CatalogName): Outline[] {
    return this.find(name).filter(({ id }) => {
      const top = withAncestors(this.model, id).at(-1);
      const model = top?.type === SUBJECT_AREA ? this.#businessModelOf(top) : undefined;
      return !model || isSet(model, AVAILABLE);
    });
  }

  /** Whether an item gets from `found`, of this model, what it got from `old`, of an earlier one. */
  standsFor(found: Outline, old: Outline, earlier: NameResolver): boolean {
    return old.id === found.id || (old.type === found.type && showsAlike(old, found, earlier.model, this.model));
  }

  #presented(tried: (keyof typeof STEPS)[], within: Path, parts: string[]): Outline[] {
    for (const kind of tried) {
      const types = STEPS[kind];
      const open = types.length - parts.length - within.length;
      // A column's name of two parts is never a level's, or a deleted column would be found among the levels.
      if (parts.length > types.length || (open > 0 && kind !== tried[0])) continue;
      const path = [...within, ...Array<null>(Math.max(open, 0)).fill(null)].slice(0, types.length - parts.length);
      const found = this.#follow(types, [...path, ...parts]);
      if (found.length > 0) return found;
    }
    return [];
  }

  #variables(parts: string[], isOfSession: boolean): Outline[] {
    const [block, name = ''] = parts.length > 1 ? parts : [undefined, ...parts];
    const found = this.model.outline(this.#variable(mentionOf(name)) ?? '');
    if (!found || isSet(found, '@isSessionVar') !== isOfSession) return [];
    return block === undefined || block.toLowerCase() === blockOf(this.model, found.id)?.toLowerCase() ? [found] : [];
  }

  #businessModelOf(area: Outline): Outline | undefined {
    return this.model.outline(businessModelOf(this.model, area.id) ?? '');
  }

  /** Goes down a path from the top. Below the given types, any will do. */
  #follow(types: string[], path: Path): Outline[] {
    let found: (Outline | undefined)[] = [undefined];
    for (const [step, name] of path.entries())
      found = found.flatMap((parent) => this.#named(parent, types[step], name));
    return found.filter(isDefined);
  }

  /** The children that have a name or, if none has, that alias. */
  #named(parent: Outline | undefined, type: string | undefined, name: string | null): readonly Outline[] {
    const { all, byName } = remembered(this.#children, `${parent?.id} ${type}`, () => {
      const all = parent ? this.model.childrenOf(parent.id, type) : this.model.ofType(type ?? '');
      const byAlias = all.flatMap((each) =>
        (each.aliases ?? []).map((alias) => [alias.toLowerCase(), [each]] as [string, Outline[]]),
      );
      return { all, byName: new Map([...byAlias, ...groupBy(all, (each) => each.name.toLowerCase())]) };
    });
    return name === null ? all : (byName.get(name.toLowerCase()) ?? []);
  }
}
