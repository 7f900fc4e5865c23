const FOLDER_MODE = '40000';
const FILE_MODE = '100644';
const ID_BYTES = 20;

/**
 * Git's list of one folder. Each entry is a mode, a space, a name, a zero and an id. A folder's name is given here with
 * a slash at its end, which is also how git sorts it. A list may have many thousands of entries, so only those are
 * decoded that a binary search meets.
 */
export class Tree {
  readonly bytes: Buffer;
  /** Where each entry starts, and then where the last one ends. */
  readonly #starts = [0];

  constructor(bytes: Buffer = Buffer.alloc(0)) {
    this.bytes = bytes;
    for (let at = 0; at < bytes.length; this.#starts.push(at)) {
      const zero = bytes.indexOf(0, at);
      at = zero + 1 + ID_BYTES;
      if (zero === -1 || at > bytes.length) throw new Error('A tree of git is cut off');
    }
  }

  idOf(name: string): string | undefined {
    const [start, end] = this.#placeOf(Buffer.from(name));
    return start < end ? this.bytes.toString('hex', end - ID_BYTES, end) : undefined;
  }

  /** The list with these ids by name, and without the names that have none. */
  with(ids: ReadonlyMap<string, string | undefined>): Buffer {
    const stays = (name: string) => (ids.has(name) ? ids.get(name) : this.idOf(name)) !== undefined;
    const bareNames = [...ids.keys()].map((name) => name.replace(/\/$/, ''));
    const doubled = bareNames.find((name) => stays(`${name}/`) && stays(name));
    if (doubled !== undefined) throw new Error(`${JSON.stringify(doubled)} would be both a file and a folder`);
    const changes = [...ids].map(([name, id]) => ({ key: Buffer.from(name), entry: id ? entryOf(name, id) : [] }));
    const parts: Buffer[] = [];
    let copied = 0;
    for (const { key, entry } of changes.sort((one, other) => one.key.compare(other.key))) {
      const [start, end] = this.#placeOf(key);
      parts.push(this.bytes.subarray(copied, start), ...entry);
      copied = end;
    }
    return Buffer.concat([...parts, this.bytes.subarray(copied)]);
  }

  /** Of a name that is not there, the place is where it would be, and is empty. */
  #placeOf(key: Buffer): [start: number, end: number] {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const [start = 0, end = 0] = this.#starts.slice(middle, middle + 2);
      const order = key.compare(keyOf(this.bytes.subarray(start, end)));
      if (order === 0) return [start, end];
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    const start = this.#starts[low] ?? 0;
    return [start, start];
  }
}

function keyOf(entry: Buffer): Buffer {
  const space = entry.indexOf(' ');
  const name = entry.subarray(space + 1, -ID_BYTES - 1);
  return entry.toString('latin1', 0, space) === FOLDER_MODE ? Buffer.concat([name, Buffer.from('/')]) : name;
}

function entryOf(name: string, id: string): Buffer[] {
  const start = name.endsWith('/') ? `${FOLDER_MODE} ${name.slice(0, -1)}` : `${FILE_MODE} ${name}`;
  return [Buffer.from(`${start}\0`), Buffer.from(id, 'hex')];
}
