import { hash, randomBytes } from 'node:crypto';
import type { Role, Token, User } from '../../../client-sdk/index.ts';
import { Tables } from '../database.ts';

/**
 * The kinds of secret. A `link` signs a browser in once, and a `session` keeps it signed in. An `invitation` is traded
 * for a token, once. Each ends with the token that it came from, if there is one.
 */
export type TokenKind = 'token' | 'link' | 'session' | 'invitation';

/** Who a secret stands for. */
export interface Identity {
  user: User;
  kind: TokenKind;
  id: string;
  /** The id and the expiry of the token itself, or of the one that a link or a session came from. */
  token: string;
  expires: string | null;
}

interface NewToken {
  user: string;
  kind?: TokenKind;
  parent?: string | undefined;
  label?: string | undefined;
  expires?: string | null;
}

const COLUMNS = 'id, user, label, created, expires';

/** A session, link or invitation from after this time was made while the clock was ahead, and would last too long. */
function latestCreation(): string {
  return new Date(Date.now() + 24 * 3600_000).toISOString();
}

/** The users' secrets, kept only as hashes. A secret is 256 random bits, so a quick hash is as safe as a slow one. */
export class Tokens extends Tables {
  add({ user, kind = 'token', parent, label = '', expires = null }: NewToken): Token & { token: string } {
    const secret = `mud_${randomBytes(32).toString('base64url')}`;
    const token = { id: randomBytes(5).toString('hex'), user, label, created: new Date().toISOString(), expires };
    this.database.transaction(() => {
      this.database.run(
        `DELETE FROM tokens WHERE kind != 'token' AND (expires <= ? OR created > ?)`,
        token.created,
        latestCreation(),
      );
      this.database.run(
        `INSERT INTO tokens (${COLUMNS}, hash, kind, parent)
         VALUES (:id, :user, :label, :created, :expires, :hash, :kind, :parent)`,
        { ...token, hash: hash('sha256', secret), kind, parent: parent ?? null },
      );
    });
    return { ...token, token: secret };
  }

  /** The identity for a secret. Undefined unless the secret is known, unexpired, and of an enabled user. */
  identify(secret: string): Identity | undefined {
    const row = this.database.get<Omit<Identity, 'user'> & { name: string; role: Role }>(
      `SELECT name, role, own.kind, own.id, root.id AS token, root.expires
       FROM tokens own JOIN tokens root ON root.id = coalesce(own.parent, own.id) JOIN users ON name = own.user
       WHERE own.hash = :hash AND NOT disabled
         AND coalesce(own.expires > :now, TRUE) AND coalesce(root.expires > :now, TRUE)
         AND (own.kind = 'token' OR own.created <= :latest)`,
      { hash: hash('sha256', secret), now: new Date().toISOString(), latest: latestCreation() },
    );
    if (!row) return undefined;
    const { name, role, ...rest } = row;
    return { user: { name, role, disabled: false }, ...rest };
  }

  /** The tokens of one user, or of everyone. */
  list(user: string | undefined): Token[] {
    return this.database.all(
      `SELECT ${COLUMNS} FROM tokens WHERE kind = 'token' AND coalesce(user = ?, TRUE) ORDER BY user, created`,
      user ?? null,
    );
  }

  find(id: string): Token | undefined {
    return this.database.get(`SELECT ${COLUMNS} FROM tokens WHERE kind = 'token' AND id = ?`, id);
  }

  isUnexpired(id: string): boolean {
    const sql = 'SELECT 1 FROM tokens WHERE id = ? AND coalesce(expires > ?, TRUE)';
    return this.database.get(sql, id, new Date().toISOString()) !== undefined;
  }

  setExpiry(id: string, expires: string): void {
    this.database.run('UPDATE tokens SET expires = ? WHERE id = ?', expires, id);
  }

  /** Removes a token, and returns whether it was there. */
  remove(id: string): boolean {
    return this.database.run('DELETE FROM tokens WHERE id = ?', id).changes > 0;
  }

  /** Ends a user's sessions, links and invitations. Their tokens stay. */
  removeAllButTokens(user: string): void {
    this.database.run(`DELETE FROM tokens WHERE kind != 'token' AND user = ?`, user);
  }

  removeInvitations(user: string): void {
    this.database.run(`DELETE FROM tokens WHERE kind = 'invitation' AND user = ?`, user);
  }
}
