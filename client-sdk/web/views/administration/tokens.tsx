import { useState } from 'react';
import { type Token, wordMatcher } from '../../../browser.ts';
import { useAction, useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { useTitle } from '../../app/urls.ts';
import { NewToken } from '../../parts/widgets/copyable.tsx';
import { Confirm, Field, Form, Submit } from '../../parts/widgets/form.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { SearchBox } from '../../parts/widgets/search-box.tsx';
import { ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';

export function Tokens() {
  useTitle('Tokens');
  const [typed, setTyped] = useState('');
  const matches = ({ user, id, label }: Token) => wordMatcher(typed)(`${user} ${id} ${label}`);
  const [add, isAdministrator] = [useAction('addToken'), useIsAdministrator()];
  return (
    <section className="stack">
      <div className="row">
        <h1 className="grow">Tokens</h1>
        <SearchBox label="Find a token" value={typed} onChange={setTyped} />
      </div>
      <p className="muted">
        A token signs in <code>mud login</code>, this page or a script. Revoking it signs all of those out.
      </p>
      <Form
        label="New token"
        className="box padded row fields"
        onSubmit={({ user, label, days }) =>
          add.mutate({ user: user || undefined, label, days: days ? Number(days) : undefined })
        }
      >
        {isAdministrator && <Field className="grow" label="User" name="user" placeholder="you" />}
        <Field className="grow" label="Label" name="label" />
        <Field label="Days" name="days" type="number" min={1} placeholder="no end" />
        <Submit disabled={add.isPending || add.isSuccess}>Add token</Submit>
      </Form>
      <ErrorNotice error={add.error} />
      {add.data && <NewToken {...add.data} onDone={add.reset} />}
      <Loaded answer={useAnswer('listTokens', {})}>
        {({ tokens }) => (
          <Table
            label="Tokens"
            columns={['User', 'Token', 'Made', 'Ends', 'Action']}
            of={tokens.filter(matches)}
            first={50}
          >
            {(token) => <TokenRow key={token.id} {...token} />}
          </Table>
        )}
      </Loaded>
    </section>
  );
}

function TokenRow({ id, user, label, created, expires }: Token) {
  const revoke = useAction('revokeToken');
  return (
    <tr>
      <td>
        <b>{user}</b>
      </td>
      <td>
        <code>{id}</code> {label}
        <ErrorNotice error={revoke.error} />
      </td>
      <td className="short">
        <Time of={created} />
      </td>
      <td className="short">
        {expires ? <Time of={expires} /> : <span className="muted">never</span>}{' '}
        {expires && Date.parse(expires) < Date.now() && <span className="badge danger">expired</span>}
      </td>
      <td className="short">
        <Confirm
          question={`Revoke this token of ${user}? Whatever was signed in with it is signed out.`}
          onConfirm={() => revoke.mutate({ token: id })}
        >
          Revoke
        </Confirm>
      </td>
    </tr>
  );
}
