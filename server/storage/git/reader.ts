import { type GitProcess, gitFailure, PersistentGit, startGit } from './commands.ts';

interface GitObject {
  id: string;
  bytes: Buffer;
}

/** A running `git cat-file`, with the reads that it has yet to answer, oldest first. */
interface CatFile extends GitProcess {
  pending: { resolve(object: GitObject | undefined): void; reject(error: Error): void }[];
}

/** Reads objects through one long-running `git cat-file`, since starting a process costs more than a read. */
export class GitReader extends PersistentGit<CatFile> {
  constructor(folder: string) {
    super(() => startCatFile(folder));
  }

  /** Reads an object if it exists. `name` is an id, a ref, or `commit:path`. */
  find(name: string): Promise<GitObject | undefined> {
    const { child, pending } = this.get();
    if (child.stdin.writableCorked === 0) {
      child.stdin.cork();
      process.nextTick(() => child.stdin.uncork());
    }
    child.stdin.write(`${name}\n`);
    return new Promise((resolve, reject) => pending.push({ resolve, reject }));
  }

  async read(name: string): Promise<Buffer> {
    const object = await this.find(name);
    if (object) return object.bytes;
    throw gitFailure('cat-file', `the object ${name} is missing.`);
  }
}

function startCatFile(folder: string): CatFile {
  const running: CatFile = { ...startGit(folder, ['cat-file', '--batch']), pending: [] };
  running.child.stdout.on(
    'data',
    batchOutputParser((object) => running.pending.shift()?.resolve(object)),
  );
  void running.ended.then((failure) => {
    for (const { reject } of running.pending) reject(failure ?? gitFailure('cat-file', 'it ended early.'));
  });
  return running;
}

/** Parses `cat-file --batch` output: a line `id type size`, the bytes and a line end; or a line `name missing`. */
function batchOutputParser(emit: (object: GitObject | undefined) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let [length, needed] = [0, 0];
  return (chunk) => {
    chunks.push(chunk);
    length += chunk.length;
    if (length < needed) return;
    let rest = chunks.length > 1 ? Buffer.concat(chunks) : chunk;
    needed = 0;
    for (let end = rest.indexOf('\n'); end !== -1; end = rest.indexOf('\n')) {
      const [, id, size] = /^(\w+) \w+ (\d+)$/.exec(rest.toString('latin1', 0, end)) ?? [];
      const next = id ? end + Number(size) + 2 : end + 1;
      if (rest.length < next) {
        needed = next;
        break;
      }
      emit(id ? { id, bytes: rest.subarray(end + 1, next - 1) } : undefined);
      rest = rest.subarray(next);
    }
    [chunks, length] = [rest.length > 0 ? [rest] : [], rest.length];
  };
}
