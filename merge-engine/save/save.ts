import { isDefined, reachable, remembered } from '../collections.ts';
import { withCurrentNames } from '../edit/follow-names.ts';
import { standardPath } from '../format/references.ts';
import { FILE, propertyRule, typesWhere } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import type { RepositoryFile } from '../model/files/file.ts';
import { elementOf } from '../model/files/to-xml.ts';
import { type Model, pathOf, rootOf, withDescendants } from '../model/model.ts';
import { type ModelObject, withText } from '../model/object.ts';
import type { Outline } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import type { XmlElement } from '../xml/element.ts';
import { DEFAULT_STYLE, type FileStyle, markupOf, sameStyle, writeXml } from '../xml/write.ts';
import { formulaIdsIn, withRenumberedIds } from './formula-ids.ts';
import { type CommentEdits, keepComments } from './keep-comments.ts';

/**
 * The files that a draft changes, written as Oracle's tools would. Readable formulas and reference paths follow
 * renames and moves, wherever they are. A file that `reuseFrom` holds just as it should be keeps those bytes.
 */
export function save(
  edits: Draft<Repository>,
  reuseFrom?: Repository,
  comments?: CommentEdits,
): Map<string, Uint8Array | null> {
  const draft = withFreePaths(edits);
  const { start } = draft;
  const changes = new Map<string, Uint8Array | null>();
  const roots = affectedRoots(draft);
  for (const id of roots) {
    const before = start.outline(id)?.file;
    if (before !== undefined && draft.outline(id)?.file !== before) changes.set(before, null);
  }
  const formulaRoots = rootsByFormulaId(start, roots);
  for (const id of roots) {
    const path = draft.outline(id)?.file;
    const bytes = path === undefined ? undefined : contentOf(draft, id, path, formulaRoots, reuseFrom);
    if (path !== undefined && bytes) changes.set(path, bytes);
  }
  keepComments(changes, draft, comments);
  return changes;
}

/** The files of a draft that is all new. Its readable formulas stay as they were given, also where they are stale. */
export function saveAsGiven(edits: Draft<Repository>): Map<string, Uint8Array> {
  const draft = withFreePaths(edits);
  const files = new Map<string, Uint8Array>();
  for (const { id, file } of draft.touched.map((each) => draft.outline(each)).filter(isDefined)) {
    if (file === undefined) continue;
    const root = assemble(draft, id, (object) => withCurrentNames(object, draft, [draft]));
    files.set(file, writeXml(withRenumberedIds(root, id, []), DEFAULT_STYLE));
  }
  return files;
}

/** A copy of the draft in which no two objects share a file, even on a file system that ignores letter case. */
function withFreePaths(edits: Draft<Repository>): Draft<Repository> {
  const draft = edits.copy();
  const arriving = draft.touched
    .map((id) => draft.outline(id))
    .filter((root): root is Outline => root?.file !== undefined && root.file !== draft.start.outline(root.id)?.file);
  const taken = new Set<string>();
  const leaving = new Set(
    draft.touched
      .map((id) => [draft.start.outline(id)?.file, draft.outline(id)?.file])
      .flatMap(([from, to]) => (from !== to ? from : [])),
  );
  for (const type of new Set(arriving.map((root) => root.type))) {
    for (const path of draft.start.snapshot.paths(type)) if (!leaving.has(path)) taken.add(path.toLowerCase());
  }
  for (const { id, type, file = '' } of arriving) {
    let path = file;
    for (let attempt = 0; taken.has(path.toLowerCase()); attempt++)
      path = standardPath(type, attempt ? `${id} ${attempt}` : id);
    taken.add(path.toLowerCase());
    if (path !== file) draft.update(id, (object) => withText(object, FILE, path));
  }
  return draft;
}

