/** A server with one master, and the commands and requests that people send it. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Checkout, MudClient } from '../../dist/client-sdk.js';
import { commandFile } from '../support/commands.js';
import { spawnServer } from '../support/server-process.js';
import { addColumn, assertAdded } from './edits.js';
import { timed } from './timing.js';

export const MASTER = 'main';
export const PROJECT = 'Orders';

export const node = (args, env) =>
  promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 30 });

/** What `mud` or `mud-server` answers with `--json`. */
export async function run(command, args, env) {
  return JSON.parse((await node([commandFile(command), ...args, '--json'], env)).stdout);
}

export class Rig {
  #folder;
  #folders = 0;

  constructor(folder) {
    this.#folder = folder;
    this.shared = join(folder, 'shared');
  }

  /** A second start takes the port of the first, which checkouts remember. */
  async start() {
    this.server = await spawnServer(this.shared, { port: this.server && new URL(this.server.url).port });
    this.client = new MudClient({ url: this.server.url, token: this.token });
  }

  async stop() {
    await this.server?.close();
  }

  newFolder() {
    return join(this.#folder, `folder${++this.#folders}`);
  }

  mud(...args) {
    return run('mud', args, { MUD_URL: this.server.url, MUD_TOKEN: this.token });
  }

  call(name, input) {
    return this.client.call(name, { master: MASTER, ...input });
  }

  /** Returns their token. */
  async addDeveloper(name) {
    const { token } = await this.client.call('addUser', { name, role: 'developer' });
    await this.call('grantProject', { project: PROJECT, user: name });
    return token;
  }

  /** A checkout of the project, through the SDK. Without a token, it is the administrator's. */
  checkOut(branch, token = this.token) {
    const client = new MudClient({ url: this.server.url, token });
    return Checkout.create(client, this.newFolder(), { projects: [PROJECT], branch });
  }

  async checkOutNewBranch(name) {
    await this.call('addBranch', { name });
    return this.checkOut(name);
  }

  /** The time of `mud publish` in a checkout. `check` gets its report. */
  timePublish({ folder }, check) {
    return timed(
      () => this.mud('-C', folder, 'publish', '-m', 'Edit'),
      (report) => {
        assert.ok(report.version, 'No version was made');
        return check(report);
      },
    );
  }

  /** A round that times the publish of one edit, after someone else's. */
  async publishRound({ branch = 'main', before } = {}) {
    const [one, other] = [await this.checkOut(branch), await this.checkOut(branch)];
    return async () => {
      await publishColumn(one, 'Fact_Orders');
      await before?.();
      const column = addColumn(other.folder, 'Dim_Month');
      return this.timePublish(other, async (report) => {
        assertAdded(report, column);
        await this.assertNewest(branch, report.version);
      });
    };
  }

  async assertNewest(branch, version) {
    const { versions } = await this.call('listVersions', { at: branch, limit: 1 });
    assert.deepEqual([versions[0].branch, versions[0].version], [branch, version]);
  }
}

/** Someone else's publish, which is not timed. */
export async function publishColumn(checkout, table) {
  const column = addColumn(checkout.folder, table);
  const report = await checkout.publish({ message: `Add ${column}` });
  assertAdded(report, column);
  return { column, version: report.version };
}

export async function proposeColumn(checkout) {
  const column = addColumn(checkout.folder, 'Dim_Month');
  const { proposal } = await checkout.propose({ message: `Add ${column}` });
  return { column, number: proposal.number };
}
