import { remembered } from '../../collections.ts';
import { mdsidOf, NO_ID } from '../../format/references.ts';
import { typeCode } from '../../format/type-codes.ts';
import type { Model } from '../../model/model.ts';
import type { Outline } from '../../model/outline.ts';
import { element, type XmlElement } from '../../xml/element.ts';
import { identityComment } from '../comments.ts';
import { joinName, namePartsOf, xudmlParentOf } from '../names.ts';

/** How XUDML says which object it means. */
export class ReferenceWriter {
  readonly #model: Model;
  readonly #numbers: Map<string, number>;

  /** Writers for one file share `numbers`. */
  constructor(model: Model, numbers: Map<string, number>) {
    this.#model = model;
    this.#numbers = numbers;
  }

  /** An object's name, parent and ids, and nothing else. */
  bare(outline: Outline): XmlElement {
    const parent = this.#model.outline(xudmlParentOf(outline) ?? '');
    const above = parent && {
      parentName: joinName(namePartsOf(this.#model, outline).slice(0, -1)),
      ...this.#ids(parent, 'parentId', 'parentUid'),
    };
    return {
      ...element(outline.type, { name: outline.name, ...above, ...this.#ids(outline, 'id', 'uid') }),
      comments: mdsidOf(outline.id) === NO_ID ? [identityComment(outline.id)] : [],
    };
  }

  to(target: Outline, isOfAnyType = false): XmlElement {
    return element(isOfAnyType ? 'RefObject' : `Ref${target.type}`, {
      ...this.#ids(target, 'id', 'uid'),
      qualifiedName: joinName(namePartsOf(this.#model, target)),
    });
  }

  #ids({ id, type }: Outline, number: string, uid: string): Record<string, string> {
    const place = remembered(this.#numbers, id, () => this.#numbers.size + 1);
    return {
      [number]: `${typeCode(type) ?? 0}:${place}`,
      ...(mdsidOf(id) !== NO_ID && { [uid]: id.replace(/^m/, '') }),
    };
  }
}
