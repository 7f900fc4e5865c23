import type { Version } from '../../../client-sdk/index.ts';
import { remembered } from '../../../merge-engine/basics.ts';
import type { ObjectRef, PropertyChange } from '../../../merge-engine/index.ts';
import { caseFolded } from '../case-folded.ts';
import { Tables, type Value } from '../database.ts';
import { type RecordedChange, summaryOf, type VersionRecord } from '../record.ts';
import { type Ancestry, Graph, rangeParameters, sqlInAncestry, VERSIONS_IN_RANGE, type VersionRange } from './graph.ts';
import { WriteIndex } from './writes.ts';

const IN_RANGE = `${sqlInAncestry(':of')} AND NOT ${sqlInAncestry(':without')}`;

export interface VersionFilter {
  author?: string | undefined;
  /** A project. Versions made under this name match, and so do those of the project with this id. */
  project?: { name: string; id: string | undefined } | undefined;
  /** The bounds of the time, in UTC. `until` is not included. */
  since?: string | undefined;
  until?: string | undefined;
  text?: string | undefined;
  /** The id of an object that changed, or below which something did. */
  object?: string | undefined;
  /** Whether versions that rejected a change to `object` match too. */
  withRejections?: boolean;
  /** The range to search. By default, the versions of all branches. */
  among?: VersionRange | undefined;
}

/** A version's change to one object: a row of `touches`. */
interface Touch {
  version: Version;
  checkout: string | null;
  /** The keys of its changed properties. Undefined if only something below it, or about it, changed. */
  properties: string[] | undefined;
}

interface Revert {
  version: number;
  reverts: number;
  /** The reverted version and, if that is a merge, every version that it brought. */
  undone: VersionRange;
}

export function propertyKeyOf({ property, entry }: Pick<PropertyChange, 'property' | 'entry'>): string {
  return entry === undefined ? property : `${property}:${entry}`;
}

/** The other objects in whose history a change belongs: its ancestors, and those whose entries it changes. */
export function relatedObjectIds({ within, properties }: RecordedChange): string[] {
  return [...within, ...properties.flatMap(({ subject }) => subject ?? [])];
}

/** A key for an object's name, used like an id: two new objects of one name conflict, though their ids differ. */
export function nameKeyOf({ type, name }: ObjectRef): string {
  return `${type} ${caseFolded(name)}`;
}

function deletionKeyOf(object: ObjectRef): string {
  return `deleted ${nameKeyOf(object)}`;
}

function rejectionKeyOf(id: string): string {
  return `rejected ${id}`;
}

function touchesIn({ changes, rejected = [] }: VersionRecord): Map<string, string | null> {
  return new Map<string, string | null>([
    ...rejected
      .flatMap((change) => [change.object.id, ...relatedObjectIds(change)])
      .map((id) => [rejectionKeyOf(id), null] as const),
    ...changes.flatMap(relatedObjectIds).map((id) => [id, null] as const),
    ...changes.flatMap(({ kind, object }) =>
      kind === 'changed' || kind === 'deleted' ? [] : [[nameKeyOf(object), '[]'] as const],
    ),
    ...changes.flatMap(({ kind, object }) => (kind === 'deleted' ? [[deletionKeyOf(object), '[]'] as const] : [])),
    ...changes.map(({ object, properties }) => [object.id, JSON.stringify(properties.map(propertyKeyOf))] as const),
  ]);
}

/** The versions, and the objects that each one changed. A version exists for readers once it is here. */
export class HistoryIndex extends Tables {
  readonly graph = new Graph(this.database);
  readonly writes = new WriteIndex(this.database);

  /** The newest version on any branch, or 0. */
  get newest(): number {
    return this.database.column<number | null>('SELECT max(version) FROM versions')[0] ?? 0;
  }

  add(record: VersionRecord, commit: string): void {
    const { version, time, author, message, projects, projectIds, source, branch, parents } = record;
    this.database.transaction(() => {
      for (const [id, keys] of touchesIn(record))
        this.database.run('INSERT INTO touches VALUES (?, ?, ?)', id, version, keys);
      this.writes.add(record);
      this.database.run(
        'INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
        version,
        commit,
        JSON.stringify(summaryOf(record)),
        time,
        caseFolded(author),
        caseFolded(message),
        JSON.stringify([...projects.map(caseFolded), ...projectIds]),
        source?.checkout ?? null,
        source?.request ?? null,
        branch,
        this.graph.segmentFor(record),
        parents[0] ?? 0,
        parents[1] ?? null,
        record.reverts ?? null,
        Number(record.kind !== 'merge' || record.decisions.length > 0),
      );
    });
  }

