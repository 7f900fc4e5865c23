/** An environment's connections, which only an administrator sees. */

import { Link } from 'wouter';
import { counted, type EnvironmentDetails, MudError, type Output, savedText } from '../../../browser.ts';
import { client, useAnswer, useRefetchingMutation } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { ObjectName } from '../../parts/changes/names.tsx';
import { Field, Form } from '../../parts/widgets/form.tsx';
import { Table } from '../../parts/widgets/lists.tsx';
import { ReconnectingNote } from '../../parts/widgets/outdated.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';
import { ErrorNotice, StatusNotice } from '../../parts/widgets/states.tsx';

export function Connections({ details: { version, pools, variables } }: { details: EnvironmentDetails }) {
  const nameOf = ({ object, isInVersion }: (typeof pools | typeof variables)[number]) => (
    <td>
      <ObjectName object={object} /> {!isInVersion && <span className="badge">not in version {version}</span>}
    </td>
  );
  const cell = (value: string, className?: string) => (
    <td className={className}>{value ? <code>{value}</code> : <i className="muted">none</i>}</td>
  );
  return (
    <>
      <Table label="Connection pools" columns={['Connection pool', 'Data source', 'User', 'Password']} of={pools}>
        {(pool) => (
          <tr key={pool.object.id}>
            {nameOf(pool)}
            {cell(pool.dataSource)}
            {cell(pool.user, 'short')}
            {cell(pool.password, 'short')}
          </tr>
        )}
      </Table>
      {variables.length > 0 && (
        <Table label="Variables" columns={['Variable', 'Value']} of={variables}>
          {(variable) => (
            <tr key={variable.object.id}>
              {nameOf(variable)}
              {cell(variable.value)}
            </tr>
          )}
        </Table>
      )}
    </>
  );
}

export function Warnings({ title, warnings }: { title: string } & Pick<Output<'setEnvironment'>, 'warnings'>) {
  const items = warnings.map(({ object, message }) => [{ object }, `: ${message}`]);
  return <NoticeView of={{ tone: 'warning', title, items }} first={5} />;
}

interface SetConnectionsProps {
  master: string;
  at: string;
  environment?: string;
  fingerprint?: string | undefined;
}

/** The form that uploads an environment's connections. Without `environment`, it asks for the name of a new one. */
export function SetConnections({ master, at, environment, fingerprint }: SetConnectionsProps) {
  const existing = useAnswer('listEnvironments', { master }).data?.environments ?? [];
  const set = useRefetchingMutation(async ({ name, file }: { name: string; file: File }) => {
    // The server would take an existing name as a change to that environment's connections.
    if (!environment && existing.some((each) => each.name === name))
      throw new MudError(
        'input/environment-exists',
        `There is already an environment ${name}.`,
        'Open it to set its values.',
        { name },
      );
    const poolList = savedText(new Uint8Array(await file.arrayBuffer()), file.name);
    return client.call('setEnvironment', { master, environment: name, poolList, at, fingerprint });
  });
  const submit = ({ name = environment ?? '' }, form: HTMLFormElement) => {
    const file = new FormData(form).get('list');
    if (file instanceof File) set.mutate({ name: name.trim(), file }, { onSuccess: () => form.reset() });
  };
  return (
    <div className="padded stack">
      <Form className="row fields" onSubmit={submit}>
        {!environment && <Field label="Name" name="name" placeholder="production" autoComplete="off" required />}
        <Field className="grow" label="List of connection pools" name="list" type="file" required />
        <button type="submit" disabled={set.isPending}>
          {environment ? 'Set values' : 'Add environment'}
        </button>
      </Form>
      <p className="muted">
        Oracle’s <code>datamodel listconnectionpool -V true</code> writes that file. XUDML of pools and variables will
        do too. To take the values from a repository, run <code>mud environment set NAME --from SOURCE</code>.
      </p>
      <ReconnectingNote />
      <ErrorNotice error={set.error} />
      {set.data && (
        <>
          <StatusNotice>
            <Link href={to.environment(master, set.data.name)}>{set.data.name}</Link> has values for{' '}
            {counted(set.data.pools.length, 'connection pool')} and {counted(set.data.variables.length, 'variable')}.
          </StatusNotice>
          <Warnings title="Check these" warnings={set.data.warnings} />
        </>
      )}
    </div>
  );
}
