import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Thread } from '../../server/jobs/thread.ts';
import { sample } from '../support/sample.js';
import { Team } from '../support/team.js';

test('a job that reads a file without a git reader fails, and is not given an empty one', async () => {
  const team = await Team.start();
  const thread = new Thread();
  onTestFinished(() => thread.stop());
  const [path] = sample.snapshot.paths('Variable');
  const input = { version: 1, files: new Map([[path, null]]) };
  const order = { name: 'changesetFor', input, folder: join(team.shared, 'main.git'), opening: 'first' };
  await expect(thread.run(order, undefined)).rejects.toThrow('was given no git reader');
});
