import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, findObject } from '../../merge-engine/index.ts';
import { edited } from '../support/edits.js';
import { repositoryIn, sample } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, fileIn, has, run, Team } from '../support/team.js';

const message = 'A change';
const TABLE = sample.fileOf(findObject(sample, 'PhysicalTable:Fact_Orders').id).path;
const names = (changes) => changes.map(({ object }) => object.name.split('.').at(-1));

/** ana has added MINE. Since her checkout, ben has changed the same file, and two more. */
async function behind() {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  await team.publish('ben', (editor) => {
    editor.addPhysicalColumn('Fact_Orders', 'THEIRS');
    editor.addVariable('RATE', '1');
    editor.describe('Fact - Orders', 'New');
  });
  const interfering = (interference, ...args) =>
    run('mud', ['-C', ana.folder, ...args], { env: { ...team.environment('ana'), ...atStep(interference) } });
  return { team, ana, interfering };
}

const REWRITING = ['reply received', 'staged', 'steps saved', 'file replaced'];

test.each(['publish announced', ...REWRITING])('a publish that is killed at "%s" can be repeated', async (step) => {
  const { team, ana, interfering } = await behind();
  expect((await interfering({ step: `checkout: ${step}`, signal: 'SIGKILL' }, 'publish', '-m', message)).code).not.toBe(
    0,
  );
  await ana.publish({ message });
  expect(await team.versions()).toMatchObject([{ version: 3, changeCount: 1 }, {}, {}]);
  expect(compare(repositoryIn((await team.checkOut('ben')).folder), repositoryIn(ana.folder))).toEqual([]);
});

test.each(REWRITING)('a refresh that is killed at "%s" leaves only the own edits to publish', async (step) => {
  const { ana, interfering } = await behind();
  expect((await interfering({ step: `checkout: ${step}`, signal: 'SIGKILL' }, 'refresh')).code).not.toBe(0);
  expect(names((await ana.status()).changes)).toEqual(['"MINE"']);
  expect(names((await ana.publish({ message })).changes)).toEqual(['"MINE"']);
  expect(has(repositoryIn(ana.folder), 'THEIRS')).toBe(true);
});

test.each(
  ['publish', 'refresh'].flatMap((command) => ['reply received', 'steps saved'].map((step) => [command, step])),
)('a file that is saved during a %s, at "%s", is not overwritten, and is merged next time', async (command, step) => {
  const { team, ana, interfering } = await behind();
  const file = fileIn(ana.folder, TABLE);
  const text = Buffer.from(edited(repositoryIn(ana.folder), adding('MEANWHILE')).file(TABLE).bytes).toString();
  const args = command === 'publish' ? [command, '-m', message] : [command];
  expect((await interfering({ step: `checkout: ${step}`, file, text }, ...args)).stdout).toContain('saved meanwhile');
  expect(readFileSync(file, 'utf8')).toBe(text);
  await ana.publish({ message });
  for (const repository of [await team.master(), repositoryIn(ana.folder)])
    expect(['MINE', 'THEIRS', 'MEANWHILE'].filter((name) => !has(repository, name))).toEqual([]);
});

test('a checkout of a newer format is refused untouched', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('MINE'));
  const file = join(ana.folder, '.mud', 'state.json');
  const newer = JSON.stringify({ ...JSON.parse(readFileSync(file)), format: 99 });
  writeFileSync(file, newer);
  await expect(ana.publish({ message })).rejects.toThrow('from a newer release');
  expect(readFileSync(file, 'utf8')).toBe(newer);
});
