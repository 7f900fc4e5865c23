/** A server with one generated master, and the means to time what people do with it. */
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { commandFile } from '../support/commands.js';
import { spawnServer } from '../support/server-process.js';

export const node = (args, env) =>
  promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 30 });

export async function milliseconds(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** `round` gives the time of one round. */
export async function median(rounds, round) {
  const times = [];
  for (let number = 0; number < rounds; number++) times.push(await round(number));
  return times.sort((one, other) => one - other)[Math.floor(rounds / 2)];
}

export class Rig {
  #folders = 0;

  static async start(folder) {
    const rig = new Rig();
    rig.folder = folder;
    rig.shared = join(folder, 'shared');
    rig.token = JSON.parse(
      (await node([commandFile('mud-server'), 'init', rig.shared, '--admin', 'admin', '--json'])).stdout,
    ).token;
    rig.server = await spawnServer(rig.shared);
    return rig;
  }

  async restart() {
    await this.server.close();
    this.server = await spawnServer(this.shared, { port: new URL(this.server.url).port });
  }

  newFolder() {
    return join(this.folder, `folder${++this.#folders}`);
  }

  mud(...args) {
    return node([commandFile('mud'), ...args], { MUD_URL: this.server.url, MUD_TOKEN: this.token });
  }

  time(...args) {
    return milliseconds(() => this.mud(...args));
  }

  async checkOut(...what) {
    const folder = this.newFolder();
    await this.mud('checkout', folder, ...what);
    return folder;
  }

  async get(path) {
    const reply = await fetch(`${this.server.url}/api${path}`, { headers: { authorization: `Bearer ${this.token}` } });
    if (!reply.ok) throw new Error(await reply.text());
    return reply.json();
  }

  /** The longest that a request took while the work went on. */
  async slowestDuring(work, path) {
    let [slowest, isOver] = [0, false];
    const working = work().finally(() => (isOver = true));
    for (; !isOver; await setTimeout(20)) slowest = Math.max(slowest, await milliseconds(() => this.get(path)));
    await working;
    return slowest;
  }

  /** The bytes that a command sends and receives, counted by a relay on loopback. */
  async traffic(...args) {
    const bytes = { sent: 0, received: 0 };
    const relay = createServer((client) => {
      const server = connect(new URL(this.server.url).port, '127.0.0.1');
      client.on('data', ({ length }) => (bytes.sent += length)).on('error', () => {});
      server.on('data', ({ length }) => (bytes.received += length)).on('error', () => {});
      client.pipe(server).pipe(client);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    await node([commandFile('mud'), ...args], {
      MUD_URL: `http://127.0.0.1:${relay.address().port}`,
      MUD_TOKEN: this.token,
    });
    relay.close();
    return bytes;
  }
}
