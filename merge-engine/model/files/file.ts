import { groupBy } from '../../collections.ts';
import { isReference, pathIn, targetOf } from '../../format/references.ts';
import { contentHash } from '../../hash.ts';
import { readXml, type XmlDocument } from '../../xml/read.ts';
import type { ModelObject } from '../object.ts';
import { newOutline, type Outline, type Use, usesByTarget } from '../outline.ts';
import { objectsIn } from './from-xml.ts';

interface FileSource {
  read(): Uint8Array;
  /** The content's hash, if it is known already. */
  hash?: string | undefined;
  /** The file's location for messages, if its path in the repository is not enough to find it. */
  origin?: string | undefined;
  /** Reads the outlines from an index, so that the file need not be parsed for them. */
  outlines?: (() => readonly Outline[]) | undefined;
}

interface Parsed {
  document: XmlDocument;
  objects: ReadonlyMap<string, ModelObject>;
}

const NO_PATHS: ReadonlyMap<string, string> = new Map();

/** One file of a repository. It is read and parsed no sooner than something needs it. */
export class RepositoryFile {
  readonly path: string;
  readonly source: FileSource;
  /** The path that this file's references give for each target's id. It is empty until the file is parsed. */
  targetPaths = NO_PATHS;
  #hash: string | undefined;
  #parsed: Parsed | undefined;
  #outlines: readonly Outline[] | undefined;
  #byId: Map<string, Outline> | undefined;
  #byParent: Map<string | undefined, Outline[]> | undefined;
  #byTarget: Map<string, Use[]> | undefined;

  constructor(path: string, source: FileSource | Uint8Array) {
    this.path = path;
    this.source = source instanceof Uint8Array ? { read: () => source } : source;
  }

  get bytes(): Uint8Array {
    return this.source.read();
  }

  get origin(): string {
    return this.source.origin ?? this.path;
  }

  get hash(): string {
    this.#hash ??= this.source.hash ?? contentHash(this.bytes);
    return this.#hash;
  }

  get document(): XmlDocument {
    return this.#parse().document;
  }

  get objects(): ReadonlyMap<string, ModelObject> {
    return this.#parse().objects;
  }

  /** The outlines of the file's objects, the top-level one first. Asking keeps no parsed tree in memory. */
  get outlines(): readonly Outline[] {
    this.#outlines ??= this.source.outlines?.() ?? this.#outline(readXml(this.bytes, this.origin)).outlines;
    return this.#outlines;
  }

  outline(id: string): Outline | undefined {
    this.#byId ??= new Map(this.outlines.map((outline) => [outline.id, outline]));
    return this.#byId.get(id);
  }

  childrenOf(id: string): readonly Outline[] {
    this.#byParent ??= groupBy(this.outlines, (outline) => outline.parent);
    return this.#byParent.get(id) ?? [];
  }

  usesOf(id: string): readonly Use[] {
    this.#byTarget ??= usesByTarget(this.outlines);
    return this.#byTarget.get(id) ?? [];
  }

  /** Frees the parsed tree, for a file that is kept longer than the job that parsed it. */
  release(): void {
    this.#parsed = undefined;
  }

  #parse(): Parsed {
    if (!this.#parsed) {
      const document = readXml(this.bytes, this.origin);
      const { objects, outlines } = this.#outline(document);
      this.#outlines ??= outlines;
      this.#parsed = { document, objects: new Map(objects.map((object) => [object.id, object])) };
    }
    return this.#parsed;
  }

  #outline({ root }: XmlDocument): { objects: ModelObject[]; outlines: Outline[] } {
    const objects = objectsIn(root, this.path, this.origin);
    const paths = new Map<string, string>();
    for (const { facts } of objects) {
      for (const fact of facts.values()) {
        if (typeof fact.value === 'string' && !isReference(fact.value)) continue;
        for (const reference of fact.references) paths.set(targetOf(reference), pathIn(reference));
      }
    }
    this.targetPaths = paths;
    return { objects, outlines: objects.map(newOutline) };
  }
}

/** The outlines of a file's objects, for a caller that needs nothing else of it. */
export function outlinesIn(path: string, bytes: Uint8Array): Outline[] {
  return objectsIn(readXml(bytes, path).root, path).map(newOutline);
}
