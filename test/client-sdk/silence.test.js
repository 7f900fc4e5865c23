import { expect, onTestFinished, test, vi } from 'vitest';
import { Checkout, watchCheckout } from '../../client-sdk/index.ts';
import { proposing } from '../support/review.js';
import { repositoryIn } from '../support/sample.js';
import { atStep } from '../support/server-process.js';
import { adding, editFolder, has, precision, run, Team } from '../support/team.js';

const message = 'A change';

/** Runs `mud` in a checkout, giving up on silence after a few seconds. */
const inCheckout = (team, { folder }, ...words) =>
  run('mud', ['-C', folder, ...words], { env: { ...team.environment('ana'), MUD_TIMEOUT: '3' } });

/** A checkout whose publish the server has made, and has then hung without answering. */
async function unanswered() {
  const team = await Team.prepare();
  const { pid } = await team.spawn({ env: atStep({ step: 'server: unlocked', signal: 'SIGSTOP' }) });
  const ana = await team.checkOut('ana', adding('LIVE'));
  const mud = (...words) => inCheckout(team, ana, ...words);
  const { code, text } = await mud('publish', '-m', message);
  expect([code, text]).toEqual([5, expect.stringMatching(/no answer for 3 seconds.*may still carry this out/s)]);
  return { team, ana, mud, resume: () => process.kill(pid, 'SIGCONT') };
}

test('while the server hangs, an undo is done, and it and the status say that the publish is unknown', async () => {
  const { team, ana, mud, resume } = await unanswered();
  expect((await mud('status')).stdout).toMatch(/LIVE.*may have gone through/s);
  expect((await mud('discard')).code).toBe(5);
  expect((await mud('restore', 'LIVE')).stdout).toMatch(/Undid.*If it did, what it sent is still in the master/s);
  resume();
  expect(await ana.settlePublish()).toBe(2);
  expect(await ana.status()).toMatchObject({ changes: [{ kind: 'deleted' }] });
  expect(await ana.status()).not.toHaveProperty('isPublishUnanswered');
  expect(has(await team.master(), 'LIVE')).toBe(true);
});

test.each([
  [['restore', 'LIVE'], 2, /Nothing was undone.*as version 2.*mud revert 2/s],
  [['discard'], 0, /went through, as version 2.*not discarded.*no later edits/s],
])('once the server answers, %j first finds out that the publish went through', async (words, code, text) => {
  const { ana, mud, resume } = await unanswered();
  resume();
  expect(await mud(...words)).toMatchObject({ code, text: expect.stringMatching(text) });
  expect(has(repositoryIn(ana.folder), 'LIVE')).toBe(true);
  expect(await ana.status()).toMatchObject({ changes: [] });
});

test.each([
  ['stops at a conflict', (team) => team.publish('ben', precision(72)), 1, /went through, as version 2.*1 conflict/s],
  [
    'fails',
    async (team) => (await team.checkOut('ben', adding('B'))).merge(),
    3,
    /went through, as version 2.*locked/s,
  ],
])('a later publish that %s still says that the unanswered one went through', async (_, interfere, code, text) => {
  const { team, ana, mud, resume } = await unanswered();
  resume();
  await interfere(team);
  editFolder(ana.folder, precision(71));
  expect(await mud('publish', '-m', message, '--wait', 0)).toMatchObject({ code, text: expect.stringMatching(text) });
  expect(await ana.settlePublish()).toBeUndefined();
});

test('undoing proposed edits says that the proposal keeps them, until the checkout holds nothing of it', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', (edit) => [adding('ONE')(edit), adding('TWO')(edit)]);
  await ana.propose({ message });
  for (const words of [['restore', 'ONE'], ['discard']])
    expect((await inCheckout(team, ana, ...words)).stdout).toContain('What you proposed is not undone');
  editFolder(ana.folder, adding('THREE'));
  await ana.propose({ message });
  await ana.publish({ message });
  editFolder(ana.folder, adding('FOUR'));
  expect(await ana.discard()).not.toHaveProperty('hasProposal');

  const { checkout, land } = await proposing(team, 'ana', adding('FIVE'));
  await land();
  await checkout.refresh();
  expect(await checkout.discard()).not.toHaveProperty('hasProposal');
});

test('a publish that was refused, or never reached the server, is not unknown', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('KEPT'));
  await (await team.checkOut('ben', adding('FROM_BEN'))).merge();
  await expect(ana.publish({ message, wait: 0 })).rejects.toMatchObject({ code: 'locked' });
  expect(await ana.status()).not.toHaveProperty('isPublishUnanswered');
  await team.stop();
  await expect(ana.publish({ message })).rejects.toMatchObject({ kind: 'unreachable' });
  expect(await ana.status()).not.toHaveProperty('isPublishUnanswered');
});

test('a publish waits in a queue that is alive for longer than it would bear silence', async () => {
  const team = await Team.start();
  const ana = await team.checkOut('ana', adding('PATIENT'));
  await (await team.checkOut('ben', adding('FROM_BEN'))).merge();
  expect(await inCheckout(team, ana, 'publish', '-m', message, '--wait', 6)).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('locked by ben'),
  });
});

test('a watch shows saves while the server hangs, says that it is away, and connects again', async () => {
  const team = await Team.prepare();
  const { pid } = await team.spawn();
  const { folder } = await team.checkOut('ana');
  vi.stubEnv('MUD_TIMEOUT', '3');
  onTestFinished(() => void vi.unstubAllEnvs());
  const events = [];
  onTestFinished(await watchCheckout(Checkout.open(folder, team.client('ana')), (event) => events.push(event)));
  const last = (wanted) => expect.poll(() => events.findLast(({ type }) => type === wanted), { timeout: 30_000 });
  await last('connection').toMatchObject({ isConnected: true });
  process.kill(pid, 'SIGSTOP');
  editFolder(folder, adding('ONE'));
  await last('status').toMatchObject({ changes: [{}] });
  editFolder(folder, precision(71));
  await last('status').toMatchObject({ changes: [{}, {}] });
  await last('connection').toMatchObject({ isConnected: false });
  process.kill(pid, 'SIGCONT');
  await last('connection').toMatchObject({ isConnected: true });
  await expect.poll(async () => (await team.ask('vic', 'listWork')).work[0].edits, { timeout: 30_000 }).toHaveLength(2);
});

test('a time limit that is no number is refused by name', async () => {
  const env = { MUD_URL: 'http://127.0.0.1:1', MUD_TOKEN: 'mud_x', MUD_TIMEOUT: 'soon' };
  expect(await run('mud', ['whoami'], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('MUD_TIMEOUT'),
  });
});
