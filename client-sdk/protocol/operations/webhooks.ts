/** The operations on webhooks, which notify other programs of a master's proposals and versions. */
import { z } from 'zod';
import { count, inMaster, noOutput } from '../schemas/fields.ts';
import { WEBHOOK_FORMATS, WEBHOOK_TOPICS } from '../webhook-topics.ts';
import { relayedOperation } from './declaration.ts';

const topics = z.array(z.enum(WEBHOOK_TOPICS));

const delivery = z.object({
  /** The delivery's id, which every attempt sends as the header `webhook-id`. */
  id: z.string(),
  event: z.string(),
  time: z.string(),
  state: z.enum(['waiting', 'delivered', 'failed']),
  /** The attempts so far. `answer` is the HTTP status, or the reason why there was none. */
  attempts: z.array(z.object({ time: z.string(), answer: z.union([z.number(), z.string()]) })),
  /** The time of the next attempt. */
  due: z.string().nullable(),
});

const webhook = z
  .object({
    id: z.number(),
    /** The start of the URL. For many services, the rest is a secret. */
    url: z.string(),
    topics,
    format: z.enum(WEBHOOK_FORMATS).optional(),
    gone: z.string().nullish().describe('When it answered 410. It is then sent nothing, until it takes a ping.'),
    time: z.string(),
    user: z.string(),
    lastDelivery: delivery.optional(),
  })
  .meta({ id: 'Webhook' });

const ofWebhook = inMaster.extend({ webhook: count });

export const WEBHOOK_OPERATIONS = {
  listWebhooks: relayedOperation('GET', '/masters/:master/webhooks', 'admin', {
    summary: "A master's webhooks",
    input: inMaster,
    output: z.object({ webhooks: z.array(webhook) }),
  }),
  addWebhook: relayedOperation('POST', '/masters/:master/webhooks', 'admin', {
    summary:
      'Have events posted to a URL: without `topics`, all of them. The secret that signs them is given this once',
    input: inMaster.extend({
      url: z.url({ protocol: /^https?$/, error: 'must start with http:// or https://' }).max(2000),
      topics: topics.min(1).optional(),
      format: z.enum(WEBHOOK_FORMATS).optional(),
    }),
    output: webhook.extend({
      secret: z.string(),
      warning: z
        .string()
        .optional()
        .describe('Given if `publicUrl` is not set, so that links may not reach the server.'),
    }),
  }),
  removeWebhook: relayedOperation('DELETE', '/masters/:master/webhooks/:webhook', 'admin', {
    summary: 'Remove a webhook, with its log and whatever is still to be sent',
    input: ofWebhook,
    output: webhook,
  }),
  pingWebhook: relayedOperation('POST', '/masters/:master/webhooks/:webhook/pings', 'admin', {
    summary: 'Send the event `ping`. Its fate is in the log',
    input: ofWebhook,
    output: noOutput,
  }),
  listDeliveries: relayedOperation('GET', '/masters/:master/webhooks/:webhook/deliveries', 'admin', {
    summary: "A webhook's log, newest first",
    input: ofWebhook.extend({ page: count.optional() }),
    output: z.object({ deliveries: z.array(delivery), more: z.boolean() }),
  }),
};

export type WebhookInfo = z.infer<typeof webhook>;
export type WebhookDelivery = z.infer<typeof delivery>;
