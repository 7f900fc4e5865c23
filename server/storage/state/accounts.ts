import type { Role, User } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../case-folded.ts';
import { Tables } from '../database.ts';

type Row = Omit<User, 'disabled'> & { disabled: number };

export class Accounts extends Tables {
  list(): User[] {
    return this.database.all<Row>('SELECT name, role, disabled FROM users ORDER BY folded').map(toUser);
  }

  get(name: string): User {
    const user = this.find(name);
    if (user) return user;
    throw new MudError('not-found/unknown-user', `There is no user ${name}.`, 'Choose one from the list of users.', {
      user: name,
    });
  }

  getEnabled(name: string): User {
    const user = this.get(name);
    if (!user.disabled) return user;
    throw new MudError('input/user-disabled', `${user.name} is disabled.`, 'An administrator can enable them.', {
      user: user.name,
    });
  }

  add(name: string, role: Role): User {
    const existing = this.find(name);
    if (existing)
      throw new MudError(
        'input/user-exists',
        `There is already a user ${existing.name}.`,
        'Choose another name, or make them a token.',
        { user: existing.name },
      );
    this.database.run('INSERT INTO users (name, folded, role) VALUES (?, ?, ?)', name, caseFolded(name), role);
    return this.get(name);
  }

  edit(name: string, change: { role?: Role | undefined; disabled?: boolean | undefined }): User {
    const user = this.get(name);
    const { role = user.role, disabled = user.disabled } = change;
    return this.database.transaction(() => {
      this.database.run('UPDATE users SET role = ?, disabled = ? WHERE name = ?', role, Number(disabled), user.name);
      if (this.list().some((each) => each.role === 'admin' && !each.disabled)) return this.get(name);
      throw new MudError(
        'input/last-administrator',
        `${user.name} is the last administrator.`,
        'Make someone else one first.',
        { user: user.name },
      );
    });
  }

  find(name: string): User | undefined {
    const row = this.database.get<Row>('SELECT name, role, disabled FROM users WHERE folded = ?', caseFolded(name));
    return row && toUser(row);
  }
}

function toUser(row: Row): User {
  return { ...row, disabled: row.disabled === 1 };
}
