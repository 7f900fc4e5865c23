import { groupBy } from '../../collections.ts';
import { typeCode } from '../../format/type-codes.ts';
import type { Outline } from '../../model/outline.ts';
import type { Repository } from '../../model/repository.ts';
import { nameKey, xudmlParentOf } from '../names.ts';

/** Looks up the objects that a repository has before a file is read into it, by their XUDML uids and names. */
export class ExistingObjects {
  readonly #base: Repository;
  #byPlace: Map<string, Outline[]> | undefined;
  #byNumericUid: Map<string, Outline[]> | undefined;

  constructor(base: Repository) {
    this.#base = base;
  }

  /** The object with a uid. A numeric uid is unique only within a type, which `types` or else `number` must give. */
  withUid(uid: string | undefined, types?: readonly string[], number?: string): Outline | undefined {
    if (!uid) return undefined;
    if (!isNumeric(uid)) return this.#base.outline(`m${uid}`) ?? this.#base.outline(`m${uid.toLowerCase()}`);
    this.#byNumericUid ??= groupBy(this.#base.outlines(), ({ id }) => id.slice(0, 14));
    const codes = types?.map(typeCode) ?? [Number.parseInt(number ?? '', 10)];
    const [only, second] = codes.flatMap((code) => this.#byNumericUid?.get(startOfId(uid, code)) ?? []);
    return second ? undefined : only;
  }

  childrenNamed(parent: string | undefined, name: string): Outline[] {
    this.#byPlace ??= groupBy(this.#base.outlines(), (outline) =>
      nameKey([xudmlParentOf(outline) ?? '', outline.name]),
    );
    return this.#byPlace.get(nameKey([parent ?? '', name])) ?? [];
  }

  /** The top-level objects of a type and a name, whatever their parents. */
  anywhereNamed(type: string, name: string): Outline[] {
    return this.#base.ofType(type).filter((each) => each.name.toLowerCase() === name.toLowerCase());
  }
}

function isNumeric(uid: string): boolean {
  return /^\d{1,10}$/.test(uid);
}

/** The start of the id that later releases make from a numeric uid: the uid, and then the type's code. */
function startOfId(uid: string, code = 0): string {
  return `m${Number(uid).toString(16).padStart(8, '0')}-${code.toString(16).padStart(4, '0')}`;
}

export function idOfUid(uid: string, type: string): string {
  return isNumeric(uid) ? `${startOfId(uid, typeCode(type))}-0000-0000-000000000000` : `m${uid}`;
}
