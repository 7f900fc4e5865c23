import { mkdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { remove } from '../../../client-sdk/index.ts';
import { type Access, Database, isCorruption } from '../database.ts';

/** The index's schema number. Raise it when the tables or the outlines change: any other index is rebuilt from git. */
export const INDEX_SCHEMA = 5;

/** The index's tables. A `line` is a segment of history, and a `term` the hash of an object's id. */
const TABLES = `
  CREATE TABLE paths (id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, folder TEXT NOT NULL) STRICT;
  CREATE INDEX paths_by_folder ON paths (folder);
  CREATE TABLE files (
    id INTEGER PRIMARY KEY AUTOINCREMENT, path INTEGER NOT NULL, line INTEGER NOT NULL, version INTEGER NOT NULL,
    hash TEXT, size INTEGER NOT NULL, names TEXT NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX files_by_path ON files (path, line, version);
  CREATE INDEX files_by_version ON files (version);
  CREATE TABLE outlines (file INTEGER PRIMARY KEY, json TEXT NOT NULL) STRICT;
  CREATE TABLE terms (term INTEGER, path INTEGER, PRIMARY KEY (term, path)) STRICT, WITHOUT ROWID;
  CREATE TABLE versions (
    version INTEGER PRIMARY KEY, "commit" TEXT NOT NULL, summary TEXT NOT NULL, time TEXT NOT NULL,
    author TEXT NOT NULL, message TEXT NOT NULL, projects TEXT NOT NULL, checkout TEXT, request TEXT,
    branch TEXT NOT NULL, line INTEGER NOT NULL, parent INTEGER NOT NULL, merged INTEGER, reverts INTEGER,
    is_work INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX versions_by_commit ON versions ("commit");
  CREATE INDEX versions_by_line ON versions (line, version);
  CREATE INDEX forks_and_merges ON versions (version) WHERE version = line OR merged IS NOT NULL;
  CREATE INDEX reverts ON versions (version) WHERE reverts IS NOT NULL;
  CREATE INDEX versions_by_request ON versions (request);
  CREATE TABLE touches (
    object TEXT, version INTEGER, properties TEXT, PRIMARY KEY (object, version)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE writes (
    object TEXT, key TEXT, version INTEGER, origin INTEGER, outcome TEXT, purpose TEXT,
    PRIMARY KEY (object, key, version, origin, outcome)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX writes_by_version ON writes (version);
  CREATE INDEX writes_overruled ON writes (version, key) WHERE outcome = 'overruled';
  CREATE INDEX writes_by_purpose ON writes (purpose) WHERE purpose IS NOT NULL;
  CREATE TABLE twins (version INTEGER NOT NULL, one TEXT NOT NULL, other TEXT NOT NULL) STRICT;
`;

/** The path of an index. It is inside the master's repository, where git ignores it, so one rename installs both. */
export function indexFileIn(repository: string): string {
  return join(repository, 'mud', 'index.db');
}

/** Opens an index for writing. One that is missing, unreadable or of another release starts empty. */
export function openIndex(repository: string, access: Access = 'rebuildable'): Database {
  const path = indexFileIn(repository);
  mkdirSync(dirname(path), { recursive: true });
  try {
    const index = new Database(path, access);
    if (index.schema === 0) index.applySchema(INDEX_SCHEMA, TABLES);
    if (index.schema === INDEX_SCHEMA) return index;
    index.close();
  } catch (error) {
    if (!isCorruption(error)) throw error;
  }
  deleteIndex(repository);
  return openIndex(repository, access);
}

/** Syncs a closed index that was written with `staging` access. It is asynchronous, since a large one takes a while. */
export async function syncIndex(repository: string): Promise<void> {
  const file = await open(indexFileIn(repository), 'r+');
  await file.sync().finally(() => file.close());
}

export function deleteIndex(repository: string): void {
  remove(dirname(indexFileIn(repository)));
}
