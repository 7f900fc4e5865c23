/** How the files of a catalog and Oracle's paths lead to each other. */
import { remembered, unique } from '../collections.ts';

/** A file's name of this many characters is cut, and ends in a hash whose recipe is not known. */
const CUT_NAME = /^(.{30})[0-9a-v]{26}$/;

/** The true name in a `.atr` file: four bytes, a 32-bit length, and the name. Undefined if it is not one. */
export function nameInAttributes(bytes: Uint8Array): string | undefined {
  const length = bytes.length < 8 ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getUint32(4, true);
  if (length === 0 || 8 + length > bytes.length) return undefined;
  return new TextDecoder().decode(bytes.subarray(8, 8 + length));
}

function decoded(fileName: string): string {
  return new URLSearchParams(`name=${fileName.replaceAll('&', '%26')}`).get('name') ?? fileName;
}

function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** The names in a path, in which a backslash escapes the next character. */
function namesIn(path: string): string[] {
  return (path.match(/(?:\\.|[^/\\])+/gs) ?? []).map((name) => name.replace(/\\(.)/gs, '$1'));
}

/** A file or a folder. */
class Entry {
  readonly file: string;
  readonly parent: Entry | undefined;
  /** Its name, as well as it is known. */
  name: string;
  /** Whether the name is more than what the file's name says, which has no capitals. */
  isNamed: boolean;
  /** What is left of its name, if that was cut and no `.atr` file has it. */
  readonly stem: string | undefined;
  readonly byFileName = new Map<string, Entry>();
  readonly byName = new Map<string, Entry[]>();
  readonly cut: Entry[] = [];

  constructor(parent: Entry | undefined, fileName: string, trueNameOf: (file: string) => string | undefined) {
    this.parent = parent;
    this.file = parent?.file ? `${parent.file}/${fileName}` : fileName;
    const trueName = parent && trueNameOf(this.file);
    const kept = trueName === undefined ? CUT_NAME.exec(fileName)?.[1] : undefined;
    this.stem = kept && folded(decoded(kept.replace(/%.?$/, '')).replace(/\ufffd$/, ''));
    this.name = trueName ?? (this.stem ? `${this.stem}…` : decoded(fileName));
    this.isNamed = trueName !== undefined;
    for (const name of unique([this.name, decoded(fileName)].map(folded)))
      if (parent) remembered(parent.byName, name, (): Entry[] => []).push(this);
    if (this.stem) parent?.cut.push(this);
  }

  get path(): string {
    return this.parent ? `${this.parent.path}/${this.name.replace(/[/\\~*?]/g, '\\$&')}` : '';
  }

  /** The entries that a name can mean. Several may share what is left of a long name. */
  find(name: string): Entry[] {
    if (name === '.' || name === '..') return [name === '.' ? this : (this.parent ?? this)];
    const wanted = folded(name);
    const found = this.byName.get(wanted) ?? this.cut.filter(({ stem = '' }) => wanted.startsWith(stem));
    const [only, second] = found;
    if (only && !second && !only.isNamed && (only.stem || name !== wanted))
      Object.assign(only, { name, isNamed: true });
    return found;
  }
}

/** The paths of a catalog's items. Without `.atr` files, it learns true names from the paths that it is asked for. */
export class CatalogPaths {
  readonly #root = new Entry(undefined, '', () => undefined);
  readonly #items = new Map<string, Entry>();

  constructor(files: Iterable<string>, trueNameOf: (file: string) => string | undefined) {
    const below = (folder: Entry, name: string) =>
      remembered(folder.byFileName, name, () => new Entry(folder, name, trueNameOf));
    for (const file of files) this.#items.set(file, file.split('/').reduce(below, this.#root));
  }

  /** The items that a path leads to, which an item holds. It may lead nowhere. */
  filesAt(path: string, holder: string): string[] {
    const start = path.startsWith('/') ? this.#root : this.#items.get(holder)?.parent;
    const step = (folders: Entry[], name: string) => folders.flatMap((folder) => folder.find(name));
    const found = namesIn(path).reduce(step, start ? [start] : []);
    return found.flatMap(({ file }) => (this.#items.has(file) ? file : []));
  }

  pathOf(file: string): string {
    return this.#items.get(file)?.path ?? `/${file}`;
  }
}
