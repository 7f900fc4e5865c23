/** Rewrites an item for renames, moves and swaps. Objects are followed by id. */
import { remembered, uniqueBy } from '../collections.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { replaceInXml } from '../xml/replace.ts';
import { type CatalogName, nameText, type WrittenName } from './name.ts';
import { readItem } from './read/item.ts';
import { NameResolver } from './resolve.ts';
import { type Models, respell } from './respell.ts';

export interface ItemFix {
  /** The item's new content, if it has changed. */
  bytes: Uint8Array | undefined;
  rewritten: { name: string; to: string }[];
  /** The names that a person must mend. `isCertain` says that the item fails until then. */
  left: { name: string; cause: string; isCertain: boolean }[];
}

export class CatalogFixer {
  readonly #models: Models;
  readonly #concerned = new WeakMap<CatalogName, boolean>();

  constructor(from: Model, to: Model, { withoutAliases = false } = {}) {
    this.#models = { from: new NameResolver(from), to: new NameResolver(to), withoutAliases };
  }

  /** Whether an item with this name may need a change. The others need not be read again. */
  readonly concerns = (name: CatalogName): boolean =>
    remembered(this.#concerned, name, () => respell(name, this.#models) !== undefined);

  fix(bytes: Uint8Array, file: string): ItemFix {
    const plans = readItem(bytes, file).names.map((name) => ({ name, plan: respell(name, this.#models) }));
    const changes = plans.flatMap(({ name, plan }) =>
      plan && 'id' in plan && plan.replacements.length > 0 ? { name, ...plan } : [],
    );
    const left = plans.flatMap(({ name, plan }) => (plan && 'cause' in plan ? leftEntry(name, plan.cause) : []));
    if (changes.length === 0) return { bytes: undefined, rewritten: [], left: distinct(left) };
    const replacements = uniqueBy(
      changes.flatMap((change) => change.replacements),
      ({ element, attribute, start, end }) => `${element} ${attribute} ${start} ${end}`,
    );
    const fixed = replaceInXml(bytes, file, replacements);
    const names = fixed ? readItem(fixed, file).names : [];
    // The result is read again, and each name is held to the object that it led to.
    const failing = plans.flatMap(({ name, plan }, place) =>
      plan && 'id' in plan && !this.#leadsTo(names[place], plan.id) ? { name, ...plan } : [],
    );
    const isNow = (id: string) => `is now ${this.#nameOf(id)}`;
    if (names.length === plans.length && failing.every(({ replacements }) => replacements.length === 0)) {
      const rewritten = changes.map(({ name, id }) => ({ name: nameText(name), to: this.#nameOf(id) }));
      const more = failing.map(({ name, id }) => leftEntry(name, isNow(id)));
      return { bytes: fixed, rewritten: distinct(rewritten), left: distinct([...left, ...more]) };
    }
    const unwritten = changes.map(({ name, id }) =>
      leftEntry(name, `${isNow(id)}, and the item could not safely be rewritten`),
    );
    return { bytes: undefined, rewritten: [], left: distinct([...left, ...unwritten]) };
  }

  #leadsTo(name: WrittenName | undefined, id: string): boolean {
    return name !== undefined && this.#models.to.find(name).some((found) => found.id === id);
  }

  #nameOf(id: string): string {
    return refTo(id, this.#models.to.model).name;
  }
}

function leftEntry(name: WrittenName, cause: string): ItemFix['left'][number] {
  return { name: nameText(name), cause, isCertain: name.certainty !== 'possible' };
}

function distinct<Entry extends { name: string }>(entries: Entry[]): Entry[] {
  return uniqueBy(entries, (entry) => JSON.stringify(entry));
}
