import { unique } from '../collections.ts';
import { FILE } from '../format/table.ts';
import type { Disputed } from '../merge/conflicts/disputed.ts';
import type { Side } from '../merge/three-way.ts';
import { Draft } from '../model/draft.ts';
import { ensureInDraft } from '../model/meaning/privilege-containers.ts';
import type { Model } from '../model/model.ts';
import { factsIn, type ModelObject, withFactOf } from '../model/object.ts';
import type { Models } from './replay-input.ts';
import { isListing, sameValue, type Value, valueOfFact, valuesDiffering, withValueOf } from './values.ts';

/**
 * The original of a pick or a branch merge, which may equal no version. It starts as the base, and is given the values
 * for which a plain three-way merge does what history says.
 */
export class Original {
  readonly model: Draft;
  readonly disputed: Disputed[] = [];
  readonly #models: Models;

  constructor(models: Models) {
    this.model = new Draft(models.base);
    this.#models = models;
  }

  /** Puts in an earlier state of an object that a side has, under the file name that it has there. */
  add(earlier: ModelObject, side: Side): void {
    this.model.put(withFactOf(earlier, FILE, this.#models[side].object(earlier.id)));
  }

  /** Makes one value of an object what it is in `source`. A missing privilege container is added to hold its entry. */
  set(id: string, value: Value, source: ModelObject | undefined): void {
    if (sameValue(value, this.model.object(id), source)) return;
    const { ours, theirs } = this.#models;
    if (source?.facts.has(value.fact ?? '')) ensureInDraft(this.model, ours.outline(id) ? ours : theirs, id);
    this.model.update(id, (object) => withValueOf(object, value, source));
  }

  /** Marks a value as disputed, so that the merge asks about it. Order is never asked about: the target's stays. */
  dispute(id: string, value: Value): void {
    const { fact, operand } = value;
    const [ours, theirs] = [this.#models.ours.object(id), this.#models.theirs.object(id)];
    // An entry that is in the original can be brought back by a decision, along with the object that it is about. But a
    // permission is one of several entries, of which the original must not have two.
    const isLacking = fact !== undefined && sameValue(value, ours, undefined);
    this.set(id, value, isLacking && theirs?.facts.get(fact)?.rule.access !== 'permission' ? theirs : ours);
    if (fact !== undefined) this.disputed.push({ id, key: fact, operand });
  }

  /** Gives a formula that only lists operands the order of a side that lists the same, so that order is no edit. */
  matchOperands(id: string): void {
    const [ours, theirs] = [this.#models.ours.object(id), this.#models.theirs.object(id)];
    for (const { key } of factsIn(this.model.object(id)).filter(({ rule }) => rule.listCall)) {
      const listsTheSame = (side: ModelObject | undefined) =>
        side && valuesDiffering(this.model.object(id), side).every(({ fact }) => fact !== key);
      const like = [ours, theirs].find(listsTheSame);
      if (like) this.set(id, valueOfFact(key), like);
    }
  }

  /** Makes each parent's lists follow the children that have been put in, taken out or moved. */
  matchListings(): this {
    const { model: original } = this;
    // With our order, an entry that both sides have in different places is no move of ours.
    const models = [original, this.#models.ours, this.#models.theirs, this.#models.base];
    for (const id of original.touched) {
      const named = holdersIn(original, id);
      for (const holder of unique(models.flatMap((model) => holdersIn(model, id)))) {
        const entryIn = (model: Model) =>
          factsIn(model.object(holder)).find((fact) => fact.entry === id && isListing(fact));
        const lister = models.find(entryIn);
        const key = lister && entryIn(lister)?.key;
        if (key === undefined || named.includes(holder) === (lister === original)) continue;
        const like = named.includes(holder) ? lister?.object(holder) : undefined;
        original.update(holder, (object) => withFactOf(object, key, like));
      }
    }
    return this;
  }
}

/** The objects that may list one: its parent, and those that its attributes name. */
function holdersIn(model: Model, id: string): string[] {
  const { parent, links = [] } = model.outline(id) ?? {};
  return [parent ?? [], ...links.map(({ property, targets }) => (property.startsWith('@') ? targets : []))].flat();
}
