import { randomBytes, randomUUID } from 'node:crypto';
import type { WebhookDelivery, WebhookInfo } from '../../../client-sdk/index.ts';
import { Tables } from '../database.ts';

export interface Webhook extends Omit<WebhookInfo, 'lastDelivery'> {
  /** The signing secret. It is stored unhashed, since each delivery is signed with it. */
  secret: string;
}

/** A delivery that is still to be made. */
export interface PendingDelivery extends Pick<WebhookDelivery, 'id' | 'attempts'>, Pick<Webhook, 'url' | 'secret'> {
  body: string;
}

type WithText<T, Field extends keyof T> = Omit<T, Field> & Record<Field, string>;

/** How many deliveries are logged for each webhook. Those that are still waiting are kept whatever their number. */
const MOST_LOGGED = 500;

export function isAccepted(answer: number | string | undefined): boolean {
  return typeof answer === 'number' && answer >= 200 && answer < 300;
}

/** Webhooks, and their deliveries: a queue that outlasts a restart, and then a log. */
export class Webhooks extends Tables {
  add(
    master: string,
    { url, topics, format = 'json', user }: Pick<Webhook, 'url' | 'topics' | 'format' | 'user'>,
  ): Webhook {
    const added = {
      url,
      topics,
      format,
      user,
      secret: `whsec_${randomBytes(32).toString('base64')}`,
      time: new Date().toISOString(),
    };
    const { lastInsertRowid } = this.database.run(
      'INSERT INTO webhooks VALUES (NULL, :master, :url, :secret, :topics, :time, :user, :format, NULL, NULL)',
      { ...added, master, topics: JSON.stringify(topics) },
    );
    return { id: Number(lastInsertRowid), ...added, gone: null };
  }

  list(master: string): Webhook[] {
    const sql = 'SELECT id, url, secret, topics, format, gone, time, user FROM webhooks WHERE master = ? ORDER BY id';
    return this.database
      .all<WithText<Webhook, 'topics'>>(sql, master)
      .map((row) => ({ ...row, topics: JSON.parse(row.topics) }));
  }

  remove(id: number): void {
    this.database.run('DELETE FROM webhooks WHERE id = ?', id);
  }

  /** Stops a webhook whose receiver has answered 410, and gives up what is waiting. */
  markGone(id: number): void {
    this.database.transaction(() => {
      this.database.run('UPDATE webhooks SET gone = ? WHERE id = ?', new Date().toISOString(), id);
      this.database.run('UPDATE webhook_deliveries SET due = NULL WHERE webhook = ?', id);
    });
  }

  clearGone(id: number): void {
    this.database.run('UPDATE webhooks SET gone = NULL WHERE id = ? AND gone IS NOT NULL', id);
  }

  /** Holds back all of a webhook's deliveries, also those that are still to come. */
  pause(id: number, until: string): void {
    this.database.transaction(() => {
      this.database.run('UPDATE webhooks SET paused_until = ? WHERE id = ?', until, id);
      this.database.run('UPDATE webhook_deliveries SET due = :until WHERE webhook = :id AND due < :until', {
        id,
        until,
      });
    });
  }

  /** Makes due what is put off beyond `latest`, which only a clock that was ahead can have done. */
  bringForward(latest: string): void {
    const times = { latest, now: new Date().toISOString() };
    this.database.run('UPDATE webhook_deliveries SET due = :now WHERE due > :latest', times);
    this.database.run('UPDATE webhooks SET paused_until = :now WHERE paused_until > :latest', times);
  }

  enqueue(event: string, deliveries: { webhook: number; body: string }[]): void {
    const time = new Date().toISOString();
    this.database.transaction(() => {
      for (const { webhook, body } of deliveries)
        this.database.run(
          `INSERT INTO webhook_deliveries
           SELECT NULL, id, :key, :event, :body, :time, '[]', max(:time, coalesce(paused_until, ''))
           FROM webhooks WHERE id = :webhook`,
          { webhook, key: randomUUID(), event, body, time },
        );
    });
  }

  /** The webhooks that have something to send, each with the time when its first delivery is due. */
  schedule(): { webhook: number; due: string }[] {
    return this.database.all(
      'SELECT webhook, min(due) AS due FROM webhook_deliveries WHERE due IS NOT NULL GROUP BY 1',
    );
  }

  /** A webhook's oldest delivery that is due. */
  nextOf(webhook: number): PendingDelivery | undefined {
    const row = this.database.get<WithText<PendingDelivery, 'attempts'>>(
      `SELECT key AS id, attempts, body, url, secret FROM webhook_deliveries JOIN webhooks ON webhooks.id = webhook
       WHERE webhook = ? AND due <= ? ORDER BY webhook_deliveries.id LIMIT 1`,
      webhook,
      new Date().toISOString(),
    );
    return row && { ...row, attempts: JSON.parse(row.attempts) };
  }

  saveAttempts(webhook: number, { id, attempts, due }: Pick<WebhookDelivery, 'id' | 'attempts' | 'due'>): void {
    this.database.transaction(() => {
      const sql = 'UPDATE webhook_deliveries SET attempts = ?, due = ? WHERE webhook = ? AND key = ?';
      this.database.run(sql, JSON.stringify(attempts), due, webhook, id);
      this.database.run(
        `DELETE FROM webhook_deliveries WHERE webhook = :webhook AND due IS NULL AND id <=
           (SELECT id FROM webhook_deliveries WHERE webhook = :webhook ORDER BY id DESC LIMIT 1 OFFSET :most)`,
        { webhook, most: MOST_LOGGED },
      );
    });
  }

  /** A page of a webhook's deliveries, newest first. */
  logOf(webhook: number, limit: number, offset = 0): WebhookDelivery[] {
    const rows = this.database.all<WithText<Omit<WebhookDelivery, 'state'>, 'attempts'>>(
      `SELECT key AS id, event, time, attempts, due FROM webhook_deliveries
       WHERE webhook = ? ORDER BY webhook_deliveries.id DESC LIMIT ? OFFSET ?`,
      webhook,
      limit,
      offset,
    );
    return rows.map((row) => {
      const attempts: WebhookDelivery['attempts'] = JSON.parse(row.attempts);
      const ended = isAccepted(attempts.at(-1)?.answer) ? 'delivered' : 'failed';
      return { ...row, attempts, state: row.due === null ? ended : 'waiting' };
    });
  }
}
