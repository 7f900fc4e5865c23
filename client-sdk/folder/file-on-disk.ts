import { readFileSync } from 'node:fs';
import { contentHash, type FileSource } from '../../merge-engine/index.ts';
import { glance } from './disk.ts';

/** A file of a folder, which is read when it is needed, and not kept. */
export class FileOnDisk implements FileSource {
  readonly origin: string;
  /** Set by whoever has hashed it ahead. */
  knownHash: string | undefined;

  constructor(origin: string) {
    this.origin = origin;
  }

  read(): Uint8Array {
    return readFileSync(this.origin);
  }

  hash(): string {
    return this.knownHash ?? contentHash(glance(this.origin));
  }
}

/** Undefined for a file that cannot be read: whoever needs it will say why. */
export function hashesOf(origins: string[]): (string | undefined)[] {
  return origins.map((origin) => {
    try {
      return new FileOnDisk(origin).hash();
    } catch {
      return undefined;
    }
  });
}
