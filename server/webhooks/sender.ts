import { setMaxListeners } from 'node:events';
import { isAccepted, type Webhook } from '../storage/state/webhooks.ts';
import { fromNow } from '../workflow/administering/accounts.ts';
import type { Services } from '../workflow/context.ts';
import { bodyOf, type Notice, noticeOf, pingOf } from './notices.ts';
import { post } from './post.ts';

const MINUTE = 60_000;
/** The longest wait that a receiver can ask for. */
const LONGEST_PAUSE = 24 * 60 * MINUTE;
/** The status by which a receiver asks for nothing more. */
const GONE = 410;
/** The pause after each failed attempt. Together they span a day. */
const RETRY_DELAYS = [2000, 30_000, ...[5, 30, 120, 360, 960].map((minutes) => minutes * MINUTE)];

/** Makes deliveries in the background: one at a time for each webhook, so that one that hangs delays no other. */
export class WebhookSender {
  readonly #services: Services;
  readonly #stopping = new AbortController();
  readonly #sending = new Map<number, Promise<void>>();
  #timer: NodeJS.Timeout | undefined;

  /** Starts to send. `server` is the URL that links start with. */
  constructor(services: Services, server: string) {
    const { events } = services;
    this.#services = services;
    setMaxListeners(0, this.#stopping.signal);
    events.on('ping', (master, webhook) => this.#enqueue(pingOf(master, server), ({ id }) => id === webhook));
    events.on('event', (event) =>
      this.#logOnFailure(() => {
        const { topic, notice } = noticeOf(event, server) ?? {};
        if (topic && notice) this.#enqueue(notice, ({ topics, gone }) => !gone && topics.includes(topic));
      }),
    );
    this.#wakeIn(0);
  }

  /** Stops sending. Deliveries under way are aborted, and sent again at the next start. */
  async close(): Promise<void> {
    this.#stopping.abort();
    clearTimeout(this.#timer);
    await Promise.all(this.#sending.values());
  }

  #enqueue(notice: Notice, isFor: (webhook: Webhook) => boolean): void {
    const { webhooks } = this.#services.state;
    const receivers = webhooks.list(notice.master).filter(isFor);
    if (receivers.length === 0) return;
    webhooks.enqueue(
      notice.event,
      receivers.map(({ id, format }) => ({ webhook: id, body: bodyOf(notice, format) })),
    );
    this.#wakeIn(0);
  }

  #wakeIn(delay: number): void {
    clearTimeout(this.#timer);
    if (!this.#stopping.signal.aborted)
      this.#timer = setTimeout(() => this.#logOnFailure(() => this.#wake()), delay).unref();
  }

  #wake(): void {
    const { webhooks } = this.#services.state;
    const latest = fromNow(LONGEST_PAUSE);
    if (webhooks.schedule().some(({ due }) => due > latest)) webhooks.bringForward(latest);
    const idle = webhooks.schedule().filter(({ webhook }) => !this.#sending.has(webhook));
    const waits = idle.map(({ webhook, due }) => ({ webhook, wait: Date.parse(due) - Date.now() }));
    for (const { webhook } of waits.filter(({ wait }) => wait <= 0)) this.#sending.set(webhook, this.#send(webhook));
    const later = waits.flatMap(({ wait }) => (wait > 0 ? wait : []));
    if (later.length > 0) this.#wakeIn(Math.min(...later, 60 * MINUTE));
  }

  #send(webhook: number): Promise<void> {
    const done = (pause: number) => {
      this.#sending.delete(webhook);
      this.#wakeIn(pause);
    };
    return this.#attempt(webhook).then(
      () => done(0),
      (err: unknown) => {
        this.#services.log.error({ err, webhook }, 'a delivery could not be recorded');
        done(MINUTE);
      },
    );
  }

  async #attempt(webhook: number): Promise<void> {
    const { state, log } = this.#services;
    const delivery = state.webhooks.nextOf(webhook);
    if (!delivery) return;
    const { answer, retryAfter = 0 } = await post(delivery, this.#stopping.signal);
    if (this.#stopping.signal.aborted && !isAccepted(answer)) return;
    const pause = isAccepted(answer) || answer === GONE ? undefined : RETRY_DELAYS[delivery.attempts.length];
    const due = pause === undefined ? null : fromNow(pause);
    const attempts = [...delivery.attempts, { time: new Date().toISOString(), answer }];
    state.webhooks.saveAttempts(webhook, { id: delivery.id, attempts, due });
    if (isAccepted(answer)) return state.webhooks.clearGone(webhook);
    if (answer === GONE) state.webhooks.markGone(webhook);
    else if (retryAfter > 0) state.webhooks.pause(webhook, fromNow(Math.min(retryAfter, LONGEST_PAUSE)));
    log.warn({ webhook, answer }, 'a webhook did not take a delivery');
  }

  /** Runs `work` and only logs its failure, so that no webhook can fail the operation that it reports. */
  #logOnFailure(work: () => void): void {
    try {
      work();
    } catch (err) {
      this.#services.log.error({ err }, 'webhooks could not be served');
    }
  }
}
