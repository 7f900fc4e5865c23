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
