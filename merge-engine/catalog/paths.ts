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
interface Entry {
  file: string;
  parent: Entry | undefined;
  /** Its name, as well as that is known. */
  name: string;
  /** Whether the name is more than what the file's name says, which has no capitals. */
  isNamed: boolean;
  /** What is left of its name, if that was cut and no `.atr` file has it. */
  stem?: string | undefined;
}

function entryFor(parent: Entry, file: string, trueName: string | undefined): Entry {
  const fileName = file.slice(file.lastIndexOf('/') + 1);
  const kept = trueName === undefined ? CUT_NAME.exec(fileName)?.[1] : undefined;
  const stem = kept && folded(decoded(kept.replace(/%.?$/, '')).replace(/\ufffd$/, ''));
  const name = trueName ?? (stem ? `${stem}…` : decoded(fileName));
  return { file, parent, name, isNamed: trueName !== undefined, stem };
}

function pathOf({ parent, name }: Entry): string {
  return parent ? `${pathOf(parent)}/${name.replace(/[/\\~*?]/g, '\\$&')}` : '';
}

/** The paths of a catalog's items. Without `.atr` files, it learns true names from the paths that it is asked for. */
export class CatalogPaths {
  readonly #root: Entry = { file: '', parent: undefined, name: '', isNamed: true };
  readonly #byFile = new Map([['', this.#root]]);
  readonly #items: ReadonlySet<string>;
  /** The entries by their folder's file and their name in lower case. Those with a cut name have an empty one. */
  readonly #byName = new Map<string, Entry[]>();

  constructor(files: string[], trueNameOf: (file: string) => string | undefined) {
    this.#items = new Set(files);
    const entryAt = (file: string): Entry =>
      remembered(this.#byFile, file, () => {
        const parent = entryAt(file.slice(0, Math.max(file.lastIndexOf('/'), 0)));
        const entry = entryFor(parent, file, trueNameOf(file));
        const names = entry.stem ? [''] : [entry.name, decoded(file.slice(file.lastIndexOf('/') + 1))].map(folded);
        for (const name of unique(names))
          remembered(this.#byName, `${parent.file}/${name}`, (): Entry[] => []).push(entry);
        return entry;
      });
    for (const file of files) entryAt(file);
  }

  /** The items that a path leads to, which an item holds. It may lead nowhere. */
  filesAt(path: string, holder: string): string[] {
    const start = path.startsWith('/') ? this.#root : this.#byFile.get(holder)?.parent;
    const step = (folders: Entry[], name: string) => folders.flatMap((folder) => this.#find(folder, name));
    const found = namesIn(path).reduce(step, start ? [start] : []);
    return found.flatMap(({ file }) => (this.#items.has(file) ? file : []));
  }

  pathOf(file: string): string {
    return pathOf(this.#byFile.get(file) ?? this.#root);
  }

  /** The entries that a name can mean. Several may share what is left of a long name. */
  #find(folder: Entry, name: string): Entry[] {
    if (name === '.' || name === '..') return [name === '.' ? folder : (folder.parent ?? folder)];
    const wanted = folded(name);
    const found =
      this.#byName.get(`${folder.file}/${wanted}`) ??
      (this.#byName.get(`${folder.file}/`) ?? []).filter(({ stem = '' }) => wanted.startsWith(stem));
    const [only, second] = found;
    // A copy, since a name that is cut from an item's text would keep all that text in memory.
    if (only && !second && !only.isNamed && (only.stem || name !== wanted))
      Object.assign(only, { name: structuredClone(name), isNamed: true });
    return found;
  }
}
