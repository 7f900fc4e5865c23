import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { asMudError } from '../../client-sdk/folder/file-errors.ts';
import { refuseInvalidWindowsPath } from '../../client-sdk/folder/windows-names.ts';
import { invitationLink, parseInvitation } from '../../client-sdk/protocol/invitations.ts';
import { OPERATIONS } from '../../client-sdk/protocol/operations/table.ts';
import { startApp } from '../support/app.js';
import { run, scratch, Team } from '../support/team.js';

/** Unlike `fetch`, it lets a test choose `Host`, and sends the path as it is spelt. */
function send(url, { method = 'POST', body = {}, ...headers } = {}) {
  return new Promise((resolve, reject) =>
    request(url, { method, path: url.slice(new URL(url).origin.length), headers, agent: false }, async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, text: await text(reply) }),
    )
      .on('error', reject)
      .end(method === 'GET' || method === 'DELETE' ? undefined : JSON.stringify(body)),
  );
}

/** The headers of a browser that has followed the app's link. */
async function opened({ link, url }) {
  const { origin, hash } = new URL(link);
  const { headers } = await send(`${url}/api/session`, { origin, body: { token: hash.slice('#code='.length) } });
  return { origin, cookie: headers['set-cookie']?.[0].split(';')[0] ?? '' };
}

const socketStatus = (url, headers) =>
  new Promise((resolve) => {
    const socket = new WebSocket(url.replace('http', 'ws'), { headers }).on('error', () => {});
    socket
      .on('open', () => resolve(101, socket.close()))
      .on('unexpected-response', (_, reply) => resolve(reply.statusCode));
  });

test('the app answers only its own page, writes only to its own folders, and keeps every token from the browser', async () => {
  const team = await Team.start();
  const home = join(team.folder, 'home');
  const app = await startApp(home);
  const own = await opened(app);
  const local = (name, body, headers = own) => send(`${app.url}/local/${name}`, { ...headers, body });
  expect(new URL(app.url).hostname).toBe('127.0.0.1');
  expect((await opened(app)).cookie).toBe('');
  const { invitation } = await team.client('admin').call('inviteUser', { user: 'admin' });
  const accepted = await local('acceptInvitation', { link: invitationLink(team.url, invitation) });
  expect([accepted.status, accepted.text]).toEqual([200, '{}']);

  const strangers = [
    [{ origin: own.origin }, 401],
    [{ ...own, cookie: 'mud_app=guess' }, 401],
    [{ cookie: own.cookie }, 403],
    [{ ...own, origin: 'http://127.0.0.1:1' }, 403],
    [{ ...own, host: `rebound.example:${new URL(app.url).port}` }, 403],
  ];
  for (const [headers, status] of [...strangers, [own, 200]]) {
    expect((await local('getApp', {}, headers)).status).toBe(status);
    expect((await send(`${app.url}/api/masters/main/project-preview`, headers)).status).toBe(status);
    for (const path of ['/local/events', '/api/events'])
      expect(await socketStatus(app.url + path, headers)).toBe(status === 200 ? 101 : status);
  }
  expect((await send(`${own.origin}/local/getApp`, own)).status).toBe(401);
  expect((await send(`${app.url}/links`, own)).status).toBe(401);
  for (const path of ['tokens', 'TOKENS', 'tokens/', 'links', 'users', 'users/ana/invitations', 'masters/../tokens'])
    expect((await send(`${app.url}/api/${path}`, own)).status, path).toBe(403);
  expect((await send(`${app.url}/api/masters/main/export`, { ...own, method: 'GET' })).status).toBe(403);

  const { folder } = await team.checkOut('admin');
  expect((await local('discard', { folder, close: true })).text).toContain('not among your checkouts');
  expect((await local('checkOut', { master: 'main', branch: 'main', folder })).text).toContain('is a checkout');
  expect((await local('findPlace', { name: 'a', folder: 'here' })).text).toContain('not a whole path');
  expect((await local('findPlace', { name: 'a', parent: join(folder, 'oracle') })).text).toContain(
    'inside the checkout',
  );
  expect(JSON.parse((await local('findPlace', { name: '../A/B: c.' })).text).folder).toBe(join(home, 'mud', 'A B  c'));
});

test('the app passes on only the operations that are declared so, and only as the client spells them', async () => {
  const team = await Team.start();
  const app = await startApp(join(team.folder, 'home'));
  const own = await opened(app);
  const { invitation } = await team.client('admin').call('inviteUser', { user: 'admin' });
  await send(`${app.url}/local/acceptInvitation`, { ...own, body: { link: invitationLink(team.url, invitation) } });
  const isPassedOn = async (method, path) => {
    const reply = await send(`${app.url}/api${path}`, { ...own, method, body: { unknown: true } });
    return JSON.parse(reply.text).error?.code !== 'not-relayed';
  };

  const kept = [];
  for (const [name, { method, path }] of Object.entries(OPERATIONS))
    if (name !== 'signIn' && !(await isPassedOn(method, `${path.replace(/:\w+/g, 'x')}?unknown=1`))) kept.push(name);
  const signing = ['signOut', 'acceptInvitation', 'createLink', 'addUser', 'importUsers', 'inviteUser', 'addToken'];
  const ofCatalog = ['compareCatalog', 'stageCatalogItems', 'setCatalog'];
  const ofCheckouts = ['openCheckout', 'getOriginals', 'submitWork'];
  expect(kept).toEqual([
    ...signing,
    'addMaster',
    'exportMaster',
    ...ofCatalog,
    'addCopy',
    'importCopy',
    'findDrift',
    ...ofCheckouts,
  ]);

  for (const name of ['main', 'Größe 1', 'a/b', "it's (new)", '...', '100%'])
    expect(await isPassedOn('GET', `/masters/${encodeURIComponent(name)}/tags`), name).toBe(true);
  const unknown = ['/', '/sign-in', '/masters/main', '/masters/main/tags/more'];
  const respelt = ['/ME', '/%6De', '//me', '/me/', '/./me', '/x/../me', '/x/%2e%2e/me', '/x\\..\\me', '/me#', '/me;x'];
  const values = ['', '.', '..', '%2E%2E', '%6Dain', 'a%2fb', '%E0', 'a\\b', 'a#b'];
  for (const path of [...unknown, ...respelt, ...values.map((value) => `/masters/${value}/tags`)])
    expect(await isPassedOn('GET', path), path).toBe(false);
  expect(await isPassedOn('PUT', '/me')).toBe(false);
});

