/** Reads MDS XML repositories from git's trees. */
import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { groupBy, MudError, unique } from '../../merge-engine/basics.ts';
import { Repository, RepositoryFile, snapshotOf } from '../../merge-engine/index.ts';
import { isRepositoryFile } from '../folder/layout.ts';
import { readNonEmptyRepository } from '../folder/repositories.ts';
import { isNamedById } from '../folder/repository-files.ts';
import { BASE_FOLDER, checkedPath } from '../protocol/paths.ts';
import { GitFolder } from './git-folder.ts';

const BASE = `${BASE_FOLDER.join('/')}/`;

/** A reader of trees. It fetches a repository's blobs together, since one call to git costs more than many blobs. */
export class Trees {
  readonly git: GitFolder;
  #blobs = new Map<string, Buffer>();

  constructor(git: GitFolder) {
    this.git = git;
  }

  /** The repositories in a tree, by the path of their base folder. Messages call the tree `label`. */
  repositoriesIn(tree: string, label: string): Map<string, Repository> {
    const entries = this.git.records(['ls-tree', '-r', '-z', '--full-tree', tree]).flatMap((record) => {
      const [, hash = '', base = '', folder = '', name] =
        /^100\d+ blob (\w+)\t(.*\/)?([A-Za-z]\w*)\/([^/]+\.xml)$/is.exec(record) ?? [];
      return name ? { hash, base, folder, name } : [];
    });
    const bases = [...groupBy(entries, ({ base }) => base)].filter(
      ([base, files]) => `/${base}`.endsWith(`/${BASE}`) || files.some(({ folder, name }) => isNamedById(folder, name)),
    );
    return new Map(
      bases.map(([base, candidates]) => {
        const read = (hash: string) => this.#blob(hash, candidates);
        const files = candidates
          .filter(({ hash, folder, name }) => isRepositoryFile(folder, name, () => read(hash)))
          .map(({ hash, folder, name }) => {
            const path = checkedPath(`${folder}/${name}`);
            return new RepositoryFile(path, { hash, origin: `${label}:${base}${path}`, read: () => read(hash) });
          });
        return [base, new Repository(snapshotOf(files))];
      }),
    );
  }

  /** The one repository at or around a path of a tree. Undefined if there is none. */
  repositoryAt(tree: string, label: string, path: string): Repository | undefined {
    const near = [...this.repositoriesIn(tree, label)].filter(
      ([base]) => base.startsWith(path) || path.startsWith(base),
    );
    if (near.length < 2) return near[0]?.[1];
    throw new MudError(
      'input/several-repositories',
      `${label} holds several repositories: ${near.map(([base]) => base).join(', ')}.`,
      'Name the folder of one.',
    );
  }

  /** Drops every cached blob that is not in the repository. */
  keepOnly(repository: Repository): void {
    const held = new Set(repository.files().map(({ hash }) => hash));
    this.#blobs = new Map([...this.#blobs].filter(([hash]) => held.has(hash)));
  }

  #blob(hash: string, neighbours: { hash: string }[]): Buffer {
    if (!this.#blobs.has(hash)) {
      const missing = unique(neighbours.map((each) => each.hash)).filter((each) => !this.#blobs.has(each));
      for (const [id, bytes] of this.git.blobs(missing)) this.#blobs.set(id, bytes);
    }
    return this.#blobs.get(hash) as Buffer;
  }
}

/** Reads a folder or a file or, if there is none, `REVISION` or `REVISION:FOLDER` of the git repository at `here`. */
export function readRepositoryOrRevision(source: string, here: string): Repository {
  const git = statSync(source, { throwIfNoEntry: false }) ? undefined : GitFolder.containing(here);
  const [, revision = '', folder] = /^((?:\{[^}]*\}|[^:{])*)(?::(.*))?$/s.exec(source) ?? [];
  const tree = git?.resolve(revision, 'tree');
  if (!git || !tree) return readNonEmptyRepository(source);
  const path = folderIn(git, folder?.replaceAll('\\', '/') ?? '.');
  const repository = new Trees(git).repositoryAt(tree, revision, path);
  if (repository) return repository;
  throw new MudError(
    'input/no-repository',
    `${source} holds no MDS XML repository${path && ` in ${path}`}.`,
    'Name its folder, as in main:rpd.',
    { path: source },
  );
}

/** A typed folder's path from the top of the tree, with a trailing slash. As in git, `./` and `../` are relative. */
function folderIn({ prefix }: GitFolder, typed: string): string {
  return posix.join('/', /^\.\.?(\/|$)/.test(typed) ? prefix : '', typed, '/').slice(1);
}
