import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import {
  csv,
  IMPORTED_USER_COLUMNS,
  type Input,
  importedUserRows,
  importedUsersText,
  usersInList,
} from '../../../browser.ts';
import { client, useAction, useAnswer } from '../../app/api.ts';
import { download } from '../../parts/widgets/download.ts';
import { TableField } from '../../parts/widgets/files.tsx';
import { NameSelect } from '../../parts/widgets/form.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { ErrorNotice, StatusNotice } from '../../parts/widgets/states.tsx';

/** Adds the users and grants of a CSV list, after showing what that would add. */
export function UserList() {
  const masters = useAnswer('listMasters', {}).data?.masters.map(({ name }) => name) ?? [];
  const [[chosen, choose], add] = [useState<string>(), useAction('importUsers')];
  const master = chosen ?? masters[0];
  const preview = useMutation({
    async mutationFn({ bytes, name }: { bytes: Uint8Array; name: string }) {
      add.reset();
      const { users, remark } = usersInList(bytes, name);
      const request: Input<'importUsers'> = { master: master ?? '', users };
      return { request, remark, ...(await client.call('importUsers', { ...request, dryRun: true })) };
    },
  });
  const users = add.data?.users ?? preview.data?.users;
  const rows = importedUserRows(users ?? [], client.url);
  if (!master) return null;
  return (
    <section className="stack" aria-label="Users from a list">
      <div className="box padded row">
        <TableField label="Or add those of a CSV list" onRead={(bytes, name) => preview.mutate({ bytes, name })} />
        <span className="muted grow">Its columns are name, role, projects and leads.</span>
        {masters.length > 1 && !users && (
          <NameSelect label="Projects of" value={master} groups={{ Masters: masters }} onChange={choose} />
        )}
      </div>
      <ErrorNotice error={preview.error ?? add.error} />
      {users && preview.data && (
        <>
          <StatusNotice tone={add.data ? 'success' : 'info'}>
            {importedUsersText(users, { isDone: add.isSuccess })} {preview.data.remark}{' '}
            {add.data ? (
              <button
                type="button"
                onClick={() => download(['invitations'], 'csv', csv([IMPORTED_USER_COLUMNS, ...rows]))}
              >
                Download the invitations
              </button>
            ) : (
              <button
                type="button"
                className="primary"
                disabled={add.isPending}
                onClick={() => add.mutate(preview.data.request)}
              >
                Add them
              </button>
            )}
          </StatusNotice>
          <Table label="Listed users" columns={IMPORTED_USER_COLUMNS.slice(0, -1)} of={rows} first={20}>
            {(cells) => (
              <tr key={cells[0]}>
                {IMPORTED_USER_COLUMNS.slice(0, -1).map((column, place) => (
                  <td key={column}>{cells[place]}</td>
                ))}
              </tr>
            )}
          </Table>
        </>
      )}
    </section>
  );
}
