import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import tls from 'node:tls';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { startApp } from '../support/app.js';
import { inProject } from '../support/commands.js';
import { forwardProxy } from '../support/proxies.js';
import { editFolder, scratch, Team } from '../support/team.js';

/** On Linux, the system's authorities are those of SSL_CERT_FILE. A Node that cannot read them is given that call. */
const WITH_SYSTEM_AUTHORITIES = `
  import { readFileSync } from 'node:fs';
  import tls from 'node:tls';
  const inFile = (path) => (path ? [readFileSync(path, 'utf8')] : []);
  tls.getCACertificates ??= (type) => inFile(process.env[type === 'system' ? 'SSL_CERT_FILE' : 'NODE_EXTRA_CA_CERTS']);`;

const inSystem = (file) => ({
  SSL_CERT_FILE: file,
  NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(WITH_SYSTEM_AUTHORITIES)}`,
});

/** A certificate that is its own authority. */
function certificate(name = 'mud') {
  const folder = scratch();
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${name}`;
  const rest = '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem';
  execFileSync('openssl', `${request} ${rest}`.split(' '), { cwd: folder, stdio: 'ignore' });
  return { certificate: join(folder, 'certificate.pem'), key: join(folder, 'key.pem') };
}

/** A server with HTTPS, and a copy of the client in a folder of its own, as the zip has it. */
async function setUp() {
  const files = certificate();
  const team = await Team.start({ tls: files });
  const program = scratch();
  for (const name of ['mud.cjs', 'mud']) cpSync(inProject(`dist/${name}`), join(program, name), { recursive: true });
  const command = (env, args) => [
    process.execPath,
    [join(program, 'mud.cjs'), ...args],
    { env: { ...process.env, ...team.environment('ana'), XDG_CONFIG_HOME: program, ...env } },
  ];
  const mud = (env, ...args) =>
    new Promise((resolve) =>
      execFile(...command(env, args), (error, _, stderr) => resolve({ code: error?.code ?? 0, stderr })),
    );

  /** Publishes an edit that is sent as a stream, with a process's first request, and opens the socket. */
  async function expectToWork(env) {
    const folder = team.newFolder();
    expect(await mud(env, 'checkout', folder, '--project', 'Orders')).toMatchObject({ code: 0 });
    editFolder(folder, (edit) => {
      for (const column of ['Fact_Orders.DISCOUNT_AMOUNT', 'Fact - Orders.Cost'])
        edit.describe(column, 'Long. '.repeat(400_000));
    });
    expect(await mud(env, '-C', folder, 'publish', '-m', 'A change')).toMatchObject({ code: 0 });
    const watch = spawn(...command(env, ['-C', folder, 'watch', '--json']));
    const ended = once(watch, 'exit');
    onTestFinished(() => watch.kill() && ended);
    let printed = '';
    watch.stdout.on('data', (chunk) => {
      printed += chunk;
    });
    await expect.poll(() => /"isConnected":(\w+)/.exec(printed)?.[1], { timeout: 30_000 }).toBe('true');
  }
  return {
    team,
    authority: files.certificate,
    bundle: (file) => cpSync(file, join(program, 'ca.pem')),
    mud,
    expectToWork,
  };
}

/** Gives the URL of a proxy that is itself reached over TLS. */
async function secured(proxy, files) {
  const options = { cert: readFileSync(files.certificate), key: readFileSync(files.key) };
  const server = tls.createServer(options, (client) => {
    const plain = connect(new URL(proxy.url).port, '127.0.0.1').on('error', () => client.destroy());
    client.on('error', () => {}).on('close', () => plain.destroy());
    client.pipe(plain).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `https://127.0.0.1:${server.address().port}`;
}

const through = (url) => ({ no_proxy: 'other', https_proxy: url.replace('//', '//ana:secret@') });

describe.skipIf(process.platform !== 'linux' || spawnSync('openssl', ['version']).error)('the client', () => {
  test("trusts the system's authorities", async () => {
    const { authority, expectToWork } = await setUp();
    await expectToWork(inSystem(authority));
  });

  test("trusts the system's authorities in a proxy's tunnel", async () => {
    const { team, authority, expectToWork } = await setUp();
    const proxy = await forwardProxy(team, 'ana:secret');
    await expectToWork({ ...inSystem(authority), ...through(proxy.url) });
    expect(proxy.asked).not.toEqual([]);
  });

  test("relays its page's requests and events to a server that the system trusts", async () => {
    const { team, authority, mud } = await setUp();
    const home = scratch();
    const env = { ...inSystem(authority), XDG_CONFIG_HOME: join(home, 'config'), MUD_URL: '', MUD_TOKEN: '' };
    expect(await mud(env, 'login', team.url, '--token', team.tokens.ana)).toMatchObject({ code: 0 });
    const { link, url } = await startApp(home, env);
    const { origin, hash } = new URL(link);
    const body = JSON.stringify({ token: hash.slice('#code='.length) });
    const session = await fetch(`${url}/api/session`, { method: 'POST', headers: { origin }, body });
    const headers = { origin, cookie: session.headers.get('set-cookie').split(';')[0] };
    expect(await (await fetch(`${url}/api/me`, { headers })).json()).toMatchObject({ name: 'ana' });
    const socket = new WebSocket(`${url.replace('http', 'ws')}/api/events`, { headers });
    await once(socket, 'open');
    socket.terminate();
  });

  test('trusts the ca.pem beside it, though NODE_EXTRA_CA_CERTS names another authority', async () => {
    const { authority, bundle, expectToWork } = await setUp();
    bundle(authority);
    await expectToWork({ NODE_EXTRA_CA_CERTS: certificate().certificate });
  });

  test('trusts a proxy by the ca.pem beside it, and still the server by NODE_EXTRA_CA_CERTS', async () => {
    const { team, authority, bundle, expectToWork } = await setUp();
    const ofProxy = certificate('proxy');
    bundle(ofProxy.certificate);
    const url = await secured(await forwardProxy(team, 'ana:secret'), ofProxy);
    await expectToWork({ NODE_EXTRA_CA_CERTS: authority, ...through(url) });
  });

  test('refuses a certificate that none of them vouches for, or that is for another name', async () => {
    const { team, authority, bundle, mud } = await setUp();
    bundle(certificate('other').certificate);
    expect(await mud(inSystem(certificate('third').certificate), 'history')).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('not trusted'),
    });
    const byName = { ...inSystem(authority), MUD_URL: team.url.replace('127.0.0.1', 'localhost') };
    expect((await mud(byName, 'history')).stderr).toContain('certificate is for another name');
  });
});
