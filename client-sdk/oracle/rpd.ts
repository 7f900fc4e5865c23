/** Binary repositories, by way of Oracle's tools and a temporary folder of MDS XML. */
import { mkdirSync, mkdtempSync, readFileSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { headOf, MudError, otherFormat } from '../../merge-engine/basics.ts';
import { Repository } from '../../merge-engine/index.ts';
import { readIfPresent, remove } from '../folder/disk.ts';
import { baseIn } from '../folder/layout.ts';
import { refuseExisting, writeFolder, writeNewFile } from '../folder/output.ts';
import { readRepository } from '../folder/repositories.ts';
import type { Files } from '../protocol/bundles/bundle.ts';
import { findTool, runTool, type Tool, toolFailed, withoutPassword } from './tools.ts';

/** A repository's password, or a function that asks for it once it is known to be needed. */
export type RpdPassword = string | (() => Promise<string>);

const MOST_REPORT_BYTES = 16 * 1024 * 1024;

/** Reads an `.rpd` with Oracle's `biserverxmlgen`. */
export async function readRpd(path: string, given: RpdPassword): Promise<Repository> {
  const tool = findTool('biserverxmlgen');
  if (!tool) throw otherFormat('rpd', path);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new MudError('input/missing-path', `${path} does not exist.`, 'Check the path.', { path });
  const password = typeof given === 'string' ? given : await given();
  return inTemporaryFolder(async (folder) => {
    const { isSuccess, output } = await runTool(
      tool,
      ['-M', '-R', resolve(path), '-P', password, '-D', folder],
      password,
    );
    if (!isSuccess) throw toolFailed(tool, `could not read ${path}`, output);
    const files = statSync(baseIn(folder), { throwIfNoEntry: false }) ? readRepository(folder).files() : [];
    if (files.length === 0) throw toolFailed(tool, `wrote no MDS XML for ${path}`, output);
    return Repository.of(files.map((file) => [file.path, file.bytes]));
  });
}

/** Checks that an `.rpd` can be written to a path, and returns the function that writes it and gives Oracle's report. */
export async function rpdWriter(path: string, given: RpdPassword): Promise<(files: Files) => Promise<string>> {
  refuseExisting(path);
  const tool = findTool('validaterpd');
  if (!tool)
    throw new MudError(
      'input/oracle-tool-missing',
      `${path} would be a binary repository, which only Oracle's tools can write.`,
      `Export a folder, and convert it: validaterpd -P PASSWORD -D FOLDER -O report.txt -F ${path}`,
      { tool: 'validaterpd' },
    );
  const password = typeof given === 'string' ? given : await given();
  return (files) => inTemporaryFolder((folder) => writeWith(tool, folder, files, path, password));
}

async function writeWith(tool: Tool, folder: string, files: Files, path: string, password: string): Promise<string> {
  const [source, report, rpd] = [join(folder, 'mds'), join(folder, 'report.txt'), join(folder, 'export.rpd')];
  mkdirSync(source);
  await writeFolder(source, files);
  const { isSuccess, output } = await runTool(tool, ['-P', password, '-D', source, '-O', report, '-F', rpd], password);
  const findings = withoutPassword(headOf(readIfPresent(report) ?? new Uint8Array(), MOST_REPORT_BYTES), password);
  const said = [output, findings].filter(Boolean).join('\n');
  if (!isSuccess) throw toolFailed(tool, `could not write ${path}`, said);
  if (!statSync(rpd, { throwIfNoEntry: false })?.size) throw toolFailed(tool, `wrote no repository for ${path}`, said);
  writeNewFile(path, readFileSync(rpd));
  return findings;
}

/** Runs work with a folder that only this user can read, and that is gone afterwards: its files hold passwords. */
async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'mud-rpd-'));
  try {
    return await work(folder);
  } finally {
    remove(folder);
  }
}