  agreesWith(record: VersionRecord, commit: string): boolean {
    const has = (sql: string, ...values: Value[]) => this.database.get(sql, record.version, ...values) !== undefined;
    const summary = JSON.stringify(summaryOf(record));
    const [parent = 0, merged = null] = record.parents;
    return (
      has('SELECT 1 FROM versions WHERE version = ? AND "commit" = ? AND summary = ?', commit, summary) &&
      has('SELECT 1 FROM versions WHERE version = ? AND parent = ? AND merged IS ?', parent, merged) &&
      this.writes.agreesWith(record) &&
      [...touchesIn(record)].every((touch) =>
        has('SELECT 1 FROM touches WHERE version = ? AND object = ? AND properties IS ?', ...touch),
      )
    );
  }

  forgetAfter(version: number): void {
    if (version >= this.newest) return;
    for (const table of ['writes', 'twins', 'touches', 'versions'])
      this.database.run(`DELETE FROM ${table} WHERE version > ?`, version);
  }

  commitOf(version: number): string | undefined {
    return this.database.column<string>('SELECT "commit" FROM versions WHERE version = ?', version)[0];
  }

  versionOf(commit: string): number | undefined {
    return this.database.column<number>('SELECT version FROM versions WHERE "commit" = ?', commit)[0];
  }

  numbers(): number[] {
    return this.database.column('SELECT version FROM versions ORDER BY 1');
  }

  summaryOf(version: number): Version | undefined {
    return this.#summaries('SELECT summary FROM versions WHERE version = :version', { version })[0];
  }

  /** The version that a checkout's publish request made, if it made one. */
  versionOfRequest(checkout: string, request: string): number | undefined {
    const sql = 'SELECT version FROM versions WHERE request = ? AND checkout = ?';
    return this.database.column<number>(sql, request, checkout)[0];
  }

  /** The versions that these checkouts published or proposed, oldest first, each with its request or proposal. */
  madeFrom(checkouts: string[]): { version: number; checkout: string; request: string }[] {
    const sql = `SELECT version, checkout, request FROM versions
      WHERE checkout IN (SELECT value FROM json_each(?)) ORDER BY version`;
    return this.database.all(sql, JSON.stringify(checkouts));
  }

  /** The highest number of a proposal that has become a version, or 0. */
  get highestProposal(): number {
    return this.database.column<number>(`SELECT max(summary ->> '$.proposal.number') FROM versions`)[0] ?? 0;
  }

