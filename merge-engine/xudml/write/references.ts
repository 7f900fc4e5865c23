import { remembered } from '../../collections.ts';
import { mdsidOf, NO_ID } from '../../format/references.ts';
import { typeCode } from '../../format/type-codes.ts';
import type { Model } from '../../model/model.ts';
import type { Outline } from '../../model/outline.ts';
import { element, type XmlElement } from '../../xml/element.ts';
import { identityComment } from '../comments.ts';
import { joinName, namePartsOf, xudmlParentOf } from '../names.ts';

/** Writes the names and ids by which XUDML identifies objects. */
export class ReferenceWriter {
  readonly #model: Model;
  readonly #numbers: Map<string, number>;

  /** Writers for one file share `numbers`. */
  constructor(model: Model, numbers: Map<string, number>) {
    this.#model = model;
    this.#numbers = numbers;
  }

  /** An element with only an object's name, parent and ids. */
  bare(outline: Outline): XmlElement {
    const parent = this.#model.outline(xudmlParentOf(outline) ?? '');
    const above = parent && {
      parentName: joinName(namePartsOf(this.#model, outline).slice(0, -1)),
      ...this.#ids(parent, 'parentId', 'parentUid'),
    };
    return {
      ...element(outline.type, { name: outline.name, ...above, ...this.#ids(outline, 'id', 'uid') }),
      comments: commentsOn(outline),
    };
  }

  /** A `Ref…` element that refers to an object. */
  to(target: Outline, isOfAnyType = false): XmlElement {
    const node = element(isOfAnyType ? 'RefObject' : `Ref${target.type}`, {
      ...this.#ids(target, 'id', 'uid'),
      qualifiedName: joinName(namePartsOf(this.#model, target)),
    });
    return { ...node, comments: commentsOn(target) };
  }

  #ids({ id, type }: Outline, number: string, uid: string): Record<string, string> {
    const place = remembered(this.#numbers, id, () => this.#numbers.size + 1);
    return {
      [number]: `${typeCode(type) ?? 0}:${place}`,
      ...(mdsidOf(id) !== NO_ID && { [uid]: id.replace(/^m/, '') }),
    };
  }
}

/** What stands in for the uid of an object without an id, whose name may be another's too. */
function commentsOn({ id }: Outline): string[] {
  return mdsidOf(id) === NO_ID ? [identityComment(id)] : [];
}
