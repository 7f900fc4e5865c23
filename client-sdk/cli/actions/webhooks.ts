import type { WebhookDelivery } from '../../protocol/operations/webhooks.ts';
import type { WebhookTopic } from '../../protocol/webhook-topics.ts';
import { lines, moment, nextPage, table } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { numberOf, serverFor } from '../context.ts';

function fateOf({ state, attempts, due }: WebhookDelivery): string {
  const answers = attempts.length > 0 ? ` (${attempts.map(({ answer }) => answer).join(', ')})` : '';
  return `${state}${answers}${due && attempts.length > 0 ? `, again at ${moment(due)}` : ''}`;
}

async function webhookAt({ args, options }: Invocation) {
  const webhook = numberOf('webhook', args[0]);
  const { client, master } = await serverFor(options);
  return { client, named: { master, webhook } };
}

export async function list({ options }: Invocation): Promise<Result> {
  const { client, master } = await serverFor(options);
  const json = await client.call('listWebhooks', { master });
  const rows = json.webhooks.map(({ id, url, topics, lastDelivery: last }) => [
    id,
    url,
    topics.join(', '),
    last ? `${moment(last.time)} ${fateOf(last)}` : '',
  ]);
  const none = 'There is no webhook yet. Next: `mud webhook add URL`.';
  return { json, text: rows.length > 0 ? table([['Id', 'URL', 'Hears of', 'Last delivery'], ...rows]) : none };
}

export async function add({ args: [url = ''], options }: Invocation<{ on?: WebhookTopic[] }>): Promise<Result> {
  const { client, master } = await serverFor(options);
  const json = await client.call('addWebhook', { master, url, topics: options.on });
  return {
    json,
    text: lines(
      `Webhook ${json.id} hears of ${json.topics.join(', ')}. This secret signs what it is sent, and is not shown again:`,
      `  ${json.secret}`,
      `Next: mud webhook ping ${json.id}`,
    ),
  };
}

export async function remove(invocation: Invocation): Promise<Result> {
  const { client, named } = await webhookAt(invocation);
  const json = await client.call('removeWebhook', named);
  return { json, text: `Removed webhook ${json.id}, to ${json.url}.` };
}

export async function ping(invocation: Invocation): Promise<Result> {
  const { client, named } = await webhookAt(invocation);
  const json = await client.call('pingWebhook', named);
  return { json, text: `A ping is on its way. Next: mud webhook log ${named.webhook}` };
}

export async function log(invocation: Invocation<{ page?: number }>): Promise<Result> {
  const { client, named } = await webhookAt(invocation);
  const { page } = invocation.options;
  const json = await client.call('listDeliveries', { ...named, page });
  const rows = json.deliveries.map((delivery) => [moment(delivery.time), delivery.event, fateOf(delivery)]);
  const text = rows.length > 0 ? table([['When', 'Event', 'State'], ...rows]) : 'Nothing has been sent yet.';
  return { json, text: lines(text, nextPage(json.more, page)) };
}
