import { expect, onTestFinished, test } from 'vitest';
import { ThreadPool } from '../../server/jobs/thread-pool.ts';

test('a question does not wait for a crowd of another kind, and each kind keeps its order', async () => {
  const pool = new ThreadPool({ most: 1, kept: 0, idleTime: 60_000 });
  onTestFinished(() => pool.close());
  const served = [];
  const asked = ['refresh 1', 'refresh 2', 'refresh 3', 'refresh 4', 'object 1'];
  await Promise.all(asked.map((job) => pool.use(job.split(' ')[0], async () => served.push(job))));
  expect(served).toEqual(['refresh 1', 'refresh 2', 'object 1', 'refresh 3', 'refresh 4']);
});

test('jobs wait for the first thread, unless a long job holds it up', async () => {
  const pool = new ThreadPool({ most: 2, kept: 1, idleTime: 60_000, spillOverAfter: 20 });
  onTestFinished(() => pool.close());
  const threadOf = (name) => pool.use(name, async (thread) => thread);
  const [first, again] = await Promise.all([threadOf('object'), threadOf('object')]);
  expect(again).toBe(first);

  let release;
  const long = pool.use('merge', () => new Promise((resolve) => (release = resolve)));
  expect(await threadOf('object')).not.toBe(first);
  const next = threadOf('object');
  expect(pool.load).toEqual({ running: 2, waiting: 0 });
  await next;
  release();
  await long;
  expect(await threadOf('object')).toBe(first);
});
