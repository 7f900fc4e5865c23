import { remembered } from '../collections.ts';
import { propertyRule } from '../format/table.ts';
import { digest } from '../hash.ts';
import { Draft } from '../model/draft.ts';
import { RepositoryFile } from '../model/files/file.ts';
import { factsByProperty, type ModelObject, withoutFacts } from '../model/object.ts';
import type { LinkStructure, Outline, Structure } from '../model/outline.ts';
import { Repository } from '../model/repository.ts';
import { commentsIn, withComments } from '../save/comments.ts';
import { assemble } from '../save/save.ts';
import { writeXml } from '../xml/write.ts';
import type { Subset } from './closure.ts';

/** The part of a repository's files that `layoutOf` may read: their structure. */
interface FileStructure {
  outline(id: string): Structure | undefined;
  fileOf(id: string): { path: string; outlines: readonly Structure[] } | undefined;
}

const layouts = new WeakMap<Subset, Map<string, string[]>>();
const partialHashes = new WeakMap<string[], WeakMap<RepositoryFile, string>>();

/**
 * A subset as a repository. A file that it holds completely is the master's own. One that it holds in part is written
 * only when it is read, and its hash stands for the master's file together with what is left out.
 */
export function viewOf(master: Repository, subset: Subset): Repository {
  const { snapshot } = master;
  const files = new Map<string, RepositoryFile>();
  for (const [path, hidden] of remembered(layouts, subset, () => layoutOf(master, subset))) {
    const file = snapshot.file(path);
    if (file) files.set(path, hidden.length === 0 ? file : partialFile(master, file, subset, hidden));
  }
  const held = (paths: string[]) => paths.filter((path) => files.has(path));
  return new Repository({
    paths: (type) =>
      [...files.values()].filter((file) => !type || file.outlines[0]?.type === type).map((file) => file.path),
    file: (path) => files.get(path),
    declaring: (id) => held(snapshot.declaring(id)),
    referringTo: (id, type) => held(snapshot.referringTo(id, type)),
    naming: (text) => held(snapshot.naming(text)),
  });
}

/** What a subset leaves out of each of its files. Like the subset itself, this follows from the structure alone. */
function layoutOf(master: FileStructure, subset: Subset): Map<string, string[]> {
  const layout = new Map<string, string[]>();
  for (const root of subset.keys()) {
    const file = master.outline(root)?.file === undefined ? undefined : master.fileOf(root);
    if (!file) continue;
    const hidden = file.outlines.flatMap(({ id, type, links }) =>
      subset.has(id)
        ? links.filter((link) => isHidden(subset, type, link)).map((link) => `${id} ${link.property} ${link.targets}`)
        : id,
    );
    layout.set(file.path, hidden);
  }
  return layout;
}

function isHidden(subset: Subset, type: string, { property, targets }: LinkStructure): boolean {
  const { weak, merge } = propertyRule(type, property);
  return (weak === true || merge === 'copy') && !targets.every((target) => subset.has(target));
}

function partialFile(master: Repository, file: RepositoryFile, subset: Subset, hidden: string[]): RepositoryFile {
  const pointsOutside = (type: string, link: LinkStructure) => isHidden(subset, type, link);
  const trimmed = (outline: Outline) => ({
    ...outline,
    links: outline.links.filter((link) => !pointsOutside(outline.type, link)),
  });
  const write = () => {
    const draft = new Draft(master);
    master.file(file.path);
    for (const { id } of file.outlines) if (!subset.has(id)) draft.remove(id);
    const root = assemble(draft, file.outlines[0]?.id ?? '', (object) =>
      withoutEntries(object, (link) => pointsOutside(object.type, link)),
    );
    const comments = commentsIn(file.document.root, file.path);
    const commented = comments.length > 0 ? withComments(root, file.path, comments, { keepsStrays: false }) : root;
    return writeXml(commented, file.document.style);
  };
  let bytes: Uint8Array | undefined;
  return new RepositoryFile(file.path, {
    hash: partialHash(file, hidden),
    read: () => {
      bytes ??= write();
      return bytes;
    },
    outlines: () => file.outlines.filter(({ id }) => subset.has(id)).map(trimmed),
  });
}

/** A partial file's hash. It is cached, since a publish cuts subsets of several versions that share most files. */
function partialHash(whole: RepositoryFile, hidden: string[]): string {
  const known = remembered(partialHashes, hidden, () => new WeakMap<RepositoryFile, string>());
  return remembered(known, whole, () => digest(whole.hash, hidden).slice(0, 40));
}

/** An object without some entries. A list that loses them all goes too, as Oracle's tools write no empty wrapper. */
function withoutEntries(object: ModelObject, isOut: (link: LinkStructure) => boolean): ModelObject {
  const emptied = [...factsByProperty(object)].filter(
    ([, [, ...entries]]) => entries.length > 0 && entries.every(isOut),
  );
  return withoutFacts(
    object,
    (fact) => isOut(fact) || (fact.rule.wrapped === true && emptied.some(([property]) => property === fact.property)),
  );
}
