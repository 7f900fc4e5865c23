import { setMaxListeners } from 'node:events';
import { isAccepted } from '../storage/state/webhooks.ts';
import type { Services } from '../workflow/context.ts';
import { type Notice, noticeOf, pingOf } from './notices.ts';
import { post } from './post.ts';

const MINUTE = 60_000;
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
    const { events, state } = services;
    this.#services = services;
    setMaxListeners(0, this.#stopping.signal);
    events.on('ping', (master, webhook) => this.#enqueue([webhook], pingOf(master, server)));
    events.on('event', (event) =>
      this.#logOnFailure(() => {
        const { topic, notice } = noticeOf(event, server) ?? {};
        if (!topic || !notice) return;
        const subscribers = state.webhooks
          .list(event.master)
          .flatMap(({ id, topics }) => (topics.includes(topic) ? id : []));
        if (subscribers.length > 0) this.#enqueue(subscribers, notice);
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

  #enqueue(webhooks: number[], notice: Notice): void {
    this.#services.state.webhooks.enqueue(webhooks, notice.event, JSON.stringify(notice));
    this.#wakeIn(0);
  }

  #wakeIn(delay: number): void {
    clearTimeout(this.#timer);
    if (!this.#stopping.signal.aborted)
      this.#timer = setTimeout(() => this.#logOnFailure(() => this.#wake()), delay).unref();
  }

  #wake(): void {
    const idle = this.#services.state.webhooks.schedule().filter(({ webhook }) => !this.#sending.has(webhook));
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
    const answer = await post(delivery, this.#stopping.signal);
    if (this.#stopping.signal.aborted && !isAccepted(answer)) return;
    const pause = isAccepted(answer) ? undefined : RETRY_DELAYS[delivery.attempts.length];
    const due = pause === undefined ? null : new Date(Date.now() + pause).toISOString();
    const attempts = [...delivery.attempts, { time: new Date().toISOString(), answer }];
    state.webhooks.saveAttempts(webhook, { id: delivery.id, attempts, due });
    if (!isAccepted(answer)) log.warn({ webhook, answer, due }, 'a webhook did not take a delivery');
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
