import { MudError } from '../../../merge-engine/basics.ts';

/**
 * The tables of `state.db`, as the steps that made them: the Nth raises the format to N. A new database takes them all,
 * so it cannot differ from a migrated one. A step that has been released is never edited: add one.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE users (
    name TEXT PRIMARY KEY, folded TEXT NOT NULL UNIQUE, role TEXT NOT NULL, disabled INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE TABLE tokens (
    id TEXT PRIMARY KEY, hash TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, user TEXT NOT NULL REFERENCES users,
    parent TEXT REFERENCES tokens ON DELETE CASCADE, label TEXT NOT NULL, created TEXT NOT NULL, expires TEXT
  ) STRICT;
  CREATE TABLE grants (
    master TEXT, project TEXT, user TEXT REFERENCES users, PRIMARY KEY (master, project, user)
  ) STRICT;
  CREATE TABLE audit (
    id INTEGER PRIMARY KEY, time TEXT NOT NULL, user TEXT, action TEXT NOT NULL, detail TEXT NOT NULL,
    address TEXT NOT NULL
  ) STRICT;
  CREATE TABLE holders (master TEXT PRIMARY KEY, holder TEXT NOT NULL) STRICT;
  CREATE TABLE checkouts (
    id TEXT PRIMARY KEY, master TEXT NOT NULL, user TEXT NOT NULL REFERENCES users, opened TEXT NOT NULL,
    version INTEGER NOT NULL, scope TEXT, projects TEXT, carried TEXT NOT NULL DEFAULT '[]'
  ) STRICT;
  CREATE TABLE edits (
    checkout TEXT REFERENCES checkouts ON DELETE CASCADE, id TEXT, type TEXT NOT NULL, name TEXT NOT NULL,
    PRIMARY KEY (checkout, id)
  ) STRICT;
  CREATE TABLE merges (
    checkout TEXT PRIMARY KEY REFERENCES checkouts ON DELETE CASCADE, request TEXT NOT NULL,
    conflicts TEXT NOT NULL, decided TEXT NOT NULL, decisions TEXT NOT NULL
  ) STRICT;
  CREATE TABLE merge_files (
    checkout TEXT REFERENCES merges ON DELETE CASCADE, path TEXT, before BLOB, after BLOB, PRIMARY KEY (checkout, path)
  ) STRICT;
  `,
  `
  ALTER TABLE checkouts ADD COLUMN branch TEXT NOT NULL DEFAULT 'main';
  CREATE TABLE branch_holders (
    master TEXT, branch TEXT, holder TEXT NOT NULL, PRIMARY KEY (master, branch)
  ) STRICT;
  INSERT INTO branch_holders SELECT master, 'main', holder FROM holders;
  DROP TABLE holders;
  ALTER TABLE branch_holders RENAME TO holders;
  CREATE TABLE environments (
    id INTEGER PRIMARY KEY, master TEXT NOT NULL, name TEXT NOT NULL, folded TEXT NOT NULL, time TEXT NOT NULL,
    user TEXT NOT NULL REFERENCES users, UNIQUE (master, folded)
  ) STRICT;
  CREATE TABLE environment_values (
    environment INTEGER REFERENCES environments ON DELETE CASCADE, object TEXT, type TEXT NOT NULL, name TEXT NOT NULL,
    settings TEXT NOT NULL, marked TEXT, PRIMARY KEY (environment, object)
  ) STRICT;
  CREATE TABLE deployments (
    id INTEGER PRIMARY KEY, environment INTEGER NOT NULL REFERENCES environments ON DELETE CASCADE,
    version INTEGER NOT NULL, commit_id TEXT NOT NULL, time TEXT NOT NULL, user TEXT NOT NULL REFERENCES users
  ) STRICT;
  ALTER TABLE grants ADD COLUMN leads INTEGER NOT NULL DEFAULT 0;
  CREATE TABLE protections (
    master TEXT, branch TEXT, approvals INTEGER NOT NULL, tests TEXT NOT NULL, PRIMARY KEY (master, branch)
  ) STRICT;
  CREATE TABLE proposals (
    id TEXT PRIMARY KEY, master TEXT NOT NULL, number INTEGER NOT NULL, branch TEXT NOT NULL,
    author TEXT NOT NULL REFERENCES users, checkout TEXT NOT NULL, status TEXT NOT NULL, revision INTEGER NOT NULL,
    is_held INTEGER NOT NULL, landed INTEGER, decisions TEXT NOT NULL, dormant TEXT NOT NULL,
    UNIQUE (master, number)
  ) STRICT;
  CREATE INDEX proposals_by_checkout ON proposals (checkout);
  CREATE TABLE proposal_contents (
    proposal TEXT REFERENCES proposals, revision INTEGER, content TEXT NOT NULL, changes TEXT NOT NULL,
    PRIMARY KEY (proposal, revision)
  ) STRICT;
  CREATE TABLE proposal_files (
    proposal TEXT, revision INTEGER, path TEXT, before BLOB, after BLOB, PRIMARY KEY (proposal, revision, path),
    FOREIGN KEY (proposal, revision) REFERENCES proposal_contents
  ) STRICT;
  CREATE TABLE proposal_entries (
    proposal TEXT REFERENCES proposals, id INTEGER, time TEXT NOT NULL, user TEXT NOT NULL, revision INTEGER NOT NULL,
    act TEXT NOT NULL, PRIMARY KEY (proposal, id)
  ) STRICT;
  CREATE TABLE webhooks (
    id INTEGER PRIMARY KEY AUTOINCREMENT, master TEXT NOT NULL, url TEXT NOT NULL, secret TEXT NOT NULL,
    topics TEXT NOT NULL, time TEXT NOT NULL, user TEXT NOT NULL REFERENCES users
  ) STRICT;
  CREATE TABLE webhook_deliveries (
    id INTEGER PRIMARY KEY, webhook INTEGER NOT NULL REFERENCES webhooks ON DELETE CASCADE, key TEXT NOT NULL,
    event TEXT NOT NULL, body TEXT NOT NULL, time TEXT NOT NULL, attempts TEXT NOT NULL, due TEXT
  ) STRICT;
  CREATE INDEX webhook_deliveries_by_webhook ON webhook_deliveries (webhook, id);
  CREATE INDEX webhook_deliveries_due ON webhook_deliveries (due) WHERE due IS NOT NULL;
  `,
  `
  ALTER TABLE deployments ADD COLUMN replaced TEXT;
  `,
  `
  CREATE TABLE environment_exports (
    id INTEGER PRIMARY KEY, environment INTEGER NOT NULL REFERENCES environments ON DELETE CASCADE,
    commit_id TEXT NOT NULL, settings TEXT NOT NULL
  ) STRICT;
  ALTER TABLE webhooks ADD COLUMN format TEXT NOT NULL DEFAULT 'json';
  ALTER TABLE webhooks ADD COLUMN paused_until TEXT;
  ALTER TABLE webhooks ADD COLUMN gone TEXT;
  `,
  `
  CREATE TABLE catalogs (
    master TEXT PRIMARY KEY, digest TEXT NOT NULL, time TEXT NOT NULL, user TEXT NOT NULL REFERENCES users,
    item_count INTEGER NOT NULL, damaged_count INTEGER NOT NULL, unknown_count INTEGER NOT NULL
  ) STRICT;
  CREATE TABLE catalog_items (
    id INTEGER PRIMARY KEY, master TEXT NOT NULL, hash TEXT NOT NULL, file TEXT NOT NULL, path TEXT NOT NULL,
    kind TEXT NOT NULL, is_unknown INTEGER NOT NULL, is_staged INTEGER NOT NULL, UNIQUE (master, hash)
  ) STRICT;
  CREATE INDEX catalog_items_by_file ON catalog_items (file);
  CREATE TABLE catalog_needs (
    item INTEGER REFERENCES catalog_items ON DELETE CASCADE, file TEXT, PRIMARY KEY (item, file)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX catalog_needs_by_file ON catalog_needs (file);
  CREATE TABLE catalog_names (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE) STRICT;
  CREATE TABLE catalog_words (
    name INTEGER REFERENCES catalog_names ON DELETE CASCADE, word TEXT, PRIMARY KEY (name, word)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX catalog_words_by_word ON catalog_words (word);
  CREATE TABLE catalog_uses (
    item INTEGER REFERENCES catalog_items ON DELETE CASCADE, name INTEGER REFERENCES catalog_names,
    PRIMARY KEY (item, name)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX catalog_uses_by_name ON catalog_uses (name);
  `,
  `
  CREATE TABLE project_containers (master TEXT, project TEXT, object TEXT, PRIMARY KEY (master, project, object)) STRICT;
  `,
];

/** The format of the shared directory, which is that of its database. */
export const FORMAT = MIGRATIONS.length;

export function newerFormat(path: string, format: number): MudError {
  return new MudError(
    'input/newer-format',
    `${path} has format ${format}, from a newer release of mud.`,
    'Upgrade mud. The directory has not been touched.',
    { format },
  );
}
