/** A real server on loopback with the sample as the master `main`, and the people who use it. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { addMaster, Checkout, exportMaster, MudClient } from '../../client-sdk/index.ts';
import { changedPaths } from '../../merge-engine/index.ts';
import { initDirectory, startServer } from '../../server/server.ts';
import { SharedDirectory } from '../../server/storage/directory.ts';
import { verifyDirectory } from '../../server/upkeep/verify.ts';
import { commandFile } from './commands.js';
import { edited } from './edits.js';
import { repositoryIn, sample } from './sample.js';
import { spawnServer } from './server-process.js';

export const fileIn = (folder, path) => join(folder, 'oracle/bi/server/base', path);

/** A folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'mud test é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs `mud` or `mud-server` as built, with none of the user's own sign-ins. */
export function run(command, args, { env, cwd = tmpdir() } = {}) {
  const isolated = { MUD_URL: '', MUD_TOKEN: '', XDG_CONFIG_HOME: join(tmpdir(), 'mud-test-no-config') };
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...isolated, ...env }, maxBuffer: Number.POSITIVE_INFINITY };
    execFile(process.execPath, [commandFile(command), ...args.map(String)], options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr, text: stdout + stderr }),
    ).stdin.end();
  });
}

/** Makes a folder hold a repository. Files that are the same in both are left alone. */
export function saveInto(folder, repository, before = repositoryIn(folder)) {
  for (const path of changedPaths(before.snapshot, repository.snapshot)) {
    const file = repository.snapshot.file(path);
    mkdirSync(dirname(fileIn(folder, path)), { recursive: true });
    file ? writeFileSync(fileIn(folder, path), file.bytes) : rmSync(fileIn(folder, path));
  }
}

/** Makes edits in a folder as the Administration Tool would. `change` is given an `Editor`. */
export function editFolder(folder, change) {
  const before = repositoryIn(folder);
  saveInto(folder, edited(before, change), before);
}

export const adding = (name) => (editor) => editor.addPhysicalColumn('Fact_Orders', name);
export const precision = (value) => (editor) => editor.set('Fact_Orders.DISCOUNT_AMOUNT', { precision: value });

const PEOPLE = {
  ana: ['developer', 'Orders'],
  ben: ['developer', 'Orders', 'Logistics'],
  vic: ['viewer'],
};

/** Importing takes longer than most tests, so it is done once for a run, and copied. Of two who race, the first wins. */
async function template() {
  const folder = join(inject('runFolder'), 'template');
  if (!existsSync(folder)) {
    const own = mkdtempSync(`${folder}-`);
    writeFileSync(join(own, 'tokens.json'), JSON.stringify(await fillTemplate(join(own, 'shared'))));
    await rename(own, folder).catch((error) => existsSync(folder) || Promise.reject(error));
  }
  return { shared: join(folder, 'shared'), tokens: JSON.parse(readFileSync(join(folder, 'tokens.json'), 'utf8')) };
}

async function fillTemplate(shared) {
  const tokens = { admin: (await initDirectory(shared, { admin: 'admin' })).token };
  const { url, close } = await startServer(shared, { port: 0, log: { write() {} } });
  const admin = new MudClient({ url, token: tokens.admin });
  await addMaster(admin, 'main', sample);
  for (const [user, [role, ...projects]] of Object.entries(PEOPLE)) {
    tokens[user] = (await admin.call('addUser', { name: user, role })).token;
    for (const project of projects) await admin.call('grantProject', { master: 'main', project, user });
  }
  await close();
  return tokens;
}

export class Team {
  /** The server's log entries. */
  log = [];
  #server;
  #folders = 0;

  /** A shared directory that is not served yet. Everything is cleared away when the test ends. */
  static async prepare(settings) {
    const { shared, tokens } = await template();
    const team = new Team();
    team.folder = scratch();
    team.shared = join(team.folder, 'shared');
    team.tokens = tokens;
    cpSync(shared, team.shared, { recursive: true });
    if (settings) team.configure(settings);
    onTestFinished(() => team.stop());
    return team;
  }

  static async start(settings) {
    const team = await Team.prepare(settings);
    await team.serve();
    return team;
  }

  configure(settings) {
    writeFileSync(join(this.shared, 'settings.json'), JSON.stringify(settings));
  }

  /** A server that is started again has the port that it had. */
  async serve() {
    const log = { write: (line) => this.log.push(JSON.parse(line)) };
    this.#server = await startServer(this.shared, { port: this.#port, log });
    this.url = this.#server.url;
  }

  /** Serves from a process of its own, which `stop` kills. */
  async spawn(options) {
    this.#server = await spawnServer(this.shared, { port: this.#port, ...options });
    this.url = this.#server.url;
    return this.#server;
  }

  get #port() {
    return this.url ? Number(new URL(this.url).port) : 0;
  }

  /** What `mud-server verify` finds wrong. */
  async problems() {
    return (await verifyDirectory(SharedDirectory.open(this.shared))).problems.map(({ message }) => message);
  }

  async stop() {
    await this.#server?.close();
  }

  async restart() {
    await this.stop();
    await this.serve();
  }

  get lockFile() {
    return join(this.shared, 'main.lck');
  }

  newFolder() {
    return join(this.folder, `folder ${++this.#folders}`);
  }

  client(user) {
    return new MudClient({ url: this.url, token: this.tokens[user] });
  }

  /** Calls an operation about the master. */
  ask(user, operation, input) {
    return this.client(user).call(operation, { master: 'main', ...input });
  }

  environment(user) {
    return { MUD_URL: this.url, MUD_TOKEN: this.tokens[user] };
  }

  mud(user, ...args) {
    return run('mud', args, { env: this.environment(user) });
  }

  /** A new checkout, with the edits made in it. `projects` is null for everything. */
  async checkOut(user, change, projects = ['Orders'], branch = undefined) {
    const checkout = await Checkout.create(this.client(user), this.newFolder(), {
      projects: projects ?? undefined,
      branch,
    });
    if (change) editFolder(checkout.folder, change);
    return checkout;
  }

  /** Publishes edits from a new checkout, and gives the outcome. */
  async publish(user, change, { projects, branch, message = 'A change', ...options } = {}) {
    return (await this.checkOut(user, change, projects, branch)).publish({ message, ...options });
  }

  /** The master as it is exported. */
  async master(at) {
    const folder = this.newFolder();
    await exportMaster(this.client('admin'), folder, { master: 'main', at });
    return repositoryIn(folder);
  }

  async versions(filter) {
    return (await this.ask('admin', 'listVersions', filter)).versions;
  }
}

/** Whether a repository has an object of this name. */
export const has = (repository, name) => repository.named(name).some((outline) => outline.name === name);
