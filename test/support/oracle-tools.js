/** Stand-ins for Oracle's tools, which take the flags of its guides. Their `.rpd` is JSON: a password and the files. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './team.js';

const PROGRAM = `
const fs = require('node:fs');
const path = require('node:path');
const [tool, ...args] = process.argv.slice(2);
const flag = (name) => (args.includes(name) ? args[args.indexOf(name) + 1] : fail('missing ' + name));
const fail = (cause) => [console.error('[nQSError] ' + cause + ': ' + args.join(' ')), process.exit(1)];
const base = path.join(flag('-D'), 'oracle/bi/server/base');
const { STAND_IN: behaviour, STAND_IN_PID: pidFile } = process.env;
if (behaviour === 'fail') fail('failed');
if (behaviour === 'hang') {
  fs.writeFileSync(pidFile, String(process.pid));
  console.log('Waiting with ' + flag('-P'));
  setInterval(() => {}, 1000);
} else if (behaviour === 'nothing') {
  console.log('Done');
} else if (tool === 'biserverxmlgen') {
  const { password, files } = JSON.parse(fs.readFileSync(flag('-R')));
  if (!args.includes('-M') || password !== flag('-P')) fail('Repository password is wrong');
  for (const [file, text] of files) {
    fs.mkdirSync(path.dirname(path.join(base, file)), { recursive: true });
    fs.writeFileSync(path.join(base, file), text, 'latin1');
  }
} else {
  const names = fs.readdirSync(base, { recursive: true }).filter((name) => name.endsWith('.xml'));
  const files = names.map((name) => [name, fs.readFileSync(path.join(base, name), 'latin1')]);
  fs.writeFileSync(flag('-F'), JSON.stringify({ password: flag('-P'), files }));
  fs.writeFileSync(flag('-O'), process.env.STAND_IN_REPORT ?? '');
}
`;

/** A folder with the two tools. Each is a script that starts a program, as from release 12c on. */
export function oracleTools(ending = '') {
  const folder = scratch();
  writeFileSync(join(folder, 'tool.cjs'), PROGRAM);
  for (const tool of ['biserverxmlgen', 'validaterpd']) {
    const script = `#!/bin/sh\n'${process.execPath}' '${join(folder, 'tool.cjs')}' ${tool} "$@"\nexit $?\n`;
    writeFileSync(join(folder, tool + ending), script, { mode: 0o755 });
  }
  return folder;
}

/** Writes a repository as the stand-ins' `.rpd`. */
export function writeRpd(folder, name, repository, password) {
  mkdirSync(folder, { recursive: true });
  const files = repository.files().map(({ path, bytes }) => [path, Buffer.from(bytes).toString('latin1')]);
  writeFileSync(join(folder, name), JSON.stringify({ password, files }));
  return join(folder, name);
}
