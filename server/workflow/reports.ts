import type { Report, ServerConflict } from '../../client-sdk/index.ts';
import { PRESENCE } from '../../merge-engine/basics.ts';
import type { Conflict, DecidedConflict, MergeReport, ObjectRef, RecordedWrite } from '../../merge-engine/index.ts';
import type { WithCatalogInfo } from '../jobs/stored-catalog.ts';
import type { VersionRange } from '../storage/index/graph.ts';
import type { HistoryIndex } from '../storage/index/history.ts';

export const EMPTY_REPORT: Report = {
  version: null,
  conflicts: [],
  decisions: [],
  changes: [],
  findings: [],
  withheld: [],
  unlisted: [],
  gains: [],
};

interface Attribution {
  history: HistoryIndex;
  /** The versions that bound the search: a conflict's other side is in one that `head` has and `original` lacks. */
  head: number;
  original: number;
  deciderOf(conflict: DecidedConflict): string;
}

/** Adds to the engine's report who made the other side of each conflict, and who took each decision. */
export function attributeReport(
  { conflicts, decisions, ...rest }: WithCatalogInfo<MergeReport>,
  attribution: Attribution,
): Report {
  return {
    version: null,
    conflicts: conflicts.map((conflict) => ({ ...conflict, published: publisherOf(conflict, attribution) })),
    decisions: decisions.map((conflict) => ({ ...conflict, by: attribution.deciderOf(conflict) })),
    ...rest,
  };
}

/** Who first made the other side of a conflict, and the merge or the pick that brought it to the branch. */
function publisherOf(conflict: Conflict, attribution: Attribution): ServerConflict['published'] {
  const { history } = attribution;
  const found = sourceOf(conflict, attribution);
  const made = found && history.summaryOf(found.origin);
  if (!found || !made) return undefined;
  const brought = found.version === found.origin ? undefined : history.summaryOf(found.version);
  const broughtBy = brought && { version: brought.version, kind: brought.kind, author: brought.author };
  return { version: made.version, author: made.author, message: made.message, broughtBy };
}

/** The branch's last write to a conflict's property, or else to one of its objects, or else to something in them. */
function sourceOf(
  { kind, object, property, involved }: Conflict,
  { history, head, original }: Attribution,
): Pick<RecordedWrite, 'origin' | 'version'> | undefined {
  const { graph, writes } = history;
  // What a stale save puts back has reached the checkout already.
  const firstParents = graph.firstParentsOf(kind === 'stale' ? original : head);
  const known = kind === 'stale' ? {} : graph.ancestryOf(original);
  const newestFirst = (one: { version: number }, other: { version: number }) => other.version - one.version;
  const isNew = ({ version }: RecordedWrite) => !graph.contains(known, version);
  const isOfProperty = ({ key }: RecordedWrite) => {
    const member = property?.subject ?? property?.entry;
    return key === PRESENCE || key === (member === undefined ? property?.property : `${property?.property}:${member}`);
  };
  const isAboutObject = ({ key }: RecordedWrite) => key.endsWith(`:${object.id}`);
  // A conflict has the source's id for a twin that the branch has deleted.
  const appliedTo = ({ id }: ObjectRef) => writes.idsOf(id).flatMap((each) => writes.appliedTo(each, firstParents));
  const own = appliedTo(object).sort(newestFirst);
  const others = involved.flatMap(appliedTo).sort(newestFirst);
  const [exact] = property ? [...own.filter(isOfProperty), ...others.filter(isAboutObject)].sort(newestFirst) : [];
  if (exact && isNew(exact)) return exact;
  const all = [...own, ...others].sort(newestFirst);
  const near =
    (property && own.find(isNew)) ?? all.find((each) => isNew(each) && each.key !== 'Description') ?? all.find(isNew);
  if (near) return near;
  const touchesIn = (range: VersionRange) =>
    [object, ...involved]
      .flatMap(({ id }) => history.touchesOf(id, range).map(({ version }) => version))
      .sort(newestFirst);
  const [arrival] = touchesIn({ of: firstParents, without: known });
  if (!arrival) return exact ?? own[0];
  const origins = new Set(
    writes.madeIn(arrival.version).flatMap((each) => (each.outcome === 'applied' ? each.origin : [])),
  );
  const made = touchesIn({ of: graph.ancestryOf(...origins) }).find(({ version }) => origins.has(version));
  return { origin: (made ?? arrival).version, version: arrival.version };
}