/** The top-level objects whose files hold an edit, or spell out a name or a path that has changed. */
function affectedRoots(draft: Draft<Repository>): Set<string> {
  const { start, touched } = draft;
  const kept = touched.flatMap((id) => {
    const [before, after] = [start.outline(id), draft.outline(id)];
    return before && after ? [{ id, before, after }] : [];
  });
  const renamed = kept.filter(({ before, after }) => before.name !== after.name || before.parent !== after.parent);
  const moved = kept.filter(({ id }) => pathOf(start, id) !== pathOf(draft, id));
  const idsOf = (list: { id: string }[]) => list.map(({ id }) => id);
  const spelling = [...withDescendants(draft, idsOf(renamed))].flatMap((id) =>
    draft
      .usesOf(id)
      .filter(({ user, link }) => !link.property.startsWith('@') && !propertyRule(user.type, link.property).wrapped),
  );
  const pointing = [...reachable(idsOf(moved), (id) => idsOf([...draft.nestedIn(id)]))].flatMap((id) =>
    draft.usesOf(id),
  );
  const holders = [...spelling, ...pointing].map(({ user }) => rootOf(draft, user.id));
  const edited = touched.flatMap((id) => [rootOf(start, id), rootOf(draft, id)]);
  return new Set(idsOf([...edited, ...holders].filter(isDefined)));
}

/** The top-level object whose file holds each formula id. A formula that moves to another file gets a new id. */
function rootsByFormulaId(start: Repository, roots: Set<string>): Map<string, string> {
  const idsIn = (file: RepositoryFile | undefined) => (file ? formulaIdsIn(file.document.root) : []);
  return new Map([...roots].flatMap((root) => idsIn(start.fileOf(root)).map((id) => [id, root] as const)));
}

/** The file's new bytes, or undefined if it can stay as it is. */
function contentOf(
  draft: Draft<Repository>,
  id: string,
  path: string,
  formulaRoots: Map<string, string>,
  reuseFrom?: Repository,
): Uint8Array | undefined {
  const { start } = draft;
  const sources = [start, reuseFrom].filter(isDefined);
  const root = assemble(draft, id, (object) => withCurrentNames(object, draft, sources));
  const markup = markupOf(withRenumberedIds(root, id, []));
  const hasSameMarkup = (source: Repository) =>
    source.outline(id)?.file !== undefined && markupOf(withRenumberedIds(assemble(source, id), id, [])) === markup;
  const [before, offered] = [start, reuseFrom].map((source) =>
    source?.outline(id)?.file === undefined ? undefined : source.fileOf(id),
  );
  if (before && hasSameMarkup(start)) return before.path === path ? undefined : before.bytes;
  const style =
    before?.document.style ?? styleOfNeighbours(start, root.tag) ?? offered?.document.style ?? DEFAULT_STYLE;
  const isOwn = (formula: string) => (formulaRoots.get(formula) ?? id) === id;
  const fits = ({ document }: RepositoryFile) =>
    sameStyle(document.style, style) && formulaIdsIn(document.root).every(isOwn);
  if (reuseFrom && offered && fits(offered) && hasSameMarkup(reuseFrom)) return offered.bytes;
  const previous = (before ?? offered)?.document.root;
  const reusable = previous ? formulaIdsIn(previous).filter(isOwn) : [];
  return writeXml(withRenumberedIds(root, id, reusable), style);
}

/** A top-level object as XML, with all that is nested in it. */
export function assemble(model: Model, id: string, prepare = (object: ModelObject) => object): XmlElement {
  const load = (wanted: string): ModelObject => {
    const object = model.object(wanted);
    if (!object) throw new Error(`The object ${wanted} is in an outline but not in its file`);
    return prepare(object);
  };
  return elementOf(load(id), (owner) => model.nestedIn(owner).map((child) => load(child.id)));
}

/** The type at the top of the physical layer. Every repository that holds anything has such an object. */
const [FIRST_TYPE] = typesWhere(({ depth }) => depth === 0);
const neighbourStyles = new WeakMap<Repository, Map<string, FileStyle | null>>();

function styleOfNeighbours(repository: Repository, type: string): FileStyle | null {
  const { snapshot } = repository;
  const known = remembered(neighbourStyles, repository, () => new Map<string, FileStyle | null>());
  return remembered(known, type, () => {
    const path = snapshot.paths(type)[0] ?? snapshot.paths(FIRST_TYPE)[0];
    return path === undefined ? null : (snapshot.file(path)?.document.style ?? null);
  });
}
