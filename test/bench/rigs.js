import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { COPIES_A_SCALE, writeCopies } from './masters.js';
import { MASTER, Rig, run } from './rig.js';
import { printFigure } from './tables.js';
import { slowestDuring } from './timing.js';

/** One rig of each size, started when a part first asks for it. */
export class Rigs {
  #scratch;
  #kept;
  #started = new Map();

  /** `kept` is a folder that holds the shared directories as they are after the import, from one run to the next. */
  constructor(scratch, kept) {
    this.#scratch = scratch;
    this.#kept = kept;
  }

  async both() {
    return [await this.at(1), await this.at(10)];
  }

  async at(scale) {
    if (this.#started.has(scale)) return this.#started.get(scale);
    const rig = new Rig(join(this.#scratch, `${scale}x`));
    const copy = this.#kept && join(this.#kept, `${scale}x`);
    this.#started.set(scale, rig);
    if (copy && existsSync(copy)) await startFrom(copy, rig);
    else {
      await startByImport(scale, rig);
      if (copy) await keep(rig, copy);
    }
    return rig;
  }

  async stop() {
    await Promise.all([...this.#started.values()].map((rig) => rig.stop()));
  }
}

async function startByImport(scale, rig) {
  const source = rig.newFolder();
  const files = writeCopies(source, scale * COPIES_A_SCALE);
  ({ token: rig.token } = await run('mud-server', ['init', rig.shared, '--admin', 'admin']));
  await rig.start();
  const [slowest] = await slowestDuring(
    () => rig.mud('master', 'add', MASTER, source),
    [() => rig.client.call('listMasters', {})],
  );
  printFigure('Milliseconds of the slowest request', `During the import of ${files} files (${scale}×)`, slowest, 250);
  rmSync(source, { recursive: true });
}

async function startFrom(copy, rig) {
  cpSync(copy, rig.shared, { recursive: true });
  ({ token: rig.token } = await run('mud-server', ['token', rig.shared, 'admin']));
  await rig.start();
}

async function keep(rig, copy) {
  await rig.stop();
  cpSync(rig.shared, `${copy}.partial`, { recursive: true });
  renameSync(`${copy}.partial`, copy);
  await rig.start();
}
