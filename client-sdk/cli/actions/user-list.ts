import { chmodSync, readFileSync } from 'node:fs';
import { refuseUnwritable } from '../../folder/output.ts';
import { invitationLink } from '../../protocol/invitations.ts';
import { lines, paragraphs, table } from '../../text/layout.ts';
import { IMPORTED_USER_COLUMNS, importedUserRows, importedUsersText, usersInList } from '../../text/user-list.ts';
import type { Invocation, Result } from '../command.ts';
import { serverFor } from '../context.ts';
import { type TableOptions, tableResult } from '../documents.ts';

export async function importUsers({
  args: [path = ''],
  options,
}: Invocation<TableOptions & { dryRun?: boolean }>): Promise<Result> {
  const { dryRun, output, format } = options;
  const { users: listed, ignored, remark } = usersInList(readFileSync(path), path);
  // The invitations are given only once, so their file must not fail afterwards.
  if (output !== undefined) refuseUnwritable(output);
  const { client, master } = await serverFor(options);
  const { users } = await client.call('importUsers', { master, users: listed, dryRun });
  const withLinks = users.map(({ invitation, ...user }) => ({
    ...user,
    invitation: invitation && { ...invitation, link: invitationLink(client.url, invitation) },
  }));
  const rows = [IMPORTED_USER_COLUMNS, ...importedUserRows(users, client.url)];
  const summary = lines(importedUsersText(users, { isDone: !dryRun }), remark);
  const result = tableResult(
    { users: withLinks, ignoredColumns: ignored },
    () => paragraphs(table(rows), summary),
    () => rows,
    options,
  );
  if (output !== undefined) chmodSync(output, 0o600);
  return output === undefined && (format ?? 'text') === 'text' ? result : { ...result, remark: summary };
}
