import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { isUnencrypted } from '../../client-sdk/client/urls.ts';
import { EVENTS_PATH, MudClient, OPERATIONS } from '../../client-sdk/index.ts';
import { adding, run, Team } from '../support/team.js';

const bearer = (token) => (token ? { authorization: `Bearer ${token}` } : {});

function send(team, method, path, headers, body) {
  const json = body !== undefined && { 'content-type': 'application/json' };
  return fetch(team.url + path, {
    method,
    headers: { ...json, ...headers },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
}

/** The open socket, or the status that refused it. */
function openSocket(team, headers) {
  const socket = new WebSocket(team.url.replace('http', 'ws') + EVENTS_PATH, { headers });
  onTestFinished(() => socket.terminate());
  return new Promise((resolve) => {
    socket.on('open', () => resolve(socket)).on('error', () => {});
    socket.on('unexpected-response', (_, response) => resolve(response.statusCode));
  });
}

async function sessionOf(team, token) {
  const reply = await send(team, 'POST', '/api/session', {}, { token });
  return { reply, cookie: reply.headers.get('set-cookie')?.split(';')[0] };
}

/** Written out here, and not read from the routes, so that a change to a route's role is noticed. */
const BEYOND_VIEWERS = {
  auditor: 'listAudit',
  developer:
    'openCheckout getOriginals closeCheckout submitWork findPublish listConflicts decide abortMerge reportEdits listOverlaps commentOnProposal settleThread approveProposal declineProposal withdrawProposal decideProposal publishProposal',
  admin:
    'listUsers addUser importUsers addCopy importCopy findDrift inviteUser editUser addMaster removeMaster restoreMaster exportMaster breakLock revertVersion addBranch removeBranch mergeBranch pickVersion addTag removeTag getEnvironment setEnvironment removeEnvironment markDeployed unmarkDeployed makeDeploymentPatch addProject editProject removeProject grantProject revokeProject editGrants protectBranch unprotectBranch giveVerdict listWebhooks addWebhook removeWebhook pingWebhook listDeliveries compareCatalog stageCatalogItems setCatalog removeCatalog',
};

test('every route and the socket admit the roles that they should, and nobody else', async () => {
  const team = await Team.start({ failedSignInsPerMinute: 1000 });
  const { token: auditor } = await team.client('admin').call('addUser', { name: 'aud', role: 'auditor' });
  const [forAuditors, forDevelopers, forAdministrators] = Object.values(BEYOND_VIEWERS).map((names) =>
    names.split(' '),
  );
  const guarded = Object.entries(OPERATIONS).filter(([name]) => name !== 'signIn' && name !== 'acceptInvitation');
  const all = guarded.map(([name]) => name);
  const people = [
    [undefined, 401, all],
    ['mud_wrong', 401, all],
    [team.tokens.vic, 403, [...forAuditors, ...forDevelopers, ...forAdministrators]],
    [auditor, 403, [...forDevelopers, ...forAdministrators]],
    [team.tokens.ana, 403, [...forAuditors, ...forAdministrators]],
    [team.tokens.admin, 403, []],
  ];
  for (const [token, refusal, expected] of people) {
    const refused = [];
    for (const [name, { method, path }] of guarded) {
      const body = method === 'GET' || method === 'DELETE' ? undefined : { unknown: true };
      const reply = await send(team, method, `/api${path.replace(/:\w+/g, 'x')}?unknown=1`, bearer(token), body);
      // No route knows the field `unknown`, so an admitted request gets as far as validation, and no further.
      expect([refusal, name === 'signOut' ? 200 : 400], name).toContain(reply.status);
      if (reply.status === refusal) refused.push(name);
    }
    expect(refused.sort()).toEqual([...expected].sort());
    expect(await openSocket(team, bearer(token))).toEqual(refusal === 401 ? 401 : expect.any(WebSocket));
    expect((await send(team, 'GET', '/metrics', bearer(token))).status).toBe(refusal === 401 ? 401 : 200);
    expect((await send(team, 'GET', '/health', bearer(token))).status).toBe(200);
  }
});

describe('tokens', () => {
  test.each([
    ['revoking it', (admin, { id }) => admin.call('revokeToken', { token: id })],
    ['letting it expire', (admin, { id }) => admin.call('expireToken', { token: id, days: 0 })],
    ['disabling its user', (admin) => admin.call('editUser', { user: 'ana', disabled: true })],
  ])('%s ends a token, its session and their sockets', async (_, end) => {
    const team = await Team.start();
    const made = await team.client('ana').call('addToken', { label: 'laptop' });
    const { cookie } = await sessionOf(team, made.token);
    const ways = [bearer(made.token), { cookie, origin: team.url }];
    const closing = (await Promise.all(ways.map((way) => openSocket(team, way)))).map((socket) =>
      once(socket, 'close'),
    );
    await end(team.client('admin'), made);
    await Promise.all(closing);
    for (const way of ways) expect((await send(team, 'GET', '/api/me', way)).status).toBe(401);
  });

  test("people manage their own, and cannot outlast their token's expiry", async () => {
    const team = await Team.start();
    const [ana, admin] = [team.client('ana'), team.client('admin')];
    expect((await ana.call('listTokens', {})).tokens).toMatchObject([{ user: 'ana' }]);
    await expect(ana.call('addToken', { user: 'admin' })).rejects.toMatchObject({ kind: 'forbidden' });
    const [bens] = (await admin.call('listTokens', { user: 'ben' })).tokens;
    await expect(ana.call('revokeToken', { token: bens.id })).rejects.toMatchObject({ kind: 'not-found' });
    const { expires } = await admin.call('expireToken', { token: bens.id, days: 1 });
    expect((await team.client('ben').call('addToken', { days: 100 })).expires).toBe(expires);
    expect((await team.client('ben').call('expireToken', { token: bens.id, days: 100 })).expires).toBe(expires);
  });

  test('people may name themselves in any letter case, however its accents are composed', async () => {
    const team = await Team.start();
    const { token } = await team.client('admin').call('addUser', { name: 'zo\u00eb', role: 'viewer' });
    const { tokens } = await new MudClient({ url: team.url, token }).call('listTokens', { user: 'ZOE\u0308' });
    expect(tokens).toMatchObject([{ user: 'zo\u00eb' }]);
  });

  test('the last administrator stays, and one without a token gets another on the server', async () => {
    const team = await Team.start();
    await expect(team.client('admin').call('editUser', { user: 'admin', role: 'viewer' })).rejects.toThrow(
      'last administrator',
    );
    const { token } = JSON.parse((await run('mud-server', ['token', team.shared, 'admin', '--json'])).stdout);
    expect(await new MudClient({ url: team.url, token }).call('whoAmI', {})).toMatchObject({ role: 'admin' });
  });

  test('failed sign-ins are limited, and a good token still works', async () => {
    const team = await Team.start({ failedSignInsPerMinute: 2 });
    const attempt = () => new MudClient({ url: team.url, token: 'mud_guess' }).call('whoAmI', {});
    for (const complaint of ['does not accept', 'does not accept', 'Too many'])
      await expect(attempt()).rejects.toThrow(complaint);
    expect(await team.versions()).toHaveLength(1);
  });
});

describe('sessions', () => {
  test('a link signs a browser in once, with a cookie that scripts and other sites cannot use', async () => {
    const team = await Team.start();
    const { code } = await team.client('admin').call('createLink', {});
    expect((await send(team, 'GET', '/api/me', bearer(code))).status).toBe(401);
    const { reply, cookie } = await sessionOf(team, code);
    expect(reply.headers.get('set-cookie')).toMatch(/HttpOnly.*SameSite=Strict/);
    expect((await sessionOf(team, code)).reply.status).toBe(401);

    const breakLock = async (origin) =>
      (await send(team, 'DELETE', '/api/masters/main/lock', { cookie, ...origin })).status;
    const elsewhere = { origin: 'http://elsewhere.example' };
    expect([await breakLock({}), await breakLock(elsewhere), await breakLock({ origin: team.url })]).toEqual([
      403, 403, 200,
    ]);
    expect(await openSocket(team, { cookie, ...elsewhere })).toBe(403);
    await send(team, 'DELETE', '/api/session', { cookie, origin: team.url });
    expect((await send(team, 'GET', '/api/me', { cookie })).status).toBe(401);
  });

  test("behind a proxy, the client's address, host and protocol are the proxy's word", async () => {
    const team = await Team.start({ proxies: 1 });
    const headers = {
      'x-forwarded-for': '192.0.2.7',
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 'mud.example',
      origin: 'https://mud.example',
    };
    const reply = await send(team, 'POST', '/api/session', headers, { token: team.tokens.vic });
    expect(reply.headers.get('set-cookie')).toContain('Secure');
    expect((await team.client('admin').call('listAudit', {})).entries).toContainEqual(
      expect.objectContaining({ user: 'vic', address: '192.0.2.7' }),
    );
  });
});

test('a malformed request is refused with its cause', async () => {
  const team = await Team.start();
  const admin = bearer(team.tokens.admin);
  const requests = [
    ['POST', '/api/users', '{"name": ', 'not JSON'],
    ['POST', '/api/users', '[]', 'expected object'],
    ['POST', '/api/users', { name: 'cy', role: 'root' }, 'role must be one of'],
    ['POST', '/api/users', { name: 'x'.repeat(5_000_000) }, 'too large'],
    ['POST', '/api/masters', { name: 'other' }, 'must be of the type'],
    ['GET', '/api/masters/main/versions/%E0', undefined, 'cannot be read'],
    ['GET', '/api/masters/main/versions?page=-1', undefined, 'page'],
  ];
  for (const [method, path, body, cause] of requests) {
    const reply = await send(team, method, path, admin, body);
    expect([reply.status, (await reply.json()).error.message], path).toEqual([400, expect.stringContaining(cause)]);
  }
});

test('a path that leads out of its folder, or that Windows cannot hold, is refused', async () => {
  const team = await Team.start();
  const paths = [
    '../escape.xml',
    'Database/../../escape.xml',
    '/escape.xml',
    'Database\\..\\escape.xml',
    'Database/C:escape.xml',
    'Database/nul.xml',
    'Database/a\nb.xml',
  ];
  for (const path of paths) {
    const sending = team
      .client('admin')
      .exchange('addMaster', { name: 'other' }, [{ path, bytes: Buffer.from('<a/>') }]);
    await expect(sending, path).rejects.toThrow('cannot be the path');
    expect(existsSync(join(team.shared, 'other.git'))).toBe(false);
  }
});

test('the audit trail has sign-ins, grants, lock breaks and exports, and no token is stored or logged', async () => {
  const team = await Team.start({ logLevel: 'debug' });
  await (await team.checkOut('ana', adding('MINE'))).merge();
  await team.ask('admin', 'breakLock');
  await team.ask('admin', 'revokeProject', { project: 'Orders', user: 'ana' });
  await team.master();
  await send(team, 'POST', '/api/session', {}, `{"token": "${team.tokens.ana}"`);
  const { entries } = await team.client('admin').call('listAudit', {});
  expect(entries.slice(0, 5).map(({ user, action }) => `${user} ${action}`)).toEqual([
    'admin export',
    'admin revoke',
    'admin break lock',
    'admin sign in',
    'ana sign in',
  ]);
  expect(await (await send(team, 'GET', '/metrics', bearer(team.tokens.vic))).text()).toContain(
    'mud_version{master="main"} 1',
  );
  await team.stop();
  const stored = readdirSync(team.shared)
    .filter((name) => name.startsWith('state.db'))
    .map((name) => readFileSync(join(team.shared, name), 'latin1'));
  for (const token of Object.values(team.tokens)) expect(stored.join() + JSON.stringify(team.log)).not.toContain(token);
});

test.skipIf(spawnSync('openssl', ['version']).error)(
  'with a certificate it serves HTTPS, which a client must trust',
  async () => {
    const team = await Team.prepare({ tls: { certificate: 'certificate.pem', key: 'key.pem' } });
    const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=mud -addext subjectAltName=IP:127.0.0.1';
    spawnSync('openssl', [...request.split(' '), '-keyout', 'key.pem', '-out', 'certificate.pem'], {
      cwd: team.shared,
    });
    await team.serve();
    expect(team.url).toMatch(/^https:/);
    expect(await team.mud('vic', 'history')).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('not trusted. Set NODE_EXTRA_CA_CERTS'),
    });
    const env = { ...team.environment('vic'), NODE_EXTRA_CA_CERTS: join(team.shared, 'certificate.pem') };
    const byName = { ...env, MUD_URL: team.url.replace('127.0.0.1', 'localhost') };
    expect((await run('mud', ['history'], { env: byName })).stderr).toContain('certificate is for another name');
    expect((await run('mud', ['history'], { env })).stdout).toContain('Import main');
  },
);

test('a token counts as sent in the clear only over HTTP beyond loopback', () => {
  const urls = [
    'http://mud.example',
    'http://127.0.0.1.example',
    'https://mud.example',
    'http://localhost:1',
    'http://[::1]',
  ];
  expect(urls.map(isUnencrypted)).toEqual([true, true, false, false, false]);
});

test('a client that is refused while it still sends can finish sending', async () => {
  const team = await Team.start();
  const socket = connect(new URL(team.url).port, '127.0.0.1');
  const piece = Buffer.alloc(1_000_000);
  socket.write(
    `POST /api/masters HTTP/1.1\r\nHost: mud\r\nConnection: close\r\nContent-Length: ${20 * piece.length}\r\n\r\n`,
  );
  expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 401/);
  for (let count = 0; count < 20; count++) expect(await new Promise((done) => socket.write(piece, done))).toBeFalsy();
  socket.destroy();
});
