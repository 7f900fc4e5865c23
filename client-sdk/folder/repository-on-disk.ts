import { readFileSync } from 'node:fs';
import { type FileSource, Repository, RepositoryFile, snapshotOf } from '../../merge-engine/index.ts';
import { fileIn, listPortableFiles } from './layout.ts';

/** A file of a folder, which is read when it is needed, and not kept. */
export class FileOnDisk implements FileSource {
  readonly base: string;
  readonly path: string;

  constructor(base: string, path: string) {
    this.base = base;
    this.path = path;
  }

  get origin(): string {
    return fileIn(this.base, this.path);
  }

  read(): Uint8Array {
    return readFileSync(this.origin);
  }
}

export class FolderRepository extends Repository {
  readonly base: string;

  constructor(base: string) {
    super(snapshotOf(listPortableFiles(base).map((path) => new RepositoryFile(path, new FileOnDisk(base, path)))));
    this.base = base;
  }
}
