/** Shows that the cost of a step follows the change, and not the master, its history or what else is open. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { branches } from './parts/branches.js';
import { catalog } from './parts/catalog.js';
import { checks } from './parts/checks.js';
import { crowd } from './parts/crowd.js';
import { daily } from './parts/daily.js';
import { folders } from './parts/folders.js';
import { history } from './parts/history.js';
import { proposals } from './parts/proposals.js';
import { status } from './parts/status.js';
import { transfers } from './parts/transfers.js';
import { Rigs } from './rigs.js';

/** In this order: from `crowd` on, a part leaves the two masters unlike each other. */
const PARTS = { daily, branches, checks, proposals, crowd, transfers, status, history, folders, catalog };

const USAGE = `Usage: npm run bench -- [PART...] [--versions 2000] [--keep FOLDER]
  PART           One of ${Object.keys(PARTS).join(', ')}. Without any, all of them
  --versions N   The length of the history that "history" makes
  --keep FOLDER  Keep the imported masters there, and start from them the next time`;

function parsedArguments() {
  try {
    const options = { versions: { type: 'string', default: '2000' }, keep: { type: 'string' } };
    const { values, positionals: names } = parseArgs({ options, allowPositionals: true });
    const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
    if (unknown !== undefined) throw new Error(`There is no part "${unknown}".`);
    if (!/^[1-9]\d*$/.test(values.versions)) throw new Error('--versions takes a whole number above 0.');
    return { names, versions: Number(values.versions), keep: values.keep };
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`);
    process.exit(2);
  }
}

const { names, versions, keep } = parsedArguments();
// With it, Node reads certificates at each start, which would flatter every ratio.
delete process.env.NODE_EXTRA_CA_CERTS;
const scratch = mkdtempSync(join(tmpdir(), 'mud-bench-'));
const rigs = new Rigs(scratch, keep);
const clearAway = () => rigs.stop().then(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => clearAway().finally(() => process.exit(130)));
try {
  for (const [name, part] of Object.entries(PARTS))
    if (names.length === 0 || names.includes(name)) await part({ rigs, scratch, versions });
} finally {
  await clearAway();
}