test('a second start opens the running app, and one after a kill starts anew', async () => {
  const home = scratch();
  const note = join(home, 'config', 'mud', 'app-running.json');
  const both = await Promise.all([startApp(home), startApp(home)]);
  const [first, second] = both.sort((one, other) => one.wasRunning - other.wasRunning);
  expect([first.wasRunning, second.wasRunning, second.url, await second.ended]).toEqual([
    false,
    true,
    first.url,
    [0, null],
  ]);
  expect((await opened(second)).cookie).not.toBe('');
  if (process.platform !== 'win32') expect(statSync(note).mode & 0o077).toBe(0);
  first.child.kill('SIGKILL');
  await first.ended;
  const third = await startApp(home);
  expect((await send(`${third.url}/local/quit`, await opened(third))).status).toBe(200);
  expect([third.wasRunning, await third.ended, existsSync(note)]).toEqual([false, [0, null], false]);
});

test('an invitation signs in once, is no token, and ends when it is replaced or its user disabled', async () => {
  const team = await Team.start({ failedSignInsPerMinute: 100 });
  const [admin, env] = [team.client('admin'), { XDG_CONFIG_HOME: join(team.folder, 'config') }];
  const login = async (invitation) => (await run('mud', ['login', invitationLink(team.url, invitation)], { env })).text;
  const invite = async () => (await admin.call('inviteUser', { user: 'cy' })).invitation;
  const accept = ({ code }) => admin.call('acceptInvitation', { code });
  const { invitation: first, token } = await admin.call('addUser', { name: 'cy', role: 'developer' });
  const second = await invite();
  for (const dead of [first, { code: token }]) await expect(accept(dead)).rejects.toThrow('used or replaced');
  expect((await fetch(`${team.url}/api/me`, { headers: { authorization: `Bearer ${second.code}` } })).status).toBe(401);
  expect(await login(second)).toContain('as cy (developer)');
  expect(readFileSync(join(env.XDG_CONFIG_HOME, 'mud', 'credentials.json'), 'utf8')).not.toContain(second.code);
  await expect(accept(second)).rejects.toThrow('used or replaced');
  const third = await invite();
  for (const disabled of [true, false]) await admin.call('editUser', { user: 'cy', disabled });
  await expect(accept(third)).rejects.toThrow('used or replaced');

  const download = `${team.url}/assets/mud-windows.zip`;
  expect((await fetch(download)).status).toBe(404);
  writeFileSync(join(team.shared, 'mud-windows.zip'), 'PK');
  expect(await (await fetch(download)).text()).toBe('PK');
});

test('an invitation is found as people paste it', () => {
  const link = 'https://example.com/bi/mud/invitation#mud_a-B_1';
  const pasted = [
    ` ${link}\r\n`,
    `Here: <${link}>.`,
    `https://scanner.example/?url=${encodeURIComponent(link)}&data=1`,
  ];
  for (const each of pasted)
    expect(parseInvitation(each)).toEqual({ url: 'https://example.com/bi/mud', code: 'mud_a-B_1' });
  expect(['mud_a-B_1', 'https://example.com/invitation'].map(parseInvitation)).toEqual([undefined, undefined]);
});

test('a folder that Windows could not open again is refused', () => {
  for (const path of [
    'C:\\work\\con',
    'C:\\aux.old\\a',
    'work\\Orders.',
    'C:/work /a',
    '\\\\host\\share\\a:b',
    'C:\\a?',
  ])
    expect(() => refuseInvalidWindowsPath(path), path).toThrow('cannot be used');
  for (const path of [
    'C:\\Größe 1\\console',
    '..\\a',
    '.',
    '\\\\host\\d$\\a',
    '\\\\?\\C:\\a',
    '\\\\?\\UNC\\host\\share\\a',
  ])
    expect(() => refuseInvalidWindowsPath(path), path).not.toThrow();
});

test('a file that is held while it is replaced is named, and not the one that was to take its place', () => {
  const failure = (code) => asMudError({ code, path: '.mud/staged/0', dest: 'Orders.xml' }).message;
  expect([failure('EPERM'), failure('ENOENT')]).toEqual([
    'Orders.xml may not be changed now.',
    '.mud/staged/0 does not exist.',
  ]);
});
