import { Router } from 'express';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Master } from '../storage/master.ts';
import type { Services } from '../workflow/context.ts';
import type { Authenticator } from './auth.ts';
import type { EventSockets } from './sockets.ts';

/** Logs and times each request, and serves `/health` and `/metrics`. No header, query or body is ever logged. */
export function monitoring(
  { log, masters, jobs, health }: Services,
  auth: Authenticator,
  sockets: EventSockets,
): Router {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
  const gauge = (name: string, help: string, label: string, read: () => [string, number][]) =>
    new Gauge({
      name: `mud_${name}`,
      help,
      labelNames: [label],
      registers: [registry],
      collect() {
        // A gauge keeps each label that it has had, such as a removed master's.
        this.reset();
        for (const [key, value] of read()) this.set({ [label]: key }, value);
      },
    });
  const perMaster = (name: string, help: string, read: (master: Master) => number) =>
    gauge(name, help, 'master', () => masters.served.map((master) => [master.name, read(master)]));
  const perPool = (name: string, help: string, key: 'running' | 'waiting') =>
    gauge(name, help, 'lane', () => (['light', 'heavy'] as const).map((pool) => [pool, jobs[pool].load[key]]));
  const locksOf = ({ branches }: Master) => branches.map(({ lock }) => lock.state);
  perMaster('version', 'The newest version', ({ versions }) => versions.history.newest);
  perMaster(
    'locked',
    'How many branches are locked',
    (master) => locksOf(master).filter(({ holder }) => holder).length,
  );
  perMaster('lock_queue', 'How many wait for a lock', (master) => locksOf(master).flatMap(({ queue }) => queue).length);
  perMaster('remote_behind', 'Versions, branches and tags that the remote lacks', ({ mirror }) => mirror?.behind ?? 0);
  perPool('jobs_running', 'Jobs in worker threads', 'running');
  perPool('jobs_waiting', 'Jobs that wait for a thread', 'waiting');
  gauge('sockets', 'Open sockets', 'kind', () => [['events', sockets.count]]);
  const durations = new Histogram({
    name: 'mud_request_seconds',
    help: 'Time to answer a request',
    labelNames: ['operation', 'status'],
    registers: [registry],
  });

  return Router()
    .use((request, response, next) => {
      const [stop, address] = [durations.startTimer(), request.ip];
      response.on('close', () => {
        const { operation = 'other', user } = response.locals;
        const status = response.writableFinished ? response.statusCode : 'cut off';
        const milliseconds = Math.round(stop({ operation, status }) * 1000);
        log[operation === 'other' ? 'debug' : 'info']({ operation, user, address, status, milliseconds }, 'request');
      });
      next();
    })
    .get('/health', async (_, response) => {
      const report = await health.report();
      response.status(report.status === 'ok' ? 200 : 503).json(report);
    })
    .get('/metrics', async (request, response) => {
      await auth.authorize(request, response, 'viewer');
      response.type(registry.contentType).send(await registry.metrics());
    });
}
