import { isDefined, remembered } from '../collections.ts';
import { type Model, rootOf } from './model.ts';
import type { ModelObject } from './object.ts';
import { keysOf, neededBy, type Outline, outlineOf, type Use, usesByTarget } from './outline.ts';

const usesIn = new WeakMap<Outline, Map<string, Use[]>>();

/** Edits on top of a model, which stays as it is. A draft of a draft is a cheap way to try something out. */
export class Draft<Start extends Model = Model> implements Model {
  readonly start: Start;
  readonly #edits = new Map<string, ModelObject | null>();
  /** The edited objects that have named each id as target or parent. Entries may be out of date. */
  readonly #referrers = new Map<string, Set<string>>();

  constructor(start: Start) {
    this.start = start;
  }

  /** The ids of the objects put or removed. */
  get touched(): string[] {
    return [...this.#edits.keys()];
  }

  put(object: ModelObject): void {
    this.#edits.set(object.id, object);
    const outline = outlineOf(object);
    for (const target of [...neededBy(outline), ...outline.links.flatMap((link) => keysOf({ user: outline, link }))])
      remembered(this.#referrers, target, () => new Set<string>()).add(object.id);
  }

  /** Removes this object alone: not what is below it, nor its uses. */
  remove(id: string): void {
    this.#edits.set(id, null);
  }

  /** Changes an object, if it is there. */
  update(id: string, change: (object: ModelObject) => ModelObject): void {
    const object = this.object(id);
    if (object) this.put(change(object));
  }

  /** Makes the edits of another draft here too. */
  absorb(other: Draft): void {
    for (const [id, object] of other.#edits) object ? this.put(object) : this.remove(id);
  }

  copy(): Draft<Start> {
    const copy = new Draft(this.start);
    copy.absorb(this);
    return copy;
  }

  object(id: string): ModelObject | undefined {
    return this.#edits.has(id) ? (this.#edits.get(id) ?? undefined) : this.start.object(id);
  }

  outline(id: string): Outline | undefined {
    const edited = this.#edits.get(id);
    return edited === undefined ? this.start.outline(id) : edited ? outlineOf(edited) : undefined;
  }

  nestedIn(id: string): readonly Outline[] {
    return this.#merged(
      this.start.nestedIn(id),
      this.#referringTo(id).filter((child) => child.parent === id && child.file === undefined),
    );
  }

  childrenOf(id: string, type?: string): readonly Outline[] {
    const edited = this.#referringTo(id).filter((child) => child.parent === id && (!type || child.type === type));
    return this.#merged(this.start.childrenOf(id, type), edited);
  }

  usesOf(id: string, type?: string): readonly Use[] {
    const users = this.#referringTo(id).filter((user) => !type || rootOf(this, user.id)?.type === type);
    const edited = users.flatMap((user) => remembered(usesIn, user, () => usesByTarget([user])).get(id) ?? []);
    return [...this.start.usesOf(id, type).filter(({ user }) => !this.#edits.has(user.id)), ...edited];
  }

  ofType(type: string): readonly Outline[] {
    const edited = [...this.#edits.values()].flatMap((object) => (object?.type === type ? outlineOf(object) : []));
    return this.#merged(
      this.start.ofType(type),
      edited.filter((outline) => outline.file !== undefined),
    );
  }

  #referringTo(id: string): Outline[] {
    return [...(this.#referrers.get(id) ?? [])].map((other) => this.outline(other)).filter(isDefined);
  }

  #merged(inStart: readonly Outline[], edited: Outline[]): Outline[] {
    return [...inStart.filter(({ id }) => !this.#edits.has(id)), ...edited];
  }
}
