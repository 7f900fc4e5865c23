/**
 * Makes the package for Windows, unzips it outside the project, and runs its `mud.cjs` with this machine's Node. That
 * shows that it needs nothing else. docs/contributing.md says how to run the real one under Wine.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { commandFile, inProject } from '../support/commands.js';

const folder = mkdtempSync(join(tmpdir(), 'mud windows '));
const [node, zip] = ['node.exe', 'mud.zip'].map((name) => join(folder, name));
const pack = () =>
  spawnSync(process.execPath, ['package-windows.js', '--node', node, '--output', zip], {
    cwd: inProject(''),
    encoding: 'utf8',
  });
const children = [];

/** Gives the first JSON that it prints. */
async function started(args, env) {
  const child = spawn(process.execPath, [...args, '--json'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.push(child);
  return JSON.parse(String((await once(child.stdout, 'data'))[0]).split('\n')[0]);
}

try {
  writeFileSync(join(folder, 'LICENSE'), "In place of Node's licence");
  writeFileSync(node, 'no program');
  assert.match(pack().stderr, /not a Windows program/);
  writeFileSync(node, 'MZ');
  assert.match(pack().stdout, /^Wrote/);
  const files = Object.entries(unzipSync(readFileSync(zip))).filter(([path]) => !path.endsWith('/'));
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const filesIn = (name) => readdirSync(inProject(`dist/${name}`)).map((file) => `${name}/${file}`);
  const built = ['mud.cjs', 'git-merge-mud.cjs', ...filesIn('mud'), ...filesIn('web')];
  const packed = files.map(([path]) => path.replace('mud/', ''));
  assert.deepEqual(packed.filter((path) => /^(mud|web)\/|js$/.test(path)).sort(), built.sort());
  for (const path of built)
    assert.ok(readFileSync(join(folder, 'mud', path)).equals(readFileSync(inProject(`dist/${path}`))), path);
  for (const name of ['mud.cmd', 'Start mud.cmd'])
    assert.match(readFileSync(join(folder, 'mud', name), 'latin1'), /^([ -~]*\r\n)+$/);
  const notices = readFileSync(join(folder, 'mud/licenses/libraries.txt'), 'utf8');
  for (const name of ['react', 'ws', 'chokidar', 'zod']) assert.match(notices, new RegExp(`^${name} \\(`, 'm'));

  const { url, tokens } = await started([commandFile('mud-server'), 'demo']);
  const env = { PATH: '', MUD_URL: url, MUD_TOKEN: tokens.ben, XDG_CONFIG_HOME: join(folder, 'config') };
  const mud = join(folder, 'mud', 'mud.cjs');
  execFileSync(process.execPath, [mud, 'checkout', 'work', '--project', 'Orders'], { cwd: folder, env });
  assert.match((await started([mud, '-C', 'work', 'watch'], env)).type, /connection|status/);
  const strategy = spawnSync(process.execPath, [join(folder, 'mud', 'git-merge-mud.cjs')], { cwd: folder });
  assert.match(String(strategy.stderr), /git merge -s mud/);
  const page = (await started([mud, 'app', '--no-open', '--port', '0'], env)).url;
  assert.match(await (await fetch(page)).text(), /data-local/);
  assert.equal((await fetch(new URL('assets/main.js', page))).status, 200);
  console.log(
    'The package for Windows is the common build. It checks out, watches and serves its page, with nothing else installed.',
  );
} finally {
  await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
  rmSync(folder, { recursive: true, force: true });
}
