/** Keeps a restore from giving back the rights that were taken away after its backup. */
import type { Token } from '../../../client-sdk/index.ts';
import type { Value } from '../../storage/database.ts';
import type { State } from '../../storage/state/state.ts';

export type LaterRights =
  /** The replaced database could be read, and its users, tokens, grants and protections are kept. */
  { isKnown: true; disabled: string[]; revoked: Token[]; hasAuditTrail: boolean } | { isKnown: false };

const RIGHTS = ['users', 'tokens', 'grants', 'protections'];
const TRAIL = 'audit';

/** Replaces who may do what in a backup's state with what a later one says, if those tables of it are sound. */
export function keepLaterRights(saved: State, later: State | undefined): LaterRights {
  const isSound = (table: string) => later?.database.damage(table) === undefined;
  const hasAuditTrail = isSound(TRAIL);
  if (!later || !RIGHTS.every(isSound) || !isContinuedBy(saved, later, hasAuditTrail)) {
    // An invitation or a link may have been used since.
    saved.database.run(`DELETE FROM tokens WHERE kind != 'token'`);
    return { isKnown: false };
  }
  const users = saved.accounts.list().filter(({ disabled }) => !disabled);
  const disabled = users.flatMap(({ name }) => (later.accounts.get(name).disabled ? name : []));
  const revoked = saved.tokens.list(undefined).filter(({ id }) => !later.tokens.find(id));
  saved.database.transaction(() => {
    saved.database.run('PRAGMA defer_foreign_keys = ON');
    for (const table of hasAuditTrail ? [...RIGHTS, TRAIL] : RIGHTS) {
      saved.database.run(`DELETE FROM ${table}`);
      for (const row of later.database.all<Record<string, Value>>(`SELECT * FROM ${table}`))
        saved.database.run(`INSERT INTO ${table} VALUES (${Object.keys(row).map((column) => `:${column}`)})`, row);
    }
  });
  return { isKnown: true, disabled, revoked, hasAuditTrail };
}

/** Whether a state has all of another's users and audit trail. It has not if it is older, or another server's. */
function isContinuedBy(saved: State, later: State, hasAuditTrail: boolean): boolean {
  const names = new Set(later.accounts.list().map(({ name }) => name));
  if (!saved.accounts.list().every(({ name }) => names.has(name))) return false;
  const last = saved.database.get<{ id: number; time: string }>('SELECT id, time FROM audit ORDER BY id DESC');
  return !last || !hasAuditTrail || !!later.database.get('SELECT 1 FROM audit WHERE id = :id AND time = :time', last);
}