  /** The versions that match a filter, newest first. */
  list(
    { author, project, since, until, text, object, withRejections, among }: VersionFilter,
    limit: number,
    offset: number,
  ): Version[] {
    return this.#summaries(
      `SELECT summary FROM versions
       WHERE coalesce(author = :author, TRUE) AND coalesce(instr(message, :text), TRUE)
         AND coalesce(time >= :since, TRUE) AND coalesce(time < :until, TRUE)
         AND (:name IS NULL OR EXISTS (SELECT 1 FROM json_each(projects) WHERE value IN (:name, :id)))
         AND (:object IS NULL OR version IN (SELECT version FROM touches WHERE object IN (:object, :rejection)))
         AND (:of IS NULL OR ${IN_RANGE})
       ORDER BY version DESC LIMIT :limit OFFSET :offset`,
      {
        author: author === undefined ? null : caseFolded(author),
        text: text === undefined ? null : caseFolded(text),
        name: project ? caseFolded(project.name) : null,
        id: project?.id ?? null,
        since: since ?? null,
        until: until ?? null,
        object: object ?? null,
        rejection: object !== undefined && withRejections ? rejectionKeyOf(object) : null,
        ...(among ? rangeParameters(among) : { of: null, without: null }),
        limit,
        offset,
      },
    );
  }

  /** The versions that `to` has and `from` lacks, newest first. */
  between(from: number, to: number): Version[] {
    const sql = `SELECT summary FROM ${VERSIONS_IN_RANGE} ORDER BY version DESC`;
    return this.#summaries(sql, rangeParameters(this.graph.between(from, to)));
  }

  /** Counts the versions in a range, except merges without decisions, which only pass on the work of other versions. */
  countWork(range: VersionRange): number {
    const sql = `SELECT count(*) FROM ${VERSIONS_IN_RANGE} WHERE is_work`;
    return this.database.column<number>(sql, rangeParameters(range))[0] ?? 0;
  }

  count(range: VersionRange): number {
    return this.database.column<number>(`SELECT count(*) FROM ${VERSIONS_IN_RANGE}`, rangeParameters(range))[0] ?? 0;
  }

  /** A caching function that counts the work that `to` has and `from` lacks. It is valid until the next version. */
  workCounter(): (from: number, to: number) => number {
    const [ancestryOf, known] = [this.graph.ancestries(), new Map<string, number>()];
    return (from, to) =>
      remembered(known, `${from} ${to}`, () => this.countWork({ of: ancestryOf(to), without: ancestryOf(from) }));
  }

  /** The merges in an ancestry that it has reverted, and not brought back by reverting the revert. Newest first. */
  revertedMerges(of: Ancestry): { by: number; merge: Version }[] {
    return this.#revertsIn(of).flatMap(({ version, reverts }) => {
      const merge = this.summaryOf(reverts);
      return merge?.kind === 'merge' ? { by: version, merge } : [];
    });
  }

  /** The imports of outside copies, on any branch. Newest first. */
  imports(): Version[] {
    return this.#summaries(
      `SELECT summary FROM versions WHERE summary -> '$.imported' NOT NULL ORDER BY version DESC`,
      {},
    );
  }

  /** The picks and reverts in an ancestry, except those that it has reverted. Newest first. */
  picksAndReverts(of: Ancestry): Version[] {
    const sql = `SELECT summary FROM ${VERSIONS_IN_RANGE} WHERE summary ->> '$.kind' IN ('pick', 'revert') ORDER BY version DESC`;
    const reverts = this.#revertsIn(of);
    return this.#summaries(sql, rangeParameters({ of })).filter(({ version }) => !this.#isUndoneBy(reverts, version));
  }

  /** The reverts in an ancestry that no later one has undone, newest first. */
  #revertsIn(of: Ancestry): Revert[] {
    const all = this.database.all<Omit<Revert, 'undone'>>(
      `SELECT version, reverts FROM versions INDEXED BY reverts
       WHERE reverts IS NOT NULL AND ${sqlInAncestry(':of')} ORDER BY version DESC`,
      { of: JSON.stringify(of) },
    );
    const standing: Revert[] = [];
    for (const { version, reverts } of all)
      if (!this.#isUndoneBy(standing, version))
        standing.push({ version, reverts, undone: this.graph.between(this.graph.parentOf(reverts), reverts) });
    return standing;
  }

  #isUndoneBy(reverts: Revert[], version: number): boolean {
    return reverts.some(
      ({ undone: { of, without = {} } }) => this.graph.contains(of, version) && !this.graph.contains(without, version),
    );
  }

  /** What some versions did to an object, newest first. */
  touchesOf(object: string, among: VersionRange): Touch[] {
    const rows = this.database.all<{ summary: string; checkout: string | null; properties: string | null }>(
      `SELECT summary, checkout, properties FROM touches JOIN versions USING (version)
       WHERE object = :object AND ${IN_RANGE} ORDER BY version DESC`,
      { object, ...rangeParameters(among) },
    );
    return rows.map(({ summary, checkout, properties }) => ({
      version: JSON.parse(summary),
      checkout,
      properties: properties === null ? undefined : JSON.parse(properties),
    }));
  }

  /** The last version on a first-parent chain that changed an object itself. */
  lastChangeTo(object: string, firstParents: Ancestry): number | undefined {
    return this.database.column<number>(
      `SELECT version FROM touches JOIN versions USING (version)
       WHERE object = :object AND properties IS NOT NULL AND ${sqlInAncestry(':firstParents')} ORDER BY version DESC LIMIT 1`,
      { object, firstParents: JSON.stringify(firstParents) },
    )[0];
  }

  /** The last version on a first-parent chain that deleted an object of this type and name. */
  lastDeletionOf(object: ObjectRef, firstParents: Ancestry): number | undefined {
    return this.lastChangeTo(deletionKeyOf(object), firstParents);
  }

  /** The newest versions in which others changed any of these objects, among those that a checkout got as updates. */
  changedByOthers(
    objects: string[],
    checkout: { id: string; opened: string; version: number },
    limit: number,
  ): number[] {
    const firstParents = JSON.stringify(this.graph.firstParentsOf(checkout.version));
    return this.database.column<number>(
      `SELECT DISTINCT version FROM touches JOIN versions USING (version)
       WHERE object IN (SELECT value FROM json_each(:objects)) AND properties IS NOT NULL
         AND checkout IS NOT :id AND time >= :opened AND ${sqlInAncestry(':firstParents')}
       ORDER BY version DESC LIMIT :limit`,
      { objects: JSON.stringify(objects), id: checkout.id, opened: checkout.opened, firstParents, limit },
    );
  }

  #summaries(sql: string, parameters: Record<string, string | number | null>): Version[] {
    return this.database.column<string>(sql, parameters).map((summary) => JSON.parse(summary));
  }
}
