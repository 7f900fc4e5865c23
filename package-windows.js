/**
 * Makes the zip from which a developer on Windows runs `mud` and `mud app`, with nothing to install.
 *
 *   npm run package:windows -- --node NODE_EXE --output ZIP [--authority CA_PEM] [--node-license FILE]
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { zipSync } from 'fflate';

const USAGE = 'npm run package:windows -- --node NODE_EXE --output ZIP [--authority CA_PEM] [--node-license FILE]';

function refuse(cause, next = `Run ${USAGE}`) {
  console.error(`${cause}\nNext: ${next}`);
  process.exit(2);
}

/** npm runs this in the project's folder, and paths are meant from where the user is. */
function pathsGiven() {
  const options = Object.fromEntries(
    ['node', 'output', 'authority', 'node-license'].map((name) => [name, { type: 'string' }]),
  );
  try {
    const given = Object.entries(parseArgs({ options }).values);
    return Object.fromEntries(given.map(([name, path]) => [name, resolve(process.env.INIT_CWD ?? '.', path)]));
  } catch (error) {
    return refuse(error.message);
  }
}

function read(path) {
  try {
    return readFileSync(path);
  } catch ({ code }) {
    return refuse(`${path} cannot be read (${code}).`, 'Check the path.');
  }
}

function readFolder(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, read(join(folder, name))]));
}

/** Node's download has it beside node.exe. Failing that, the Node that runs this has the same licence. */
function licenseOfNode(node) {
  const own = dirname(realpathSync(process.execPath));
  const places = [dirname(node), own, dirname(own), join(own, '../share/doc/nodejs')];
  const found = places.map((folder) => join(folder, 'LICENSE')).find(existsSync);
  return (
    found ?? refuse("Node's licence must go with node.exe, and none lies beside it.", 'Name it with --node-license.')
  );
}

/** Only ASCII, since cmd reads its scripts in the console's code page. The folder's path is always between quotes. */
const script = (...lines) => forWindows(['@echo off', 'setlocal DisableDelayedExpansion', ...lines, ''].join('\n'));
const forWindows = (text) => Buffer.from(text.replace(/\r?\n/g, '\r\n'));

const MUD = '"%~dp0node.exe" "%~dp0mud.cjs"';

const LAUNCHER = script(
  'title mud',
  // Explorer runs a file from within a zip by unpacking that file alone.
  'if not exist "%~dp0node.exe" (echo Unzip the whole folder first: right-click the zip, and choose Extract All.& pause& exit /b 2)',
  `${MUD} app %*`,
  'if errorlevel 1 (pause& exit /b 1)',
);

const README = `mud: check out, merge and publish Oracle BI repositories.

1. Keep this folder anywhere that you may write to.
2. Double-click "Start mud". A page opens in your browser.
3. Paste the invitation that your administrator sent you.

mud.cmd is the same program for a terminal. To upgrade, quit mud and replace this folder:
your sign-in and your checkouts are kept elsewhere.
`;

const paths = pathsGiven();
if (!paths.node || !paths.output) refuse('Both --node and --output must be given.');
const node = read(paths.node);
if (node.toString('latin1', 0, 2) !== 'MZ')
  refuse(`${paths.node} is not a Windows program.`, 'Name the node.exe of Node 24 or newer for Windows.');
const authority = paths.authority && read(paths.authority);
if (authority && (!authority.includes('BEGIN CERTIFICATE') || authority.includes('PRIVATE KEY')))
  refuse(`${paths.authority} must hold certificates in PEM, and no key.`, "Name the authority's certificate.");
const license = read(paths['node-license'] ?? licenseOfNode(paths.node));

const mud = {
  'Start mud.cmd': LAUNCHER,
  'mud.cmd': script(`${MUD} %*`, 'exit /b %errorlevel%'),
  'README.txt': forWindows(README),
  'node.exe': node,
  ...(authority && { 'ca.pem': authority }),
  'mud.cjs': read('dist/mud.cjs'),
  'git-merge-mud.cjs': read('dist/git-merge-mud.cjs'),
  mud: readFolder('dist/mud'),
  web: readFolder('dist/web'),
  licenses: {
    'mud.txt': forWindows(String(read('LICENSE'))),
    'node.txt': forWindows(String(license)),
    'libraries.txt': forWindows(String(read('dist/THIRD-PARTY-NOTICES.txt'))),
  },
};
const zip = zipSync({ mud });
mkdirSync(dirname(paths.output), { recursive: true });
writeFileSync(paths.output, zip);
console.log(`Wrote ${paths.output}: ${Math.round(zip.length / 2 ** 20)} MB.`);
// Node's library lies in the program as text.
if (!node.includes('getCACertificates'))
  console.error(`${paths.node} cannot read the authorities that Windows trusts. That of Node 24 or newer can.`);
