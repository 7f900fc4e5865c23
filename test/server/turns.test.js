import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { KeyedQueue } from '../../server/keyed-queue.ts';

test('the tasks of a key run one at a time, also after one that fails, and another key does not wait', async () => {
  const [turns, steps] = [new KeyedQueue(), []];
  const task = (name) => async () => {
    steps.push(`${name} starts`);
    await setTimeout(1);
    steps.push(`${name} ends`);
  };
  const failing = turns.run('a', () => Promise.reject(new Error('refused')));
  const second = turns.run('a', task('second'));
  await expect(failing).rejects.toThrow('refused');
  await Promise.all([second, turns.run('a', task('third'))]);
  expect(steps).toEqual(['second starts', 'second ends', 'third starts', 'third ends']);

  void turns.run('a', () => new Promise(() => {}));
  expect(await turns.run('b', async () => 'done')).toBe('done');
});
