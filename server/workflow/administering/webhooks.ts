import { WEBHOOK_TOPICS, type WebhookInfo } from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import type { Webhook } from '../../storage/state/webhooks.ts';
import type { Handlers, Services } from '../context.ts';
import { pageOf } from '../paging.ts';

const NO_PUBLIC_URL =
  "Its links start with the server's own name and port, which others may not reach. Set publicUrl in settings.json.";

function infoOf({ state }: Services, { secret: _, url, ...webhook }: Webhook): WebhookInfo {
  const { origin, href } = new URL(url);
  const [lastDelivery] = state.webhooks.logOf(webhook.id, 1);
  return { ...webhook, url: href === `${origin}/` ? href : `${origin}/…`, lastDelivery };
}

function webhookOf({ masters, state }: Services, input: { master: string; webhook: number }) {
  const { name: master } = masters.get(input.master);
  const webhook = state.webhooks.list(master).find(({ id }) => id === input.webhook);
  if (webhook) return { master, webhook };
  throw new MudError(
    'not-found/unknown-webhook',
    `${master} has no webhook ${input.webhook}.`,
    'Choose one from the list of webhooks.',
    { id: input.webhook },
  );
}

export const WEBHOOKS = {
  listWebhooks: ({ master }, context) => ({
    webhooks: context.state.webhooks.list(context.masters.get(master).name).map((each) => infoOf(context, each)),
  }),

  addWebhook({ master, url, topics = [...WEBHOOK_TOPICS], format }, context) {
    const { name } = context.masters.get(master);
    const webhook = context.state.webhooks.add(name, { url, topics: unique(topics), format, user: context.user.name });
    const info = infoOf(context, webhook);
    context.audit('add webhook', `${info.id} of ${name}, to ${info.url}`);
    return { ...info, secret: webhook.secret, warning: context.settings.publicUrl ? undefined : NO_PUBLIC_URL };
  },

  removeWebhook(input, context) {
    const { master, webhook } = webhookOf(context, input);
    const info = infoOf(context, webhook);
    context.state.webhooks.remove(webhook.id);
    context.audit('remove webhook', `${info.id} of ${master}, to ${info.url}`);
    return info;
  },

  pingWebhook(input, context) {
    const { master, webhook } = webhookOf(context, input);
    context.events.emit('ping', master, webhook.id);
    return {};
  },

  listDeliveries({ page, ...input }, context) {
    const { id } = webhookOf(context, input).webhook;
    const { items, more } = pageOf((limit, offset) => context.state.webhooks.logOf(id, limit, offset), page);
    return { deliveries: items, more };
  },
} satisfies Handlers;
