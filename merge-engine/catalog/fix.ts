/** Rewrites an item for renames, moves and swaps. Objects are followed by id. */
import { remembered, uniqueBy } from '../collections.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { replaceInXml } from '../xml/replace.ts';
import { type CatalogName, nameText, type WrittenName } from './name.ts';
import { readItem } from './read/item.ts';
import { NameResolver } from './resolve.ts';
import { type Models, type Respelling, respell } from './respell.ts';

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
    const rewritten = changes.map(({ name, id }) => ({
      name: nameText(name),
      to: refTo(id, this.#models.to.model).name,
    }));
    const fixed = replaceInXml(bytes, file, replacements);
    if (fixed && this.#leadsAlike(readItem(fixed, file).names, plans))
      return { bytes: fixed, rewritten: distinct(rewritten), left: distinct(left) };
    const unwritten = changes.map(({ name }, place) =>
      leftEntry(name, `is now ${rewritten[place]?.to}, and the item could not safely be rewritten`),
    );
    return { bytes: undefined, rewritten: [], left: distinct([...left, ...unwritten]) };
  }

  /** Reads the result again, and holds each name to the object that it led to. */
  #leadsAlike(names: WrittenName[], plans: { plan: Respelling | undefined }[]): boolean {
    const leadsTo = (name: WrittenName | undefined, id: string) =>
      name !== undefined && this.#models.to.find(name).some((found) => found.id === id);
    return (
      names.length === plans.length &&
      plans.every(({ plan }, place) => !plan || 'cause' in plan || leadsTo(names[place], plan.id))
    );
  }
}

function leftEntry(name: WrittenName, cause: string): ItemFix['left'][number] {
  return { name: nameText(name), cause, isCertain: name.certainty !== 'possible' };
}

function distinct<Entry extends { name: string }>(entries: Entry[]): Entry[] {
  return uniqueBy(entries, (entry) => JSON.stringify(entry));
}
