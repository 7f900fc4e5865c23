/** The list of a team's people and their projects, and what came of it. */
import { invitationLink } from '../protocol/invitations.ts';
import type { Input, Output } from '../protocol/operations/table.ts';
import { ROLES } from '../protocol/routes.ts';
import { counted } from './layout.ts';
import { badTable, readTable } from './read-csv.ts';

type Imported = Output<'importUsers'>['users'];

const HEADINGS = {
  name: ['name', 'user', 'user name', 'username'],
  role: ['role', 'roles'],
  projects: ['projects', 'project'],
  leads: ['leads', 'lead', 'lead of'],
} as const;

/** The users of a list, and a remark on its columns that mean nothing here. A user may have several rows. */
export function usersInList(
  bytes: Uint8Array,
  path: string,
): { users: Input<'importUsers'>['users']; ignored: string[]; remark: string | false } {
  const { rows, ignored } = readTable(bytes, path, HEADINGS, ['name']);
  if (rows.length === 0) throw badTable(path, 'lists nobody', 'Give each user a row.');
  const namesIn = (cell: string) => cell.split(/[;\n]/).flatMap((name) => name.trim() || []);
  const users = rows.map(({ row, name, ...cells }) => {
    const role = ROLES.find((each) => each === cells.role.toLowerCase().replace('administrator', 'admin'));
    if (!name) throw badTable(path, `has no name in row ${row}`, 'Fill it in.');
    if (cells.role && !role)
      throw badTable(path, `has the role "${cells.role}" in row ${row}`, `Write one of ${ROLES.join(', ')}.`);
    return { row, name, role, projects: namesIn(cells.projects), leads: namesIn(cells.leads) };
  });
  return { users, ignored, remark: ignored.length > 0 && `These columns were not read: ${ignored.join(', ')}.` };
}

export const IMPORTED_USER_COLUMNS = ['User', 'Role', 'Account', 'New grants', 'Invitation'];

export function importedUserRows(users: Imported, server: string): string[][] {
  return users.map(({ name, role, disabled, isNew, grants, invitation }) => [
    name,
    role,
    isNew ? 'new' : disabled ? 'disabled' : 'there already',
    grants.map(({ project, isLead }) => (isLead ? `${project} (lead)` : project)).join('; '),
    invitation ? invitationLink(server, invitation) : '',
  ]);
}

export function importedUsersText(users: Imported, { isDone }: { isDone: boolean }): string {
  const added = users.filter(({ isNew }) => isNew).length;
  const what = `${counted(added, 'user')} and ${counted(users.flatMap(({ grants }) => grants).length, 'grant')}`;
  if (!isDone) return `This would add ${what}.`;
  return `Added ${what}.${added > 0 ? ' Send each new user their invitation. It works once, for a week, and is shown only now.' : ''}`;
}
