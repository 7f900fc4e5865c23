import { useQueries } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { ROLES, type Role, type User, wordMatcher } from '../../../browser.ts';
import { queryFor, useAction, useAnswer } from '../../app/api.ts';
import { useUser } from '../../app/session.tsx';
import { to, useTitle } from '../../app/urls.ts';
import { NewInvitation } from '../../parts/team/invitation.tsx';
import { NewToken } from '../../parts/widgets/copyable.tsx';
import { Field, Form, Options, Select, Submit } from '../../parts/widgets/form.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { useConfirm } from '../../parts/widgets/outdated.tsx';
import { SearchBox } from '../../parts/widgets/search-box.tsx';
import { Empty, ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { UserList } from './user-list.tsx';

export function Users() {
  useTitle('Users');
  const [typed, setTyped] = useState('');
  const projectsOf = useGrants();
  return (
    <>
      <div className="row">
        <h1 className="grow">Users</h1>
        <SearchBox label="Find a user" value={typed} onChange={setTyped} />
      </div>
      <NewUser />
      <UserList />
      <Loaded answer={useAnswer('listUsers', {})}>
        {({ users }) => (
          <Table
            label="Users"
            columns={['User', 'Role', 'May check out', 'Account']}
            of={users.filter(({ name }) => wordMatcher(typed)(name))}
            first={50}
            empty={<Empty title="No user has such a name" />}
          >
            {(user) => <UserRow key={user.name} user={user} projects={projectsOf(user.name)} />}
          </Table>
        )}
      </Loaded>
    </>
  );
}

/** A lookup of the names of a user's projects, in all masters. It returns undefined until they are loaded. */
function useGrants(): (user: string) => string[] | undefined {
  const masters = useAnswer('listMasters', {}).data?.masters ?? [];
  const answers = useQueries({ queries: masters.map(({ name }) => queryFor('listProjects', { master: name })) });
  const projects = answers.flatMap(({ data }, index) =>
    (data?.projects ?? []).map(({ name, grants }) => ({
      grants,
      name: masters.length > 1 ? `${name} (${masters[index]?.name})` : name,
    })),
  );
  return (user) =>
    answers.every(({ data }) => data)
      ? projects.filter(({ grants }) => grants.includes(user)).map(({ name }) => name)
      : undefined;
}

function NewUser() {
  const add = useAction('addUser');
  return (
    <>
      <Form
        label="New user"
        className="box padded row fields"
        onSubmit={({ name = '', role }, form) =>
          add.mutate({ name: name.trim(), role: role as Role }, { onSuccess: () => form.reset() })
        }
      >
        <Field className="grow" label="Name" name="name" autoComplete="off" required />
        <label>
          Role
          <select name="role" defaultValue="developer">
            <Options of={ROLES} />
          </select>
        </label>
        <Submit disabled={add.isPending}>Add user</Submit>
      </Form>
      <ErrorNotice error={add.error} />
      {add.data && <NewInvitation {...add.data} />}
      {add.data && <NewToken user={add.data.name} token={add.data.token} />}
    </>
  );
}

function UserRow({ user: { name: user, role, disabled }, projects }: { user: User; projects: string[] | undefined }) {
  const [edit, addToken, isMe] = [useAction('editUser'), useAction('addToken'), useUser().name === user];
  const invite = useAction('inviteUser');
  const ask = useConfirm();
  const change = (wanted: { role: Role } | { disabled: boolean }, question?: string) => {
    const warning = isMe ? 'This is your own account. Only another administrator can undo this.' : question;
    if (!warning || ask(warning)) edit.mutate({ user, ...wanted });
  };
  return (
    <>
      <tr>
        <td>
          <b>{user}</b> {isMe && <span className="badge">you</span>}{' '}
          {disabled && <span className="badge danger">disabled</span>}
        </td>
        <td className="short">
          <RoleChoice
            key={role}
            user={user}
            role={role}
            onChange={(next) =>
              change(
                { role: next },
                next === 'admin' ? `Make ${user} an administrator, who may do everything?` : undefined,
              )
            }
          />
        </td>
        <td>
          {role === 'developer' ? (
            projects && <Link href={to.grants({ user })}>{projects.join(', ') || 'Grant a project…'}</Link>
          ) : (
            <span className="muted">{role === 'admin' ? 'Everything' : 'Nothing'}</span>
          )}
        </td>
        <td className="short">
          <button
            type="button"
            aria-label={`Invite ${user}`}
            disabled={disabled || invite.isPending}
            onClick={() => invite.mutate({ user })}
          >
            Invite
          </button>{' '}
          <button
            type="button"
            aria-label={`New token for ${user}`}
            disabled={disabled || addToken.isPending || addToken.isSuccess}
            onClick={() => addToken.mutate({ user })}
          >
            New token
          </button>{' '}
          <button
            type="button"
            aria-label={`${disabled ? 'Enable' : 'Disable'} ${user}`}
            disabled={edit.isPending}
            onClick={() =>
              change(
                { disabled: !disabled },
                disabled ? `Enable ${user} again?` : `Disable ${user}? That signs them out, and ends their invitation.`,
              )
            }
          >
            {disabled ? 'Enable' : 'Disable'}
          </button>
        </td>
      </tr>
      {(edit.error || addToken.error || addToken.data || invite.error || invite.data) && (
        <tr>
          <td colSpan={4}>
            <ErrorNotice error={edit.error ?? addToken.error ?? invite.error} />
            {invite.data && <NewInvitation {...invite.data} />}
            {addToken.data && <NewToken {...addToken.data} onDone={addToken.reset} />}
          </td>
        </tr>
      )}
    </>
  );
}

/** A user's role. A choice takes effect only by its button, since an arrow key alone changes a select. */
function RoleChoice({ user, role, onChange }: { user: string; role: Role; onChange(role: Role): void }) {
  const [chosen, choose] = useState(role);
  return (
    <>
      <Select label={`Role of ${user}`} value={chosen} options={ROLES} onChange={(next) => choose(next as Role)} />{' '}
      {chosen !== role && (
        <button type="button" className="primary" onClick={() => onChange(chosen)}>
          Make {user} {chosen}
        </button>
      )}
    </>
  );
}
