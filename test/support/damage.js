/** What a failing disk does to files. */
import { chmodSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { git } from './git.js';

export function execute(file, sql) {
  new Sqlite(file).exec(sql).close();
}

/** A repository's packs, oldest first. */
export function packsIn(repository) {
  const folder = join(repository, 'objects', 'pack');
  return readdirSync(folder)
    .flatMap((name) => (name.endsWith('.pack') ? join(folder, name) : []))
    .sort((one, other) => statSync(one).mtimeMs - statSync(other).mtimeMs);
}

export function cutOff(file, bytes = statSync(file).size >> 1) {
  chmodSync(file, 0o600);
  truncateSync(file, statSync(file).size - bytes);
}

/** Zeroes the first page of one table in a database that nothing has open. */
export function damageTable(file, table) {
  const database = new Sqlite(file);
  const page = database.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table);
  const size = database.pragma('page_size', { simple: true });
  database.close();
  writeFileSync(file, readFileSync(file).fill(0, (page - 1) * size, page * size));
}

/** Changes one byte of an object where it lies in a pack. */
export function damageObject(repository, name) {
  const id = git(repository, 'rev-parse', name);
  for (const pack of packsIn(repository)) {
    const offset = new RegExp(`^${id} \\w+ +\\d+ \\d+ (\\d+)`, 'm').exec(
      git(repository, 'verify-pack', '-v', pack),
    )?.[1];
    if (!offset) continue;
    const bytes = readFileSync(pack);
    bytes[Number(offset) + 30] ^= 0xff;
    chmodSync(pack, 0o600);
    writeFileSync(pack, bytes);
  }
}
