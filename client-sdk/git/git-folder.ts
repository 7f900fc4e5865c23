import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { MudError, remembered } from '../../merge-engine/basics.ts';
import { hasCode } from '../folder/disk.ts';

interface RunOptions {
  input?: string | Uint8Array;
  env?: Record<string, string>;
}

interface TreeFile {
  mode: string;
  id: string;
}

/** A user's own git repository, reached through their `git`. */
export class GitFolder {
  /** The top of the working tree, or the repository itself if it is bare. */
  readonly root: string;
  /** The path from `root` to the folder that was named, with a trailing slash. Empty at the root. */
  readonly prefix: string;
  readonly #listings = new Map<string, Map<string, TreeFile>>();
  #gitDir: string | undefined;

  private constructor(root: string, prefix: string) {
    this.root = root;
    this.prefix = prefix;
  }

  /** The repository that holds a folder, if one does and git is installed. */
  static containing(folder: string): GitFolder | undefined {
    const ask = (...args: string[]) => {
      const { status, stdout } = spawnSync('git', ['rev-parse', ...args], { cwd: folder, encoding: 'utf8' });
      return status === 0 ? stdout.replace(/\r?\n$/, '') : undefined;
    };
    const root = ask('--show-toplevel') || ask('--absolute-git-dir');
    return root ? new GitFolder(root, ask('--show-prefix') ?? '') : undefined;
  }

  /** Runs git, and returns its exit code too, for a command that may fail as part of its job. */
  run(args: string[], { input, env }: RunOptions = {}): { status: number | null; stdout: Buffer; stderr: Buffer } {
    const options = { cwd: this.root, input, env: { ...process.env, ...env }, maxBuffer: Number.POSITIVE_INFINITY };
    const result = spawnSync('git', args, options);
    if (result.error && !hasCode(result.error, 'EPIPE')) throw result.error;
    return result;
  }

  /** Runs git, and returns its output. Throws if it fails. */
  bytes(args: string[], options?: RunOptions): Buffer {
    const { status, stdout, stderr } = this.run(args, options);
    if (status === 0) return stdout;
    throw new MudError(
      'input/git-refused',
      `git ${args[0]} failed: ${stderr.toString().trim()}`,
      'Mend what git names, and try again.',
      { command: args[0] },
    );
  }

  text(args: string[], options?: RunOptions): string {
    return this.bytes(args, options).toString().trim();
  }

  #textIfSuccessful(args: string[]): string | undefined {
    const { status, stdout } = this.run(args);
    return status === 0 ? stdout.toString().trim() : undefined;
  }

  /** The NUL-separated records in the output of a command that was given `-z`. */
  records(args: string[]): string[] {
    return this.bytes(args).toString().split('\0').filter(Boolean);
  }

  /** The id of the commit or tree that a revision names. What a user typed is never taken for an option. */
  resolve(revision: string, kind: 'commit' | 'tree'): string | undefined {
    return this.#textIfSuccessful(['rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{${kind}}`]);
  }

  /** The files of the commit or tree with this id, by path. */
  filesIn(tree: string): Map<string, TreeFile> {
    return remembered(this.#listings, tree, () => {
      const files = this.records(['ls-tree', '-r', '-z', '--full-tree', tree]).map((record) => {
        const [, mode = '', id = '', path = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(record) ?? [];
        return [path, { mode, id }] as const;
      });
      return new Map(files);
    });
  }

  /** The path of a file in this working tree's git directory. */
  pathOf(name: string): string {
    this.#gitDir ??= this.text(['rev-parse', '--absolute-git-dir']);
    return resolve(this.#gitDir, name);
  }

  /** The contents of blobs, by id. */
  blobs(ids: string[]): Map<string, Buffer> {
    const all = this.bytes(['cat-file', '--batch'], { input: ids.map((id) => `${id}\n`).join('') });
    const blobs = new Map<string, Buffer>();
    let at = 0;
    for (const id of ids) {
      const start = all.indexOf('\n', at) + 1;
      const size = Number(/ blob (\d+)\n$/.exec(all.toString('latin1', at, start))?.[1]);
      if (Number.isNaN(size))
        throw new MudError('input/git-object-missing', `git lacks the object ${id}.`, 'Fetch the whole history.', {
          id,
        });
      blobs.set(id, all.subarray(start, start + size));
      at = start + size + 1;
    }
    return blobs;
  }

  /** Whether a file on disk matches a blob, with or without git's filters. A missing file matches `undefined`. */
  fileMatches(path: string, blob: string | undefined): boolean {
    return [[], ['--no-filters']].some(
      (flags) => this.#textIfSuccessful(['hash-object', ...flags, '--', path]) === blob,
    );
  }

  writeBlob(bytes: Uint8Array): string {
    return this.text(['hash-object', '-w', '--no-filters', '--stdin'], { input: bytes });
  }
}
