import type { WebhookDelivery } from '../../protocol/operations/webhooks.ts';
import type { WebhookFormat, WebhookTopic } from '../../protocol/webhook-topics.ts';
import { lines, listing, localTime, nextPage } from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, numberOf } from '../context.ts';

function deliveryText({ state, attempts, due }: WebhookDelivery): string {
  const answers = attempts.length > 0 ? ` (${attempts.map(({ answer }) => answer).join(', ')})` : '';
  return `${state}${answers}${due && attempts.length > 0 ? `, again at ${localTime(due)}` : ''}`;
}

export async function list({ options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'listWebhooks', {});
  const rows = json.webhooks.map(({ id, url, topics, gone, lastDelivery: last }) => [
    id,
    url,
    gone ? 'nothing until it takes a ping: it answered 410' : topics.join(', '),
    last ? `${localTime(last.time)} ${deliveryText(last)}` : '',
  ]);
  const none = 'There is no webhook yet. Next: `mud webhook add URL`.';
  return { json, text: listing(['Id', 'URL', 'Hears of', 'Last delivery'], rows, none) };
}

export async function add({
  args: [url = ''],
  options,
}: Invocation<{ on?: WebhookTopic[]; format?: WebhookFormat }>): Promise<Result> {
  const json = await callMaster(options, 'addWebhook', { url, topics: options.on, format: options.format });
  return {
    json,
    text: lines(
      `Webhook ${json.id} hears of ${json.topics.join(', ')}. This secret signs what it is sent, and is not shown again:`,
      `  ${json.secret}`,
      json.warning,
      `Next: mud webhook ping ${json.id}`,
    ),
  };
}

export async function remove({ args, options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'removeWebhook', { webhook: numberOf('webhook', args[0]) });
  return { json, text: `Removed webhook ${json.id}, to ${json.url}.` };
}

export async function ping({ args, options }: Invocation): Promise<Result> {
  const webhook = numberOf('webhook', args[0]);
  const json = await callMaster(options, 'pingWebhook', { webhook });
  return { json, text: `A ping is on its way. Next: mud webhook log ${webhook}` };
}

export async function log({ args, options }: Invocation<{ page?: number }>): Promise<Result> {
  const { page } = options;
  const json = await callMaster(options, 'listDeliveries', { webhook: numberOf('webhook', args[0]), page });
  const rows = json.deliveries.map((delivery) => [localTime(delivery.time), delivery.event, deliveryText(delivery)]);
  const text = listing(['When', 'Event', 'State'], rows, 'Nothing has been sent yet.');
  return { json, text: lines(text, nextPage(json.more, page)) };
}
