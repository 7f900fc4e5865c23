/**
 * Installs the package outside the project, from its tarball or, with `--git`, from this clone's last commit, and tries it.
 * Then installs that commit with `--global`, under a prefix of its own, and tries that.
 *
 *   npm run test:package [-- --git]
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inProject } from '../support/commands.js';

const folder = mkdtempSync(join(tmpdir(), 'mud-package-'));
const run = (command, args, options) => execFileSync(command, args, { cwd: folder, encoding: 'utf8', ...options });
const npm = (args, options) => run(process.execPath, [process.env.npm_execpath, ...args], options);
const install = (...args) => npm(['install', '--no-audit', '--no-fund', '--prefer-offline', ...args]);
const GIT_URL = `git+${pathToFileURL(inProject(''))}`;

function source() {
  if (process.argv.includes('--git')) return GIT_URL;
  return join(
    folder,
    npm(['pack', '--silent', '--pack-destination', folder], { cwd: inProject('') })
      .trim()
      .split('\n')
      .at(-1),
  );
}

/** Tries the three commands in a folder of them, and the page. */
async function tryCommands(commands) {
  const installed = (command) => join(commands, command);
  const demo = spawn(installed('mud-server'), ['demo', '--json'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(demo, 'exit');
  try {
    const { url, tokens } = JSON.parse((await Promise.race([once(demo.stdout, 'data'), ended]))[0]);
    const page = await (await fetch(url)).text();
    const assets = page.match(/assets\/[^"]+/g);
    assert.equal(assets.length, 3);
    for (const asset of assets) assert.equal((await fetch(`${url}/${asset}`)).status, 200, asset);
    const env = { ...process.env, MUD_URL: url, MUD_TOKEN: tokens.ben };
    assert.equal(JSON.parse(run(installed('mud'), ['history', '--json'], { env })).versions.length, 6);
    assert.throws(() => run(installed('git-merge-mud'), [], { stdio: 'pipe' }), /git merge -s mud/);
  } finally {
    demo.kill();
    await ended;
  }
}

try {
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ private: true, type: 'module', allowScripts: { 'better-sqlite3': true } }),
  );
  install(source());
  await tryCommands(join(folder, 'node_modules', '.bin'));

  cpSync(inProject('test/package/consumer.ts'), join(folder, 'consumer.ts'));
  const strictly = '--strict --module nodenext --target es2023 --types node consumer.ts'.split(' ');
  run(process.execPath, [inProject('node_modules/typescript/bin/tsc'), ...strictly], { stdio: 'inherit' });
  assert.deepEqual(JSON.parse(run(process.execPath, ['consumer.js'])), [0, 0, 'admin', true]);
  console.log('The installed demo, page, commands and typed imports all work.');

  const prefix = join(folder, 'global');
  install('--global', '--prefix', prefix, '--allow-scripts=better-sqlite3', GIT_URL);
  await tryCommands(join(prefix, 'bin'));
  console.log('So do the demo, page and commands of a global install from git.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
