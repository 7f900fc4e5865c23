import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { WEBHOOK_TOPICS, type WebhookDelivery, type WebhookInfo } from '../../../browser.ts';
import { queryFor, useAction } from '../../app/api.ts';
import { useQueryState, useTitle } from '../../app/urls.ts';
import { capitalized } from '../../parts/changes/names.tsx';
import { Secret } from '../../parts/widgets/copyable.tsx';
import { Confirm, Form, Submit } from '../../parts/widgets/form.tsx';
import { List, Table } from '../../parts/widgets/lists.tsx';
import { Paged, usePage } from '../../parts/widgets/paging.tsx';
import { Empty, ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { momentOf, Time } from '../../parts/widgets/time.tsx';
import { MasterChoice, NoMaster, useChosenMaster } from './master-choice.tsx';

/** Query options that poll, since no event reports a delivery. */
const POLLED = { staleTime: 0, refetchInterval: 3000 };

const TONES = { waiting: 'warning', delivered: 'success', failed: 'danger' };

export function Webhooks() {
  useTitle('Webhooks');
  const master = useChosenMaster();
  return (
    <>
      <div className="row">
        <h1 className="grow">Webhooks</h1>
        <MasterChoice label="Webhooks of the master" />
      </div>
      {master === undefined ? <NoMaster /> : <WebhooksOf key={master} master={master} />}
    </>
  );
}

function WebhooksOf({ master }: { master: string }) {
  const answer = useQuery({ ...queryFor('listWebhooks', { master }), ...POLLED });
  const add = useAction('addWebhook');
  const submit = (fields: Record<string, string | undefined>, form: HTMLFormElement) =>
    add.mutate(
      {
        master,
        url: fields.url?.trim() ?? '',
        topics: WEBHOOK_TOPICS.filter((topic) => fields[topic]),
        format: fields.teams ? 'teams' : undefined,
      },
      { onSuccess: () => form.reset() },
    );
  return (
    <Loaded answer={answer}>
      {({ webhooks }) => (
        <>
          <p className="muted">The server posts what happens in {master} to each URL, for a build server or a chat.</p>
          <Form label="New webhook" className="box padded row" onSubmit={submit}>
            <label className="inline grow">
              URL
              <input name="url" className="grow" type="url" autoComplete="off" placeholder="https://" required />
            </label>
            {WEBHOOK_TOPICS.map((topic) => (
              <label key={topic} className="inline">
                <input type="checkbox" name={topic} defaultChecked />
                {capitalized(topic)}
              </label>
            ))}
            <label className="inline">
              <input type="checkbox" name="teams" />
              For Microsoft Teams
            </label>
            <Submit disabled={add.isPending}>Add webhook</Submit>
          </Form>
          <ErrorNotice error={add.error} />
          {add.data && webhooks.some(({ id }) => id === add.data.id) && (
            <>
              <Secret what={`The secret that signs what webhook ${add.data.id} sends`} secret={add.data.secret} />
              {add.data.warning && <p className="muted">{add.data.warning}</p>}
            </>
          )}
          <List className="box list" label="Webhooks" of={webhooks} empty={<Empty title="There is no webhook yet" />}>
            {(webhook) => <WebhookRow key={webhook.id} master={master} webhook={webhook} />}
          </List>
        </>
      )}
    </Loaded>
  );
}

function WebhookRow({ master, webhook: info }: { master: string; webhook: WebhookInfo }) {
  const { id: webhook, url, topics, format, gone, user, time, lastDelivery } = info;
  const [ping, remove, { query, href, go }] = [useAction('pingWebhook'), useAction('removeWebhook'), useQueryState()];
  const isOpen = query.log === String(webhook);
  const showLog = () => go({ log: webhook, page: undefined }, true);
  return (
    <li className="stack">
      <div className="row unbroken">
        <span className="number">{webhook}</span>
        <div className="grow">
          <b>{url}</b> {lastDelivery && <State {...lastDelivery} />}{' '}
          {gone && <span className="badge danger">Stopped by a 410, until it takes a ping</span>}
          <span className="byline muted">
            <span>
              {capitalized(topics.join(', '))}
              {format === 'teams' && ' · for Microsoft Teams'} · added by {user} <Time of={time} />
            </span>
          </span>
        </div>
        <Link className="button" href={href({ log: isOpen ? undefined : webhook, page: undefined })} replace>
          {isOpen ? 'Hide the log' : 'Show the log'}
        </Link>
        <button
          type="button"
          disabled={ping.isPending}
          onClick={() => ping.mutate({ master, webhook }, { onSuccess: showLog })}
        >
          Ping
        </button>
        <Confirm
          question={`Remove the webhook to ${url}? Its log goes too, and whatever is still to be sent.`}
          onConfirm={() => remove.mutate({ master, webhook })}
        >
          Remove
        </Confirm>
      </div>
      <ErrorNotice error={ping.error ?? remove.error} />
      {isOpen && <Log master={master} webhook={webhook} />}
    </li>
  );
}

function State({ state }: WebhookDelivery) {
  return <span className={`badge ${TONES[state]}`}>{capitalized(state)}</span>;
}

function Log({ master, webhook }: { master: string; webhook: number }) {
  const answer = useQuery({ ...queryFor('listDeliveries', { master, webhook, page: usePage() }), ...POLLED });
  return (
    <Paged answer={answer}>
      {({ deliveries }) => (
        <Table
          label="Deliveries"
          columns={['When', 'Event', 'State', 'Answers']}
          of={deliveries}
          empty={<Empty title="Nothing has been sent" />}
        >
          {(delivery) => (
            <tr key={delivery.id}>
              <td className="short">{momentOf(delivery.time)}</td>
              <td className="short">
                <code title={delivery.id}>{delivery.event}</code>
              </td>
              <td className="short">
                <State {...delivery} />
              </td>
              <td>
                {delivery.attempts.map(({ answer: text }) => text).join(', ')}{' '}
                {delivery.due && (
                  <span className="muted">
                    Next attempt <Time of={delivery.due} />
                  </span>
                )}
              </td>
            </tr>
          )}
        </Table>
      )}
    </Paged>
  );
}
