import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { hostname } from 'node:os';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { withHostName } from '../../server/webhooks/notices.ts';
import { proposing } from '../support/review.js';
import { adding, Team } from '../support/team.js';

const patiently = { timeout: 30_000 };

/** `answer` gives the status for the Nth call, or nothing to leave it hanging. */
async function receiver(answer = () => 204, headers = {}) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const status = answer(calls.push({ path: request.url, headers: request.headers, body, ...JSON.parse(body) }));
    if (status) response.writeHead(status, { location: '/elsewhere', ...headers }).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { calls, host: `127.0.0.1:${server.address().port}`, events: () => calls.map(({ event }) => event) };
}

test('a webhook hears of its topics, signed and in order, while another hangs, and its URL is told to nobody', async () => {
  const team = await Team.start({ logLevel: 'debug' });
  const [all, some, hanging] = [await receiver(), await receiver(), await receiver(() => {})];
  await team.ask('admin', 'addWebhook', { url: `http://${hanging.host}` });
  const { secret } = await team.ask('admin', 'addWebhook', { url: `http://me:5ECRET@${all.host}/5ECRET` });
  await team.mud('admin', 'webhook', 'add', `http://${some.host}/`, '--on', 'verdicts');
  const { ask, land } = await proposing(team, 'ana', adding('HEARD_OF'));
  await ask('ben', 'commentOnProposal', { text: '<!channel> @all [here](x)' });
  await ask('admin', 'giveVerdict', { test: 'oracle-check', passed: true });
  await land();
  const acts = ['proposed', 'commented', 'tested', 'approved'].map((kind) => `proposal.${kind}`);
  await expect.poll(all.events, patiently).toEqual([...acts, 'version', 'proposal.published']);
  expect(some.events()).toEqual(['proposal.tested']);

  const [{ headers, body, ...first }, comment] = all.calls;
  expect(first).toMatchObject({ proposal: { number: 1 }, url: `${team.url}/masters/main/proposals/1` });
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
  const signature = createHmac('sha256', Buffer.from(secret.slice(6), 'base64'))
    .update(signed)
    .digest('base64');
  expect(headers).toMatchObject({
    'webhook-signature': `v1,${signature}`,
    authorization: `Basic ${btoa('me:5ECRET')}`,
  });
  expect(comment.text).not.toMatch(/<!|@all|\]\(/);
  expect(comment.entry.text).toBe('<!channel> @all [here](x)');
  const told = [await team.ask('admin', 'listWebhooks'), await team.client('admin').call('listAudit', {}), team.log];
  for (const hidden of ['5ECRET', secret]) expect(JSON.stringify(told)).not.toContain(hidden);
  await expect(team.ask('admin', 'addWebhook', { url: 'hooks.example' })).rejects.toThrow('http://');
});

test('a delivery that is redirected or broken off is tried again under its id, after a restart too', async () => {
  const team = await Team.start();
  const { calls, host } = await receiver((count) => [302, undefined, 200][count - 1]);
  const { id: webhook } = await team.ask('admin', 'addWebhook', { url: `http://${host}/hook` });
  await team.ask('admin', 'pingWebhook', { webhook });
  await expect.poll(() => calls, patiently).toHaveLength(2);
  await team.restart();
  await expect
    .poll(async () => (await team.ask('admin', 'listDeliveries', { webhook })).deliveries, patiently)
    .toMatchObject([{ event: 'ping', state: 'delivered', attempts: [{ answer: 302 }, { answer: 200 }] }]);
  expect(new Set(calls.map(({ path, headers }) => path + headers['webhook-id'])).size).toBe(1);
  expect((await team.mud('admin', 'webhook', 'log', webhook)).stdout).toContain('delivered (302, 200)');
});

const deliveriesOf = async (team, webhook) => (await team.ask('admin', 'listDeliveries', { webhook })).deliveries;

test.each([
  ['seconds', { 'retry-after': '3600' }],
  [
    'a date by its own clock',
    { date: 'Sat, 01 Jan 2000 00:00:00 GMT', 'retry-after': 'Sat, 01 Jan 2000 01:00:00 GMT' },
  ],
])(
  'a receiver that asks for a pause in %s gets neither that delivery nor a later one until then',
  async (_, headers) => {
    const team = await Team.start();
    const { calls, host } = await receiver(() => 429, headers);
    const { id: webhook } = await team.ask('admin', 'addWebhook', { url: `http://${host}` });
    await team.ask('admin', 'pingWebhook', { webhook });
    await expect.poll(() => deliveriesOf(team, webhook), patiently).toMatchObject([{ attempts: [{ answer: 429 }] }]);
    await team.restart();
    await team.publish('ana', adding('LATER'));
    const [later, first] = await deliveriesOf(team, webhook);
    expect(Math.round((Date.parse(first.due) - Date.parse(first.attempts[0].time)) / 60_000)).toBe(60);
    expect([later.due, calls.length]).toEqual([first.due, 1]);
  },
);

test('a receiver that is gone is sent nothing more, until it takes a ping', async () => {
  const team = await Team.start();
  const { events, host } = await receiver((count) => (count === 1 ? 410 : 200));
  const { id: webhook } = await team.ask('admin', 'addWebhook', { url: `http://${host}` });
  await team.publish('ana', adding('FIRST'));
  await expect.poll(() => deliveriesOf(team, webhook), patiently).toMatchObject([{ state: 'failed', due: null }]);
  await team.publish('ana', adding('UNHEARD'));
  expect((await team.mud('admin', 'webhook', 'list')).stdout).toContain('it answered 410');
  await team.ask('admin', 'pingWebhook', { webhook });
  await expect.poll(async () => (await team.ask('admin', 'listWebhooks')).webhooks[0].gone, patiently).toBe(null);
  await team.publish('ana', adding('HEARD'));
  await expect.poll(events, patiently).toEqual(['version', 'ping', 'version']);
});

test.each([
  [{ publicUrl: 'https://example.com/mud' }, 'https://example.com/mud/', false],
  [{}, 'http://127.0.0.1:', true],
])('a delivery for Teams has a card with plain text, and a link by the settings %j', async (settings, start, warns) => {
  const team = await Team.start(settings);
  const { calls, host } = await receiver(() => 202);
  const { stdout } = await team.mud('admin', 'webhook', 'add', `http://${host}`, '--format', 'teams');
  expect(stdout.includes('publicUrl')).toBe(warns);
  await team.publish('ana', adding('SHOWN'), { message: 'R&D [here](x)' });
  await expect.poll(() => calls, patiently).toHaveLength(1);
  expect(calls[0].attachments[0].content).toMatchObject({
    type: 'AdaptiveCard',
    body: [{ inlines: [{ type: 'TextRun', text: expect.stringContaining('R&D [here](x)') }] }],
    actions: [{ url: expect.stringContaining(start) }],
  });
});

test.each([
  ['http://0.0.0.0:7878', `http://${hostname().toLowerCase()}:7878/`],
  ['https://[::]:8443', `https://${hostname().toLowerCase()}:8443/`],
  ['http://10.1.2.3:7878', 'http://10.1.2.3:7878/'],
])('a server that listens on %s links to an address that can be opened', (url, link) => {
  expect(withHostName(url)).toBe(link);
});
