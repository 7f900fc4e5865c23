import { isEmpty, type XmlElement } from '../../xml/element.ts';
import type { Source } from './source.ts';

/** The children of an element that no field has taken yet. What is left in the end is refused. */
export class UnreadChildren {
  readonly parent: XmlElement;
  readonly #source: Source;
  #left: XmlElement[];

  constructor(source: Source, parent: XmlElement) {
    this.parent = parent;
    this.#source = source;
    // Scripts for Oracle's tools write lists such as <RemovedDisplayFolders/>, which mean nothing if empty.
    this.#left = parent.children.filter((child) => !(child.tag.startsWith('Removed') && isEmpty(child)));
  }

  all(...tags: string[]): XmlElement[] {
    const taken = this.#left.filter(({ tag }) => tags.includes(tag));
    if (taken.length > 0) this.#left = this.#left.filter(({ tag }) => !tags.includes(tag));
    return taken;
  }

  one(...tags: string[]): XmlElement | undefined {
    const place = this.#left.findIndex(({ tag }) => tags.includes(tag));
    return place === -1 ? undefined : this.#left.splice(place, 1)[0];
  }

  /** Takes an element that only holds others. */
  wrapper(tag: string): XmlElement | undefined {
    const node = this.one(tag);
    if (node) this.#source.expectWrapper(node);
    return node;
  }

  /** Takes a reference to one of `types`. The type `Object` stands for any. */
  reference(types: readonly string[]): XmlElement | undefined {
    const anyTags = this.#left.map(({ tag }) => tag).filter((tag) => tag.startsWith('Ref'));
    return this.one(...(types.includes('Object') ? anyTags : types.map((type) => `Ref${type}`)));
  }

  putBack(node: XmlElement): void {
    this.#left.push(node);
  }

  refuseRest(): void {
    const { parent } = this;
    for (const node of this.#left) {
      const isRepeated = parent.children.some((other) => other.tag === node.tag && !this.#left.includes(other));
      if (node.tag.startsWith('Removed')) {
        this.#source.refuse(node, `<${node.tag}> is read only while it is empty. Name its objects in <DELETE>.`);
        continue;
      }
      const cause = isRepeated ? 'there is one already' : 'MDS XML has no place for it';
      this.#source.refuse(node, `<${node.tag}> in <${parent.tag}> cannot be converted: ${cause}.`);
    }
  }
}
