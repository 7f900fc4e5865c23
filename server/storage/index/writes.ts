import { groupBy, PRESENCE, writesOf } from '../../../merge-engine/basics.ts';
import type { Holder, RecordedWrite, Twins, Write } from '../../../merge-engine/index.ts';
import { Tables } from '../database.ts';
import type { VersionRecord } from '../record.ts';
import { type Ancestry, Graph, rangeParameters, sqlInAncestry, VERSIONS_IN_RANGE, type VersionRange } from './graph.ts';

type Row = Omit<RecordedWrite, 'purpose'> & { purpose: string | null };

const COLUMNS = 'object, purpose, key, version, origin, outcome';

/** What each version did to each value, and the twins that merges and picks have found. */
export class WriteIndex extends Tables {
  readonly #graph = new Graph(this.database);

  add(record: VersionRecord): void {
    const { version } = record;
    for (const { object, purpose = null, key, origin = version, outcome } of this.#writesIn(record))
      this.database.run(
        `INSERT OR IGNORE INTO writes (${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)`,
        ...[object, purpose, key, version, origin, outcome],
      );
    for (const [one, other] of twinsIn(record))
      this.database.run('INSERT INTO twins VALUES (?, ?, ?)', version, one, other);
  }

  agreesWith(record: VersionRecord): boolean {
    const { version } = record;
    const keysOf = (writes: Write[]) =>
      new Set(writes.map(({ object, key, origin = version, outcome }) => [object, key, origin, outcome].join('\n')));
    const [held, expected] = [keysOf(this.madeIn(version)), keysOf(this.#writesIn(record))];
    const [twins] = this.database.column<number>('SELECT count(*) FROM twins WHERE version = ?', version);
    return (
      held.size === expected.size && [...expected].every((write) => held.has(write)) && twins === twinsIn(record).length
    );
  }

  /** The writes of all branches to the object with this id, or to the privilege containers with this purpose. */
  to(holder: string): RecordedWrite[] {
    return this.#all(`SELECT ${COLUMNS} FROM writes WHERE object = :holder OR purpose = :holder`, { holder });
  }

  madeIn(version: number): RecordedWrite[] {
    return this.#all(`SELECT ${COLUMNS} FROM writes WHERE version = :version`, { version });
  }

  /** The writes that have changed an object on a branch, newest first. */
  appliedTo(object: string, firstParents: Ancestry): RecordedWrite[] {
    return this.#all(
      `SELECT ${COLUMNS} FROM writes JOIN versions USING (version)
       WHERE object = :object AND outcome = 'applied' AND ${sqlInAncestry(':firstParents')} ORDER BY version DESC, key DESC`,
      { object, firstParents: JSON.stringify(firstParents) },
    );
  }

  holdersIn(range: VersionRange): Holder[] {
    const sql = `SELECT DISTINCT object, purpose FROM (SELECT version FROM ${VERSIONS_IN_RANGE}) CROSS JOIN writes USING (version)`;
    return this.#all(sql, rangeParameters(range));
  }

  twins(): Twins[] {
    const rows = this.database.all<{ one: string; other: string }>('SELECT DISTINCT one, other FROM twins');
    return rows.map(({ one, other }) => [one, other]);
  }

  /** The version that first made a write's value: its origin or, if that merge only kept it, an earlier one. */
  writerOf({ object, purpose, key, origin }: RecordedWrite): number {
    const [kept] = this.database.column<string>(
      `SELECT object FROM writes WHERE version = :origin AND outcome = 'overruled' AND key = :key
       AND (object = :object OR purpose = :purpose)`,
      { origin, key, object, purpose: purpose ?? null },
    );
    const earlier = kept === undefined ? [] : this.appliedTo(kept, this.#graph.firstParentsOf(origin));
    const write = earlier.find((each) => each.key === key || each.key === PRESENCE);
    return write && write.origin < origin ? this.writerOf(write) : origin;
  }

  /** An id, and those of its twins. */
  idsOf(id: string): string[] {
    return this.database.column<string>(
      `WITH RECURSIVE ids (id) AS (
         SELECT :id UNION SELECT iif(one = id, other, one) FROM twins JOIN ids ON id IN (one, other)
       ) SELECT id FROM ids`,
      { id },
    );
  }

  #writesIn(record: VersionRecord): Write[] {
    if (record.writes) return record.writes;
    const own = record.changes.flatMap(writesOf);
    const source = record.picks ?? record.parents[1];
    return source === undefined ? own : this.#inferWrites(record, own, source);
  }

  /**
   * Works out the writes of a pick or a merge whose record lacks them, as those of the release af51e16 do. A change
   * came from the source, unless a decision gave it a value of its own. The rest of a picked version is `undecided`.
   */
  #inferWrites({ decisions, picks, parents: [parent = 0] }: VersionRecord, own: Write[], source: number): Write[] {
    const [firstParents, had] = [this.#graph.firstParentsOf(source), this.#graph.ancestryOf(parent)];
    const typed = new Set(decisions.flatMap(({ choice, object }) => ('take' in choice ? [] : object.id)));
    const applied = [...groupBy(own, ({ object }) => object)].flatMap(([object, writes]) => {
      const offered = typed.has(object) ? [] : this.appliedTo(object, firstParents);
      return writes.map((write) => {
        const origin = offered.find(({ key }) => key === write.key || key === PRESENCE)?.origin;
        return { ...write, origin: origin === undefined || this.#graph.contains(had, origin) ? undefined : origin };
      });
    });
    const known = new Set(applied.map(({ object, key, origin }) => `${object} ${key} ${origin}`));
    const unclear = (picks === undefined ? [] : this.madeIn(picks)).filter(
      ({ object, key, origin, outcome }) => outcome === 'applied' && !known.has(`${object} ${key} ${origin}`),
    );
    return [...applied, ...unclear.map((write): Write => ({ ...write, outcome: 'undecided' }))];
  }

  #all(sql: string, parameters: Record<string, string | number>): RecordedWrite[] {
    return this.database.all<Row>(sql, parameters).map((row) => ({ ...row, purpose: row.purpose ?? undefined }));
  }
}

/** A record's twins. One without `writes` also lists objects that lost a name, and their contents: not twins. */
function twinsIn({ twins = [], writes, decisions }: VersionRecord): Twins[] {
  if (writes) return twins;
  const effects = decisions.flatMap(({ choice, choices }) => ('take' in choice ? choices[choice.take].effects : []));
  const deleted = effects.flatMap(({ action, object, contents = [] }) =>
    action === 'deletes' ? [object, ...contents] : [],
  );
  return twins.filter(([lost]) => !deleted.some(({ id }) => id === lost));
}
